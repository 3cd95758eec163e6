import { digamma, logNegativeBinomial, logPoisson } from "../laws/gamma.js";
import { normalCdf, normalDensity } from "../laws/normal.js";
import type { Family } from "../process/intensity.js";

const LOG_ROOT_TWO_PI = 0.9189385332046728;
// Keeps the chance of a zero from underflowing, far from any good fit.
const LOWEST_SCORE = -35;

/** Where a term writes its derivatives by the mean and by the spread. */
export interface Slopes {
  mean: number;
  spread: number;
}

/** The log-likelihood of one value. */
export type Term = (value: number, mean: number, slopes: Slopes) => number;

/** A family by its `spread`: the logarithm of a width, which may be any number. */
export interface Likelihood {
  termAt(spread: number): Term;
  /** The `dispersion` of an uncertainty model. */
  dispersionAt(spread: number): number;
  /** The spread at which values of this mean have this variance. */
  spreadOf(mean: number, variance: number): number;
}

export const LIKELIHOODS: Record<Family, Likelihood> = {
  poisson: {
    termAt: () => (value, mean, slopes) => {
      slopes.mean = value / mean - 1;
      return logPoisson(value, mean);
    },
    dispersionAt: () => 0,
    spreadOf: () => 0,
  },
  "negative-binomial": {
    termAt(spread) {
      const size = Math.exp(-2 * spread);
      const base = digamma(size);
      return (value, mean, slopes) => {
        const excess = (value - mean) / (mean + size);
        slopes.mean = (excess * size) / mean;
        slopes.spread =
          -2 * size * (digamma(value + size) - base - Math.log1p(mean / size) - excess);
        return logNegativeBinomial(value, mean, size);
      };
    },
    dispersionAt: (spread) => Math.exp(2 * spread),
    spreadOf: (mean, variance) =>
      Math.log(Math.max(variance - mean, variance / 10) / mean ** 2) / 2,
  },
  lognormal: {
    termAt(spread) {
      const width = Math.exp(spread);
      return (value, mean, slopes) => {
        const score = Math.log(value / mean) / width + width / 2;
        slopes.mean = score / (width * mean);
        slopes.spread = score * (score - width) - 1;
        return -Math.log(value) - spread - LOG_ROOT_TWO_PI - (score * score) / 2;
      };
    },
    dispersionAt: (spread) => Math.expm1(Math.exp(2 * spread)),
    spreadOf: (mean, variance) => Math.log(Math.log1p(variance / mean ** 2)) / 2,
  },
  normal: {
    termAt(spread) {
      const width = Math.exp(spread);
      return (value, mean, slopes) => {
        const score = value > 0 ? (value - mean) / width : Math.max(LOWEST_SCORE, -mean / width);
        const pull = value > 0 ? score : -normalDensity(score) / normalCdf(score);
        slopes.mean = pull / width;
        slopes.spread = pull * score - (value > 0 ? 1 : 0);
        return value > 0
          ? -spread - LOG_ROOT_TWO_PI - (score * score) / 2
          : Math.log(normalCdf(score));
      };
    },
    dispersionAt: (spread) => Math.exp(2 * spread),
    spreadOf: (_, variance) => Math.log(variance) / 2,
  },
};
