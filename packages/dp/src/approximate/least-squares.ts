import { InputError } from "@haulwise/core";
import { addMultiple, dot } from "./vectors.js";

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
  /** The features of an observation that are not 0. */
  private readonly present: Int32Array;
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
    this.present = new Int32Array(size);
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
      addMultiple(inverse, row, -step, gain, 0, i + 1);
    }
  }

  private count(): void {
    if (this.observations > 0) this.importance *= 1 + this.forgetting / this.observations;
    this.observations++;
  }

  /** The inverse times the features, most of which are 0. It reads each row once, in order. */
  private findGain(features: Float64Array): void {
    const { gain, inverse, present } = this;
    for (let i = 0, row = 0, count = 0; i < gain.length; row += ++i) {
      const value = features[i];
      if (value !== 0) {
        present[count++] = i;
        addMultiple(gain, 0, value, inverse, row, i);
      }
      let sum = 0;
      for (let k = 0; k < count; k++) sum += features[present[k]] * inverse[row + present[k]];
      gain[i] = sum;
    }
  }
}
