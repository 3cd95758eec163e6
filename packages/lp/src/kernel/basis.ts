import type { Square } from "./loops.js";
import type { Problem } from "./problem.js";
import { PackedVector } from "./sparse-lines.js";
import { LEAST_WEIGHT, RISKY_PIVOT, SMALLEST_PIVOT } from "./tolerances.js";

/**
 * The basic variables and the explicit inverse of their columns. The inverse is stored densely, by
 * row, since a pivot tends to change few rows but most of each. Where a row's activity is basic, that
 * column of the inverse is minus a unit vector.
 */
export class Basis {
  /** The variable in each position, and each variable's position or -1. */
  readonly variables: Int32Array;
  position: Int32Array;
  /** The squared length of each row of the inverse: the exact dual steepest-edge weights. */
  readonly weights: Float64Array;
  /** What `findRow` and `findColumn` found last. */
  readonly row: PackedVector;
  readonly column: PackedVector;
  /** Updates since the inverse was built; infinite once it cannot be trusted. */
  age = 0;
  private readonly inverse: Square;
  /** Scratch. `sum` is 0 between uses. */
  private readonly sum: Float64Array;
  private readonly terms: PackedVector;

  constructor(private readonly problem: Problem) {
    const { first: room, loops } = problem;
    this.variables = new Int32Array(room);
    this.position = new Int32Array(problem.size);
    this.weights = loops.floats(room);
    this.row = new PackedVector(loops, room);
    this.column = new PackedVector(loops, room);
    // The SIMD loops take four entries of a row at a time.
    const stride = 4 * Math.ceil(room / 4);
    this.inverse = { entries: loops.floats(room * stride), stride };
    this.terms = new PackedVector(loops, room);
    this.sum = loops.floats(room);
    this.reset();
  }

  /** Makes every row's activity basic, spare rows' too. */
  reset(): void {
    const room = this.problem.first;
    const { entries, stride } = this.inverse;
    entries.fill(0);
    this.weights.fill(1);
    this.position.fill(-1);
    for (let i = 0; i < room; i++) {
      this.variables[i] = this.position[i] = i;
      entries[i * stride + i] = -1;
    }
    this.age = 0;
  }

  allowVariables(room: number): void {
    this.position = this.problem.loops.grown(this.position, room).fill(-1, this.position.length);
  }

  /** Builds the inverse afresh for these variables. Any that depend on others are left out. */
  rebuild(wanted: number[]): void {
    const { first, columns } = this.problem;
    const stays = new Set(wanted);
    const length = (v: number): number => columns.end[v] - columns.start[v];
    this.reset();
    // Short columns first, which keeps the inverse sparse for longest.
    for (const v of wanted.filter((v) => v >= first).sort((a, b) => length(a) - length(b))) {
      this.findColumn(v);
      const { count, index, value } = this.column;
      let best = -1;
      let largest = SMALLEST_PIVOT;
      for (let k = 0; k < count; k++) {
        const size = Math.abs(value[k]);
        if (size <= largest || stays.has(this.variables[index[k]])) continue;
        best = index[k];
        largest = size;
      }
      if (best < 0) continue;
      this.findRow(best);
      this.exchange(best, v);
    }
    this.age = 0;
  }

  /** One row of the inverse, into `row`. */
  findRow(position: number): void {
    const { entries, stride } = this.inverse;
    this.problem.loops.pack(entries, position * stride, this.problem.rowCount, this.row);
  }

  /** The inverse times a variable's column, into `column`. */
  findColumn(variable: number): void {
    const { terms } = this;
    const { columns, rowCount, loops } = this.problem;
    terms.count = 0;
    for (let at = columns.start[variable]; at < columns.end[variable]; at++) {
      terms.index[terms.count] = columns.index[at];
      terms.value[terms.count++] = columns.value[at];
    }
    loops.multiply(this.inverse, rowCount, terms, this.column);
  }

  /** The inverse times a value for each row, into `column`. */
  findProduct(vector: Float64Array): void {
    const { rowCount, loops } = this.problem;
    loops.pack(vector, 0, rowCount, this.terms);
    loops.multiply(this.inverse, rowCount, this.terms, this.column);
  }

  /** The duals that price the basic variables at these costs, into `row`. */
  findDuals(cost: Float64Array): void {
    const { sum, terms, variables } = this;
    const { rowCount, loops } = this.problem;
    terms.count = 0;
    for (let p = 0; p < rowCount; p++) {
      terms.index[terms.count] = p;
      terms.value[terms.count] = cost[variables[p]];
      if (cost[variables[p]] !== 0) terms.count++;
    }
    loops.addRows(this.inverse, rowCount, terms, sum);
    loops.pack(sum, 0, rowCount, this.row);
    sum.fill(0);
  }

  /** The entry of `column` in one position. */
  entryAt(position: number): number {
    const { count, index, value } = this.column;
    for (let k = 0; k < count; k++) if (index[k] === position) return value[k];
    return 0;
  }

  /** Puts a variable in a position, given `row` for that position and `column` for the variable. */
  exchange(position: number, entering: number): void {
    const { inverse, row } = this;
    const { entries, stride } = inverse;
    const { first: room, rowCount, loops } = this.problem;
    const pivot = this.entryAt(position);
    for (let r = 0; r < row.count; r++) row.value[r] /= pivot;
    loops.eliminate(inverse, this.column, row, this.weights);
    this.setRow(position, row);
    if (entering < room) {
      for (let p = 0; p < rowCount; p++) entries[p * stride + entering] = p === position ? -1 : 0;
    }
    this.position[this.variables[position]] = -1;
    this.position[entering] = position;
    this.variables[position] = entering;
    this.age += Math.abs(pivot) < RISKY_PIVOT ? Infinity : 1;
  }

  /** Follows a change to the coefficients of a row whose activity is basic. */
  updateSlackRow(i: number): void {
    const { position, sum, terms } = this;
    const { rowCount, rows, loops } = this.problem;
    terms.count = 0;
    for (let at = rows.start[i] + 1; at < rows.end[i]; at++) {
      if (position[rows.index[at]] < 0) continue;
      terms.index[terms.count] = position[rows.index[at]];
      terms.value[terms.count++] = rows.value[at];
    }
    loops.addRows(this.inverse, rowCount, terms, sum);
    sum[i] = -1;
    loops.pack(sum, 0, rowCount, terms);
    this.setRow(position[i], terms);
    sum.fill(0);
  }

  private setRow(position: number, { count, index, value }: PackedVector): void {
    const { entries, stride } = this.inverse;
    const start = position * stride;
    let weight = 0;
    entries.fill(0, start, start + stride);
    for (let k = 0; k < count; k++) {
      entries[start + index[k]] = value[k];
      weight += value[k] * value[k];
    }
    this.weights[position] = Math.max(weight, LEAST_WEIGHT);
  }
}
