import { InputError } from "@haulwise/core";

/** How a `RecursiveLeastSquares` treats old and scarce data. */
export interface LeastSquaresOptions {
  /**
   * After n observations, the i-th weighs about (i / n) to this power, so that the estimates of a
   * young policy fade. 0 is ordinary least squares. Defaults to 1.
   */
  forgetting?: number;
  /** The pull of each weight towards 0, which makes collinear features safe. Defaults to 1. */
  ridge?: number;
}

/** A linear regression that is updated one observation at a time (Powell 2011, section 9.3). */
export class RecursiveLeastSquares {
  readonly weights: Float64Array;
  /** The lower triangle, row by row, of the inverse of the regularised normal matrix. */
  private readonly inverse: Float64Array;
  private readonly gain: Float64Array;
  private readonly forgetting: number;
  private observations = 0;
  // Weighing each new observation up is the same as fading all the old ones, and costs nothing.
  private importance = 1;

  constructor(size: number, { forgetting = 1, ridge = 1 }: LeastSquaresOptions = {}) {
    if (!(forgetting >= 0 && forgetting <= 2)) {
      throw new InputError({ place: "forgetting", message: "must be from 0 to 2." });
    }
    if (!(ridge > 0 && ridge < Infinity)) {
      throw new InputError({ place: "ridge", message: "must be above 0." });
    }
    this.forgetting = forgetting;
    this.weights = new Float64Array(size);
    this.gain = new Float64Array(size);
    this.inverse = new Float64Array((size * (size + 1)) / 2);
    for (let i = 0; i < size; i++) this.inverse[(i * (i + 3)) / 2] = 1 / ridge;
  }

  /** A copy of all that is needed to go on, beside the weights. */
  memory(): number[] {
    return [...this.inverse];
  }

  /** Goes on from earlier weights. Without their `memory`, they are only a first guess. */
  restore(weights: readonly number[], observations: number, memory?: readonly number[]): void {
    this.weights.set(weights);
    if (memory?.length !== this.inverse.length || !memory.every(Number.isFinite)) return;
    this.inverse.set(memory);
    while (this.observations < observations) this.count();
  }

  /** Moves the weights towards explaining `target` by `features`. */
  update(features: Float64Array, target: number): void {
    const { weights, gain, inverse } = this;
    this.count();
    this.findGain(features);
    const scale = 1 / (1 / this.importance + dot(gain, features));
    const error = target - dot(weights, features);
    for (let i = 0, row = 0; i < weights.length; row += ++i) {
      const step = scale * gain[i];
      if (step === 0) continue;
      weights[i] += step * error;
      for (let j = 0; j <= i; j++) inverse[row + j] -= step * gain[j];
    }
  }

  private count(): void {
    if (this.observations > 0) this.importance *= 1 + this.forgetting / this.observations;
    this.observations++;
  }

  /** The inverse times the features, most of which are 0. */
  private findGain(features: Float64Array): void {
    const { gain, inverse } = this;
    gain.fill(0);
    for (let i = 0, row = 0; i < gain.length; row += ++i) {
      const value = features[i];
      if (value === 0) continue;
      for (let j = 0; j < i; j++) gain[j] += value * inverse[row + j];
      for (let j = i, at = row + i; j < gain.length; at += ++j) gain[j] += value * inverse[at];
    }
  }
}

export function dot(left: Float64Array, right: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < left.length; i++) sum += left[i] * right[i];
  return sum;
}
