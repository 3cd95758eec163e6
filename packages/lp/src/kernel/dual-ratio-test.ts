import { EITHER_WAY, type Tableau } from "./tableau.js";
import { ACCEPTED, SMALLEST_PIVOT } from "./tolerances.js";

// A longer step is not worth a pivot this much smaller than the one before it.
const STABILITY = 1e-4;

/** The bound-flipping ratio test, with Harris's tolerance to choose large pivots among near ties. */
export class DualRatioTest {
  /** The first `flipCount` candidates were passed, and must change bound. */
  candidates = new Int32Array(0);
  flipCount = 0;
  private sizes = new Float64Array(0);
  private slacks = new Float64Array(0);

  /**
   * The entering variable, or -1 if none can remove the violation. `excess` is the leaving
   * variable's distance past its bound: positive above, negative below.
   */
  choose(tableau: Tableau, excess: number): number {
    const count = this.gather(tableau, Math.sign(excess));
    const { candidates, sizes, slacks } = this;
    const { lower, upper } = tableau.problem;
    let remaining = Math.abs(excess);
    let entering = -1;
    let pivot = 0;
    this.flipCount = 0;
    for (let passed = 0; passed < count;) {
      const groupStart = passed;
      const reach = this.harrisStep(passed, count, tableau.dualTolerance);
      let best = -1;
      let largest = 0;
      for (let k = passed; k < count; k++) {
        if (slacks[k] > reach * sizes[k]) continue;
        const v = candidates[k];
        remaining -= sizes[k] * (upper[v] - lower[v]);
        if (sizes[k] > largest) {
          largest = sizes[k];
          best = v;
        }
        this.swap(k, passed++);
      }
      if (best < 0 || largest < STABILITY * pivot) return entering;
      entering = best;
      pivot = largest;
      this.flipCount = groupStart;
      if (remaining <= 0) return entering;
    }
    return remaining <= ACCEPTED ? entering : -1;
  }

  /** Lists the variables that can move the leaving one towards its bound. */
  private gather({ pivotRow, move, reducedCosts }: Tableau, side: number): number {
    const { index, value } = pivotRow;
    if (this.sizes.length < index.length) {
      this.candidates = new Int32Array(index.length);
      this.sizes = new Float64Array(index.length);
      this.slacks = new Float64Array(index.length);
    }
    const { candidates, sizes, slacks } = this;
    let count = 0;
    for (let k = 0; k < pivotRow.count; k++) {
      const v = index[k];
      const way = move[v];
      const size = way === EITHER_WAY ? Math.abs(value[k]) : side * way * value[k];
      if (size <= SMALLEST_PIVOT) continue;
      const slack = way === EITHER_WAY ? 0 : way * reducedCosts[v];
      candidates[count] = v;
      sizes[count] = size;
      slacks[count++] = slack > 0 ? slack : 0;
    }
    return count;
  }

  /** The longest dual step that leaves no candidate's reduced cost wrong by more than the tolerance. */
  private harrisStep(from: number, to: number, tolerance: number): number {
    const { sizes, slacks } = this;
    let reach = Infinity;
    for (let k = from; k < to; k++) {
      if (slacks[k] + tolerance < reach * sizes[k]) reach = (slacks[k] + tolerance) / sizes[k];
    }
    // The candidate that set the step must pass the test of it, whatever the rounding.
    return reach * (1 + 4 * Number.EPSILON);
  }

  private swap(a: number, b: number): void {
    const { candidates, sizes, slacks } = this;
    const variable = candidates[a];
    candidates[a] = candidates[b];
    candidates[b] = variable;
    // Passed candidates' sizes and slacks are never read again.
    sizes[a] = sizes[b];
    slacks[a] = slacks[b];
  }
}
