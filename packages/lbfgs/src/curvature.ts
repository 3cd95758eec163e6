import { dot, factorize } from "./dense.js";
import type { Iterate } from "./types.js";

/**
 * The limited-memory BFGS matrix in compact form, `scale × I − W M Wᵀ`, where W holds the changes of
 * gradient and then the steps times `scale`.
 */
export class Curvature {
  scale = 1;
  /** The columns of W. */
  columns: Float64Array[] = [];
  /** The inverse of M. */
  middle: number[][] = [];
  timesM: (vector: readonly number[]) => number[] = () => [];
  private steps: Float64Array[] = [];
  private changes: Float64Array[] = [];
  // Row i holds the products of step i with the steps, and with the changes, up to i.
  private stepSteps: number[][] = [];
  private stepChanges: number[][] = [];

  constructor(private readonly capacity: number) {}

  get isEmpty(): boolean {
    return this.steps.length === 0;
  }

  /** Row `index` of W. */
  row(index: number): number[] {
    return this.columns.map((column) => column[index]);
  }

  /** Takes in a step, unless it would spoil positive definiteness. */
  learn(from: Iterate, to: Iterate): void {
    const step = to.x.map((value, i) => value - from.x[i]);
    const change = to.gradient.map((value, i) => value - from.gradient[i]);
    const bend = dot(step, change);
    if (!(bend > -Number.EPSILON * dot(step, from.gradient))) return;
    if (this.steps.length === this.capacity) {
      this.steps.shift();
      this.changes.shift();
      this.stepSteps = this.stepSteps.slice(1).map((row) => row.slice(1));
      this.stepChanges = this.stepChanges.slice(1).map((row) => row.slice(1));
    }
    this.steps.push(step);
    this.changes.push(change);
    this.stepSteps.push(this.steps.map((other) => dot(step, other)));
    this.stepChanges.push(this.changes.map((other) => dot(step, other)));
    this.scale = dot(change, change) / bend;
    this.assemble();
  }

  private assemble(): void {
    const { scale, steps, stepSteps, stepChanges } = this;
    const count = steps.length;
    this.columns = [...this.changes, ...steps.map((step) => step.map((value) => value * scale))];
    const below = (i: number, j: number): number => {
      if (i < count) return i === j ? -stepChanges[i][i] : 0;
      if (j < count) return i - count > j ? stepChanges[i - count][j] : 0;
      return scale * stepSteps[i - count][j - count];
    };
    this.middle = this.columns.map((_, i) =>
      this.columns.map((_, j) => (i < j ? below(j, i) : below(i, j))),
    );
    this.timesM = factorize(this.middle);
  }
}
