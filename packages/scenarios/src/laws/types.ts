/** A probability law for one number, as plain data. */
export type Law =
  | { kind: "constant"; value: number }
  | { kind: "poisson"; mean: number }
  /** Counts that vary more than Poisson's: `variance` is at least `mean`. */
  | { kind: "negative-binomial"; mean: number; variance: number }
  | { kind: "discrete"; values: readonly number[]; probabilities: readonly number[] }
  /** With `whole`, each whole number from `min` to `max` is equally likely. */
  | { kind: "uniform"; min: number; max: number; whole?: boolean }
  /** `mean` and `deviation` are those of the value before it is truncated to `min` and `max`. */
  | { kind: "normal"; mean: number; deviation: number; min?: number; max?: number }
  /** `mean` and `deviation` are those of the value, not of its logarithm, before truncation. */
  | { kind: "lognormal"; mean: number; deviation: number; min?: number; max?: number }
  /** Each observed value is equally likely. */
  | { kind: "empirical"; values: readonly number[] };

/** A law, ready to compute with. To draw from it, call `quantile(stream.next())`. */
export interface Distribution {
  readonly mean: number;
  readonly variance: number;
  /** The lowest value there can be; may be infinite. */
  readonly min: number;
  /** The highest value there can be; may be infinite. */
  readonly max: number;
  /** The probability of `value` or less. */
  cdf(value: number): number;
  /** The lowest value whose `cdf` reaches `probability`. */
  quantile(probability: number): number;
  /** The quantile at a standard normal score, which also reaches the far upper tail. */
  atScore(score: number): number;
}
