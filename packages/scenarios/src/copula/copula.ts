import { InputError } from "@haulwise/core";
import { createDistribution } from "../laws/distribution.js";
import { normalCdf, normalQuantile } from "../laws/normal.js";
import type { Distribution, Law } from "../laws/types.js";
import type { Stream } from "../stream.js";
import { calibrate, correlationMatrix } from "./correlation.js";
import { factorize, type Matrix, square } from "./matrix.js";

/**
 * How values are tied together.
 * - `calibrated`: quantiles of normal scores, correlated so that the values have the correlation.
 * - `gaussian`: quantiles of normal scores that have the correlation themselves.
 * - `waiting-time`: Poisson counts of exponential waits, whose scores have the correlation. A draw
 *   takes time in proportion to the largest mean.
 */
export type CopulaMethod = "calibrated" | "gaussian" | "waiting-time";

/** The laws that a copula joins, and their correlation. */
export interface CopulaOptions {
  laws: readonly Law[];
  /** One number for every pair, or a matrix, which may be singular. Defaults to 0. */
  correlation?: number | readonly (readonly number[])[];
  /** Defaults to `calibrated`. */
  method?: CopulaMethod;
}

/** A joint law of several numbers. */
export interface Copula {
  /** The correlation of the underlying normal scores. */
  readonly scoreCorrelation: readonly (readonly number[])[];
  /** One value for each law. */
  draw(stream: Stream): number[];
}

/** Draws values with given laws from one Gaussian copula. */
export type JointDraw = (laws: readonly Distribution[], stream: Stream) => number[];

export function isIdentity(matrix: Matrix): boolean {
  return matrix.every((row, i) => row.every((entry, j) => i === j || entry === 0));
}

/** Each call takes exactly one uniform number a series, which Latin hypercubes rely on. */
function scoreSource(correlation: Matrix): (stream: Stream) => Float64Array {
  const size = correlation.length;
  const free = new Float64Array(size);
  const scores = new Float64Array(size);
  // Rounding can leave a repaired matrix a hair outside; a slight shrinking brings it back.
  const factor = isIdentity(correlation)
    ? null
    : (factorize(correlation) ??
      factorize(square(size, (i, j) => (i === j ? 1 : correlation[i][j] * (1 - 1e-6)))));
  return (stream) => {
    for (let i = 0; i < size; i++) free[i] = normalQuantile(stream.next());
    if (!factor) return free;
    for (let i = 0; i < size; i++) {
      const row = factor[i];
      let sum = 0;
      for (let k = 0; k < row.length; k++) sum += row[k] * free[k];
      scores[i] = sum;
    }
    return scores;
  };
}

export function jointDraw(scoreCorrelation: Matrix, method: CopulaMethod): JointDraw {
  const nextScores = scoreSource(scoreCorrelation);
  if (method !== "waiting-time") {
    return (laws, stream) => {
      const scores = nextScores(stream);
      return laws.map((law, i) => law.atScore(scores[i]));
    };
  }
  return (laws, stream) => {
    const counts = laws.map(() => 0);
    const timeLeft = laws.map(({ mean }) => mean);
    while (timeLeft.some((time) => time > 0)) {
      const scores = nextScores(stream);
      for (let i = 0; i < laws.length; i++) {
        if (timeLeft[i] > 0 && (timeLeft[i] += Math.log(normalCdf(scores[i]))) > 0) counts[i]++;
      }
    }
    return counts;
  };
}

/** Makes distributions, the same one for equal laws, so that their tables are shared. */
export function distributionCache(): (law: Law) => Distribution {
  const made = new Map<string, Distribution>();
  return (law) => {
    const key = JSON.stringify(law);
    const distribution = made.get(key) ?? createDistribution(law);
    made.set(key, distribution);
    return distribution;
  };
}

/**
 * Joins laws by a Gaussian copula. Throws a `CorrelationError`, with the nearest matrix that would
 * do, if the correlation is invalid or out of the laws' reach.
 */
export function createCopula({
  laws,
  correlation = 0,
  method = "calibrated",
}: CopulaOptions): Copula {
  if (method === "waiting-time" && laws.some(({ kind }) => kind !== "poisson")) {
    throw new InputError({ place: "method", message: "waiting-time takes Poisson laws only." });
  }
  const distributions = laws.map(distributionCache());
  const wanted = correlationMatrix(correlation, laws.length);
  const names = laws.map((_, i) => `law ${i + 1}`);
  const scoreCorrelation =
    method === "calibrated" && !isIdentity(wanted)
      ? calibrate(distributions, wanted, names)
      : wanted;
  const draw = jointDraw(scoreCorrelation, method);
  return { scoreCorrelation, draw: (stream) => draw(distributions, stream) };
}
