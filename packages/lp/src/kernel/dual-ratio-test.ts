import type { Tableau } from "./tableau.js";
import { ACCEPTED, SMALLEST_PIVOT } from "./tolerances.js";

// A longer step is not worth a pivot this much smaller than the one before it.
const STABILITY = 1e-4;

/** The bound-flipping ratio test, with Harris's tolerance to choose large pivots among near ties. */
export class DualRatioTest {
  /** The first `flipCount` candidates were passed, and must change bound. */
  candidates: Int32Array = new Int32Array(0);
  flipCount = 0;
  private sizes = new Float64Array(0);
  private slacks = new Float64Array(0);

  /**
   * The entering variable, or -1 if none can remove the violation. `excess` is the leaving
   * variable's distance past its bound: positive above, negative below.
   */
  choose(tableau: Tableau, excess: number): number {
    const count = this.gather(tableau, excess);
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

  /** Lists the candidates, each with its pivot's size and its reduced cost's distance from 0. */
  private gather(tableau: Tableau, excess: number): number {
    const { move, reducedCosts, free } = tableau;
    const { entries } = tableau.pivotRow;
    const { loops } = tableau.problem;
    if (this.sizes.length < entries.length) {
      this.candidates = loops.integers(entries.length);
      this.sizes = new Float64Array(entries.length);
      this.slacks = new Float64Array(entries.length);
    }
    const { candidates, sizes, slacks } = this;
    let count = loops.shortlist(tableau, excess, candidates);
    if (free.size > 0) {
      for (const v of free) if (Math.abs(entries[v]) > SMALLEST_PIVOT) candidates[count++] = v;
    }
    for (let k = 0; k < count; k++) {
      const v = candidates[k];
      const slack = move[v] * reducedCosts[v];
      sizes[k] = Math.abs(entries[v]);
      slacks[k] = slack > 0 ? slack : 0;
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
