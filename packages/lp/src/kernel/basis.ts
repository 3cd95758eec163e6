import type { Problem } from "./problem.js";
import { grown, PackedVector } from "./sparse-lines.js";
import { NOISE, RISKY_PIVOT, SMALLEST_PIVOT } from "./tolerances.js";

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
    const room = problem.first;
    this.variables = new Int32Array(room);
    this.position = new Int32Array(problem.size);
    this.weights = new Float64Array(room);
    this.row = new PackedVector(room);
    this.column = new PackedVector(room);
    this.inverse = new Float64Array(room * room);
    this.sum = new Float64Array(room);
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
    this.position = grown(this.position, room).fill(-1, this.position.length);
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
    const { inverse, row } = this;
    const { first: room, rowCount } = this.problem;
    const { index, value } = row;
    let count = 0;
    for (let i = 0, at = position; i < rowCount; i++, at += room) {
      const entry = inverse[at];
      if (Math.abs(entry) <= NOISE) continue;
      index[count] = i;
      value[count++] = entry;
    }
    row.count = count;
  }

  /** The inverse times a variable's column, into `column`. */
  findColumn(variable: number): void {
    const { start, end, index, value } = this.problem.columns;
    for (let at = start[variable]; at < end[variable]; at++) this.accumulate(index[at], value[at]);
    this.collect();
  }

  /** Adds a multiple of one column of the inverse to a running sum. */
  accumulate(i: number, factor: number): void {
    const { inverse, sum } = this;
    const { first: room, rowCount } = this.problem;
    const own = this.position[i];
    if (own >= 0) sum[own] -= factor;
    else for (let p = 0, at = i * room; p < rowCount; p++, at++) sum[p] += factor * inverse[at];
  }

  /** Moves the running sum into `column`. */
  collect(): void {
    const { sum, column } = this;
    const { index, value } = column;
    const { rowCount } = this.problem;
    let count = 0;
    for (let p = 0; p < rowCount; p++) {
      const entry = sum[p];
      if (entry === 0) continue;
      sum[p] = 0;
      if (Math.abs(entry) <= NOISE) continue;
      index[count] = p;
      value[count++] = entry;
    }
    column.count = count;
  }

  /** The packed vector, by position, times one column of the inverse. */
  dot({ count, index, value }: PackedVector, i: number): number {
    const { inverse } = this;
    const base = i * this.problem.first;
    let total = 0;
    for (let k = 0; k < count; k++) total += value[k] * inverse[base + index[k]];
    return total;
  }

  /** The entry of `column` in one position. */
  entryAt(position: number): number {
    const { count, index, value } = this.column;
    for (let k = 0; k < count; k++) if (index[k] === position) return value[k];
    return 0;
  }

  /** Puts a variable in a position, given `row` for that position and `column` for the variable. */
  exchange(position: number, entering: number): void {
    const { inverse, weights, row } = this;
    const { count, index, value } = this.column;
    const { first: room, rowCount } = this.problem;
    const pivot = this.entryAt(position);
    let ownWeight = 0;
    for (let r = 0; r < row.count; r++) {
      const base = row.index[r] * room;
      const factor = row.value[r] / pivot;
      for (let k = 0; k < count; k++) {
        const p = index[k];
        const before = inverse[base + p];
        const after = before - factor * value[k];
        inverse[base + p] = after;
        weights[p] += after * after - before * before;
      }
      inverse[base + position] = factor;
      ownWeight += factor * factor;
    }
    weights[position] = ownWeight;
    for (let k = 0; k < count; k++) {
      if (weights[index[k]] < LEAST_WEIGHT) weights[index[k]] = LEAST_WEIGHT;
    }
    if (entering < room) {
      for (let p = 0; p < rowCount; p++) inverse[entering * room + p] = p === position ? -1 : 0;
    }
    this.position[this.variables[position]] = -1;
    this.position[entering] = position;
    this.variables[position] = entering;
    this.age += Math.abs(pivot) < RISKY_PIVOT ? Infinity : 1;
  }

  /** Follows a change to the coefficients of a row whose activity is basic. */
  updateSlackRow(i: number): void {
    const { inverse, position, column } = this;
    const { first: room, rowCount, rows } = this.problem;
    column.count = 0;
    for (let at = rows.start[i] + 1; at < rows.end[i]; at++) {
      if (position[rows.index[at]] < 0) continue;
      column.index[column.count] = position[rows.index[at]];
      column.value[column.count++] = rows.value[at];
    }
    let weight = 1;
    for (let other = 0; other < rowCount; other++) {
      if (position[other] >= 0) continue;
      const entry = this.dot(column, other);
      inverse[other * room + position[i]] = entry;
      weight += entry * entry;
    }
    this.weights[position[i]] = weight;
  }
}
