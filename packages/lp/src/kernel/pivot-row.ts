import type { Problem } from "./problem.js";
import type { PackedVector } from "./sparse-lines.js";

// Past this share of the variables, listing the nonzeros costs more than visiting the zeros.
const DENSE_SHARE = { plain: 0.3, vectorised: 0.05 };

/** One row of the tableau. All its nonzeros are among the first `count` variables of `support`. */
export class PivotRow {
  readonly entries: Float64Array;
  support: Int32Array;
  count = 0;
  private readonly touched: Int32Array;
  private readonly everyVariable: Int32Array;

  constructor(
    private readonly problem: Problem,
    room: number,
  ) {
    this.entries = problem.loops.floats(room);
    this.support = this.touched = new Int32Array(room);
    this.everyVariable = this.touched.map((_, v) => v);
  }

  get dense(): boolean {
    return this.support === this.everyVariable;
  }

  /** The problem's rows, added up with the weights of a row of the inverse. */
  compute(weights: PackedVector): void {
    const { rows, size, loops } = this.problem;
    const { entries, touched } = this;
    const { start, end, index, value } = rows;
    if (this.dense) entries.fill(0, 0, this.count);
    else for (let k = 0; k < this.count; k++) entries[touched[k]] = 0;
    let sparseLeft = size * (loops.vectorised ? DENSE_SHARE.vectorised : DENSE_SHARE.plain);
    for (let r = 0; r < weights.count && sparseLeft >= 0; r++) {
      sparseLeft -= end[weights.index[r]] - start[weights.index[r]];
    }
    if (sparseLeft < 0) {
      loops.addLines(rows, weights, entries);
      this.support = this.everyVariable;
      this.count = size;
      return;
    }
    let count = 0;
    for (let r = 0; r < weights.count; r++) {
      const weight = weights.value[r];
      const stop = end[weights.index[r]];
      for (let at = start[weights.index[r]]; at < stop; at++) {
        const v = index[at];
        if (entries[v] === 0) touched[count++] = v;
        // A sum that cancels stays just off 0, so that its variable is not listed twice.
        entries[v] = entries[v] + weight * value[at] || 1e-100;
      }
    }
    this.support = touched;
    this.count = count;
  }

  /** Adds a multiple of the row to a vector. */
  addTo(target: Float64Array, factor: number): void {
    const { entries, touched, count } = this;
    if (this.dense) this.problem.loops.addMultiple(target, entries, 0, factor, count);
    else for (let k = 0; k < count; k++) target[touched[k]] += factor * entries[touched[k]];
  }
}
