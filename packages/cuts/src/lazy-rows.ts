import type { LoadedModel, Row } from "@haulwise/lp";
import { FEASIBILITY } from "./cut.js";
import type { CutPool } from "./cut-pool.js";

// A cut that is violated by less than this share of its size is as good as met.
const VIOLATION = 1e-9;
const EMPTY = -1;

export function emptyRow(): Row {
  return { lower: -Infinity, upper: Infinity, columns: [], values: [] };
}

/** The few rows of an LP that hold cuts. A violated cut from the pool takes a slack one's row. */
export class LazyRows {
  /** The cut in each slot. */
  private readonly held: number[];
  private readonly filledAt: number[];
  private readonly point: Float64Array;
  /** By group, feasibility first: what a cut must exceed, the worst violation, and whose it is. */
  private readonly limits: Float64Array;
  private readonly worst: Float64Array;
  private readonly culprits: Int32Array;
  private readonly row = emptyRow();
  private fills = 0;
  private rounds = 0;

  /** The model's rows from `firstRow` on are empty, and its columns from `firstFuture` on a group's. */
  constructor(
    private readonly model: LoadedModel,
    private readonly pool: CutPool,
    private readonly stateColumns: readonly number[],
    private readonly firstRow: number,
    private readonly firstFuture: number,
  ) {
    this.held = new Array(model.rowCount - firstRow).fill(EMPTY);
    this.filledAt = this.held.map(() => -1);
    this.point = new Float64Array(stateColumns.length);
    this.limits = new Float64Array(model.columnCount - firstFuture + 1);
    this.worst = new Float64Array(this.limits.length);
    this.culprits = new Int32Array(this.limits.length);
  }

  /** Starts a solve from this incoming state. */
  begin(state: ArrayLike<number>): void {
    this.rounds = 0;
    this.carry(state);
  }

  carry(state: ArrayLike<number>): void {
    if (!this.pool.carry(state)) return;
    this.held.forEach((cut, slot) => {
      if (cut === EMPTY) return;
      this.model.setRowBounds(this.firstRow + slot, this.pool.levels[cut], Infinity);
    });
  }

  /** Brings in each group's most violated cut, and says whether there was any. */
  readonly separate = (valueOf: (column: number) => number): boolean => {
    const { pool, point, limits, worst, culprits, held } = this;
    if (pool.count === 0) return false;
    for (let k = 0; k < point.length; k++) point[k] = valueOf(this.stateColumns[k]);
    for (let g = 1; g < limits.length; g++) limits[g] = valueOf(this.firstFuture + g - 1);
    pool.evaluate(point);
    const { values, groups, count } = pool;
    // What a held cut seems to be violated by is within the LP solver's own tolerance.
    for (const cut of held) {
      if (cut !== EMPTY) values[cut] = Math.min(values[cut], limits[groups[cut] + 1]);
    }
    for (let g = 0; g < limits.length; g++) {
      worst[g] = limits[g] + VIOLATION * (1 + Math.abs(limits[g]));
      culprits[g] = EMPTY;
    }
    for (let cut = 0; cut < count; cut++) {
      const g = groups[cut] + 1;
      if (values[cut] <= worst[g]) continue;
      worst[g] = values[cut];
      culprits[g] = cut;
    }
    let found = false;
    for (let g = 0; g < culprits.length; g++) {
      if (culprits[g] === EMPTY) continue;
      this.fill(this.freeSlot(), culprits[g]);
      found = true;
    }
    this.rounds++;
    return found;
  };

  /** Notes which cuts bind this solution. */
  markUsed(rowDuals: Float64Array): void {
    const { held, pool } = this;
    for (let slot = 0; slot < held.length; slot++) {
      if (held[slot] === EMPTY || rowDuals[this.firstRow + slot] === 0) continue;
      pool.lastUsed[held[slot]] = pool.clock;
      this.filledAt[slot] = this.fills;
    }
  }

  /** Adds how the optimum moves with the carried states, through the cuts that bind. */
  addCarriedSlopes(rowDuals: Float64Array, into: Float64Array): void {
    const { held, pool } = this;
    for (let slot = 0; slot < held.length && pool.carried.length > 0; slot++) {
      const dual = rowDuals[this.firstRow + slot];
      if (held[slot] !== EMPTY && dual !== 0) pool.addCarriedSlopes(held[slot], dual, into);
    }
  }

  /** Follows the pool's `keep`. */
  renumber(newIndex: Int32Array): void {
    this.held.forEach((cut, slot) => {
      if (cut === EMPTY) return;
      this.held[slot] = newIndex[cut];
      if (newIndex[cut] === EMPTY) this.model.replaceRow(this.firstRow + slot, emptyRow());
    });
  }

  /** The slack slot that has waited longest, or a new one. */
  private freeSlot(): number {
    const { held, filledAt, limits, pool } = this;
    // Dropping cuts can cycle, so a solve that drags on only adds them.
    const mayDrop = this.rounds < 30 + 3 * this.point.length;
    let oldest = held.length;
    for (let slot = 0; slot < held.length; slot++) {
      const cut = held[slot];
      if (cut === EMPTY) return slot;
      const limit = limits[pool.groups[cut] + 1];
      const slack = limit - pool.values[cut] > 100 * VIOLATION * (1 + Math.abs(limit));
      if (mayDrop && slack && !(filledAt[oldest] <= filledAt[slot])) oldest = slot;
    }
    return oldest;
  }

  private fill(slot: number, cut: number): void {
    const { pool, row, stateColumns } = this;
    const base = cut * stateColumns.length;
    let length = 0;
    for (let k = 0; k < stateColumns.length; k++) {
      if (pool.movedSlopes[base + k] === 0) continue;
      row.columns[length] = stateColumns[k];
      row.values[length++] = -pool.movedSlopes[base + k];
    }
    if (pool.groups[cut] !== FEASIBILITY) {
      row.columns[length] = this.firstFuture + pool.groups[cut];
      row.values[length++] = 1;
    }
    row.columns.length = row.values.length = length;
    row.lower = pool.levels[cut];
    if (slot === this.held.length) this.model.addRow(row);
    else this.model.replaceRow(this.firstRow + slot, row);
    this.held[slot] = cut;
    this.filledAt[slot] = ++this.fills;
  }
}
