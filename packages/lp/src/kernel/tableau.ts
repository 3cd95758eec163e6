import { Basis } from "./basis.js";
import type { Problem } from "./problem.js";
import { grown, PackedVector } from "./sparse-lines.js";
import { NOISE, TARGET } from "./tolerances.js";

/** Where a nonbasic variable may move is 1 (up), -1 (down), 0 (fixed or basic), or this. */
export const EITHER_WAY = 2;

/** A basic solution and its reduced costs. A row's dual is its activity's reduced cost. */
export class Tableau {
  readonly basis: Basis;
  values: Float64Array;
  reducedCosts: Float64Array;
  move: Int8Array;
  /** The nonbasic entries of the tableau's row that `findPivotRow` found last. */
  pivotRow: PackedVector;
  /** `A x` when it was last measured, which should be 0. */
  readonly residual: Float64Array;
  /** A reduced cost within this of 0 has no sign. It grows with the duals, as their error does. */
  dualTolerance = TARGET;
  /** The basic values do not follow from the nonbasic ones. */
  valuesStale = true;
  /** The reduced costs do not follow from the true costs. */
  dualsStale = true;
  /** Some reduced cost may have the wrong sign. */
  dualsSuspect = true;
  /** The reduced costs come straight from the data, with no update since. */
  dualsFresh = false;
  pivots = 0;
  private scratch: Float64Array;

  constructor(readonly problem: Problem) {
    const { size, first } = problem;
    this.basis = new Basis(problem);
    this.values = new Float64Array(size);
    this.reducedCosts = new Float64Array(size);
    this.move = new Int8Array(size);
    this.scratch = new Float64Array(size);
    this.pivotRow = new PackedVector(size);
    this.residual = new Float64Array(first);
    this.startCold();
  }

  /** Follows the problem's growth. */
  allowVariables(): void {
    const room = this.problem.cost.length;
    if (room === this.values.length) return;
    this.values = grown(this.values, room);
    this.reducedCosts = grown(this.reducedCosts, room);
    this.move = grown(this.move, room);
    this.scratch = new Float64Array(room);
    this.pivotRow = new PackedVector(room);
    this.basis.allowVariables(room);
  }

  startCold(): void {
    this.basis.reset();
    this.values.fill(0);
    this.move.fill(0);
    this.reducedCosts.set(this.problem.cost);
    this.placeAll();
    this.dualsStale = true;
  }

  /** Rebuilds the inverse, for the present basic variables or for others. */
  refactorise(wanted = [...this.basis.variables]): void {
    this.basis.rebuild(wanted);
    if (wanted.some((v) => this.basis.position[v] < 0)) this.dualsStale = true;
    this.placeAll();
  }

  get needsRefactorising(): boolean {
    return this.basis.age > 200 + 4 * this.problem.rowCount;
  }

  placeAll(): void {
    for (let v = 0; v < this.problem.size; v++) {
      if (this.basis.position[v] < 0) this.place(v);
      else this.move[v] = 0;
    }
    this.valuesStale = true;
  }

  /** Puts a nonbasic variable on a bound: the one that it was on, unless its cost says otherwise. */
  place(v: number): void {
    const lower = this.problem.lower[v];
    const upper = this.problem.upper[v];
    const cost = this.reducedCosts[v];
    let move: number;
    if (lower === upper) move = 0;
    else if (lower === -Infinity) move = upper === Infinity ? EITHER_WAY : -1;
    else if (upper === Infinity) move = 1;
    else if (Math.abs(cost) > this.dualTolerance) move = cost > 0 ? 1 : -1;
    else move = this.move[v] === -1 ? -1 : 1;
    const value = move === EITHER_WAY ? 0 : move < 0 ? upper : lower;
    if (value !== this.values[v]) this.valuesStale = true;
    this.values[v] = value;
    this.move[v] = move;
    if (this.attraction(v) > this.dualTolerance) this.dualsSuspect = true;
  }

  /** How fast the objective falls as a variable moves the way that it may. */
  attraction(v: number): number {
    const move = this.move[v];
    return move === EITHER_WAY ? Math.abs(this.reducedCosts[v]) : -move * this.reducedCosts[v];
  }

  measureResidual(): void {
    const { values, residual } = this;
    const { size, first, rowCount } = this.problem;
    const { start, end, index, value } = this.problem.columns;
    for (let i = 0; i < rowCount; i++) residual[i] = -values[i];
    for (let v = first; v < size; v++) {
      const x = values[v];
      if (x === 0) continue;
      for (let at = start[v], stop = end[v]; at < stop; at++) residual[index[at]] += x * value[at];
    }
  }

  /** Corrects the basic values by the residual, which also removes any drift. */
  computeValues(): void {
    const { basis, residual } = this;
    this.measureResidual();
    for (let i = 0; i < this.problem.rowCount; i++) {
      if (Math.abs(residual[i]) > NOISE) basis.accumulate(i, residual[i]);
    }
    basis.collect();
    this.step(1);
    this.valuesStale = false;
  }

  /** Takes a multiple of the basis's `column` off the basic values. */
  step(length: number): void {
    const { values } = this;
    const { variables } = this.basis;
    const { count, index, value } = this.basis.column;
    for (let k = 0; k < count; k++) values[variables[index[k]]] -= length * value[k];
  }

  /** Duals from the inverse, and reduced costs from those and the data alone. */
  computeDuals(): void {
    const { basis, reducedCosts } = this;
    const { cost, rowCount } = this.problem;
    const { start, end, index, value } = this.problem.rows;
    const basicCosts = basis.column;
    basicCosts.count = 0;
    for (let p = 0; p < rowCount; p++) {
      if (cost[basis.variables[p]] === 0) continue;
      basicCosts.index[basicCosts.count] = p;
      basicCosts.value[basicCosts.count++] = cost[basis.variables[p]];
    }
    reducedCosts.set(cost);
    let largest = 0;
    for (let i = 0; i < rowCount; i++) {
      const dual = basis.position[i] < 0 ? basis.dot(basicCosts, i) : 0;
      if (dual === 0) continue;
      largest = Math.max(largest, Math.abs(dual));
      for (let at = start[i], stop = end[i]; at < stop; at++) {
        reducedCosts[index[at]] -= dual * value[at];
      }
    }
    this.dualTolerance = TARGET + NOISE * largest;
    this.dualsStale = false;
    this.dualsSuspect = this.dualsFresh = true;
  }

  /** The tableau's row for one position, into `pivotRow`. */
  findPivotRow(position: number): void {
    const { scratch, basis, pivotRow } = this;
    const { start, end, index, value } = this.problem.rows;
    basis.findRow(position);
    const { row } = basis;
    for (let r = 0; r < row.count; r++) {
      const i = row.index[r];
      const weight = row.value[r];
      for (let at = start[i], stop = end[i]; at < stop; at++) {
        scratch[index[at]] += weight * value[at];
      }
    }
    const { size } = this.problem;
    const { index: variables, value: entries } = pivotRow;
    const positions = basis.position;
    let count = 0;
    for (let v = 0; v < size; v++) {
      const entry = scratch[v];
      if (entry === 0) continue;
      scratch[v] = 0;
      if (positions[v] >= 0 || Math.abs(entry) <= NOISE) continue;
      variables[count] = v;
      entries[count++] = entry;
    }
    pivotRow.count = count;
  }

  /**
   * One simplex step, given `pivotRow` and the basis's `column`. The leaving variable ends on its
   * upper bound if `toUpper`, and on its lower one otherwise.
   */
  pivot(position: number, entering: number, toUpper: boolean): void {
    const { basis, values, reducedCosts, move } = this;
    const { lower, upper } = this.problem;
    const leaving = basis.variables[position];
    const pivot = basis.entryAt(position);
    const target = toUpper ? upper[leaving] : lower[leaving];
    const primalStep = (values[leaving] - target) / pivot;
    this.step(primalStep);
    values[entering] += primalStep;
    values[leaving] = target;

    const dualStep = reducedCosts[entering] / pivot;
    const { count, index, value } = this.pivotRow;
    if (dualStep !== 0)
      for (let k = 0; k < count; k++) reducedCosts[index[k]] -= dualStep * value[k];
    reducedCosts[entering] = 0;
    reducedCosts[leaving] = -dualStep;

    move[entering] = 0;
    move[leaving] = lower[leaving] === upper[leaving] ? 0 : toUpper ? -1 : 1;
    basis.exchange(position, entering);
    this.dualsFresh = false;
    this.pivots++;
  }

  /** Moves a boxed nonbasic variable to its other bound, and gives the change in its value. */
  flip(v: number): number {
    const before = this.values[v];
    this.move[v] = -this.move[v];
    this.values[v] = this.move[v] < 0 ? this.problem.upper[v] : this.problem.lower[v];
    return this.values[v] - before;
  }

  /** Makes a row's activity basic, in place of the variable that gives the largest pivot. */
  release(i: number): void {
    const { basis } = this;
    if (basis.position[i] >= 0) return;
    basis.findColumn(i);
    const { count, index, value } = basis.column;
    let best = 0;
    for (let k = 1; k < count; k++) if (Math.abs(value[k]) > Math.abs(value[best])) best = k;
    const leaving = basis.variables[index[best]];
    basis.findRow(index[best]);
    basis.exchange(index[best], i);
    this.move[i] = 0;
    this.place(leaving);
    this.dualsStale = this.valuesStale = true;
  }
}
