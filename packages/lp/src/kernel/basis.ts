import type { Problem } from "./problem.js";
import { PackedVector } from "./sparse-lines.js";
import { RISKY_PIVOT, SMALLEST_PIVOT } from "./tolerances.js";

// Cancellation in the update of a weight must not make it 0 or negative.
const LEAST_WEIGHT = 1e-10;

/**
 * The basic variables and the explicit inverse of their columns. The inverse is stored densely, by
 * column, but only nonzeros are worked on. Where a row's activity is basic, that column of the
 * inverse is minus a unit vector, so a slack row costs almost nothing.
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
  private readonly inverse: Float64Array;
  private readonly sum: Float64Array;

  constructor(private readonly problem: Problem) {
    const { first: room, loops } = problem;
    this.variables = new Int32Array(room);
    this.position = new Int32Array(problem.size);
    this.weights = loops.floats(room);
    this.row = new PackedVector(loops, room);
    this.column = new PackedVector(loops, room);
    this.inverse = loops.floats(room * room);
    this.sum = loops.floats(room);
    this.reset();
  }

  /** Makes every row's activity basic, spare rows' too. */
  reset(): void {
    const room = this.problem.first;
    this.inverse.fill(0);
    this.weights.fill(1);
    this.position.fill(-1);
    for (let i = 0; i < room; i++) {
      this.variables[i] = this.position[i] = i;
      this.inverse[i * room + i] = -1;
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
    const { first: room, rowCount, loops } = this.problem;
    loops.pack(this.inverse, position, room, rowCount, this.row);
  }

  /** The inverse times a variable's column, into `column`. */
  findColumn(variable: number): void {
    const { start, end, index, value } = this.problem.columns;
    for (let at = start[variable]; at < end[variable]; at++) this.accumulate(index[at], value[at]);
    this.collect();
  }

  /** Adds a multiple of one column of the inverse to a running sum. */
  accumulate(i: number, factor: number): void {
    const { first: room, rowCount, loops } = this.problem;
    const own = this.position[i];
    if (own >= 0) this.sum[own] -= factor;
    else loops.addMultiple(this.sum, this.inverse, i * room, factor, rowCount);
  }

  /** Moves the running sum into `column`. */
  collect(): void {
    this.problem.loops.pack(this.sum, 0, 1, this.problem.rowCount, this.column);
    this.sum.fill(0);
  }

  /** The duals that price the basic variables at these costs, into `row`. */
  findDuals(cost: Float64Array): void {
    const { sum, variables, position, row, inverse } = this;
    const { first: room, rowCount, loops } = this.problem;
    for (let p = 0; p < rowCount; p++) sum[p] = cost[variables[p]];
    row.count = 0;
    for (let i = 0; i < rowCount; i++) {
      const dual = position[i] < 0 ? loops.dot(sum, inverse, i * room, rowCount) : 0;
      if (dual === 0) continue;
      row.index[row.count] = i;
      row.value[row.count++] = dual;
    }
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
    const { inverse, weights, row, column } = this;
    const { count, index } = column;
    const { first: room, rowCount, loops } = this.problem;
    const pivot = this.entryAt(position);
    for (let r = 0; r < row.count; r++) row.value[r] /= pivot;
    loops.eliminate(inverse, room, row, column, weights);
    let ownWeight = 0;
    for (let r = 0; r < row.count; r++) {
      inverse[row.index[r] * room + position] = row.value[r];
      ownWeight += row.value[r] * row.value[r];
    }
    weights[position] = ownWeight;
    for (let k = 0; k < count; k++) {
      if (weights[index[k]] < LEAST_WEIGHT) weights[index[k]] = LEAST_WEIGHT;
    }
    if (entering < room) {
      inverse.fill(0, entering * room, entering * room + rowCount);
      inverse[entering * room + position] = -1;
    }
    this.position[this.variables[position]] = -1;
    this.position[entering] = position;
    this.variables[position] = entering;
    this.age += Math.abs(pivot) < RISKY_PIVOT ? Infinity : 1;
  }

  /** Follows a change to the coefficients of a row whose activity is basic. */
  updateSlackRow(i: number): void {
    const { inverse, position, sum } = this;
    const { first: room, rowCount, rows, loops } = this.problem;
    for (let at = rows.start[i] + 1; at < rows.end[i]; at++) {
      if (position[rows.index[at]] >= 0) sum[position[rows.index[at]]] = rows.value[at];
    }
    let weight = 1;
    for (let other = 0; other < rowCount; other++) {
      if (position[other] >= 0) continue;
      const entry = loops.dot(sum, inverse, other * room, rowCount);
      inverse[other * room + position[i]] = entry;
      weight += entry * entry;
    }
    this.weights[position[i]] = weight;
    sum.fill(0);
  }
}
