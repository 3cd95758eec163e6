import type { Features } from "@haulwise/dp";
import type { Terms } from "../decision/terms.js";
import type { Counts } from "../model/layout.js";

/** A feature, as `[term, coefficient]` pairs. */
export type Feature = readonly (readonly [term: number, coefficient: number])[];

/** Features that are sums of terms, so that weights on them become prices for the day's search. */
export class TermFeatures implements Features {
  readonly size: number;
  /** A sparse matrix by term: its entries lie from `starts[term]` to `starts[term + 1]`. */
  private readonly starts: Int32Array;
  private readonly features: Int32Array;
  private readonly coefficients: Float64Array;

  constructor(
    private readonly terms: Terms,
    features: readonly Feature[],
  ) {
    const uses = Array.from({ length: terms.size }, (): [number, number][] => []);
    features.forEach((pairs, feature) => {
      for (const [term, coefficient] of pairs) {
        if (coefficient !== 0) uses[term].push([feature, coefficient]);
      }
    });
    const entries = uses.flat();
    this.size = features.length;
    this.features = Int32Array.from(entries, ([feature]) => feature);
    this.coefficients = Float64Array.from(entries, ([, coefficient]) => coefficient);
    this.starts = new Int32Array(terms.size + 1);
    uses.forEach(({ length }, term) => (this.starts[term + 1] = this.starts[term] + length));
  }

  write(_day: number, state: Counts, into: Float64Array): void {
    const { starts, features, coefficients } = this;
    this.terms.forEach(state, (term, value) => {
      for (let at = starts[term]; at < starts[term + 1]; at++)
        into[features[at]] += coefficients[at] * value;
    });
  }

  /** The price of each term under these weights. */
  prices(weights: ArrayLike<number>, into = new Float64Array(this.terms.size)): Float64Array {
    const { starts, features, coefficients } = this;
    for (let term = 0, at = 0; term < into.length; term++) {
      let price = 0;
      for (const end = starts[term + 1]; at < end; at++)
        price += coefficients[at] * weights[features[at]];
      into[term] = price;
    }
    return into;
  }
}
