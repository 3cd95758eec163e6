import type { Features } from "@haulwise/dp";
import type { Terms } from "../decision/terms.js";
import type { Counts } from "../model/layout.js";

/** A feature, as `[term, coefficient]` pairs. */
export type Feature = readonly (readonly [term: number, coefficient: number])[];

/** Features that are sums of terms, so that weights on them become prices for the day's search. */
export class TermFeatures implements Features {
  readonly size: number;
  /** For each term, the features that hold it. */
  private readonly uses: { feature: number; coefficient: number }[][];

  constructor(
    private readonly terms: Terms,
    features: readonly Feature[],
  ) {
    this.size = features.length;
    this.uses = Array.from({ length: terms.size }, () => []);
    features.forEach((pairs, feature) => {
      for (const [term, coefficient] of pairs) {
        if (coefficient !== 0) this.uses[term].push({ feature, coefficient });
      }
    });
  }

  write(_day: number, state: Counts, into: Float64Array): void {
    this.terms.forEach(state, (term, value) => {
      for (const { feature, coefficient } of this.uses[term]) into[feature] += coefficient * value;
    });
  }

  /** The price of each term under these weights. */
  prices(weights: ArrayLike<number>, into = new Float64Array(this.terms.size)): Float64Array {
    for (let term = 0; term < into.length; term++) {
      let price = 0;
      for (const { feature, coefficient } of this.uses[term])
        price += coefficient * weights[feature];
      into[term] = price;
    }
    return into;
  }
}
