import type { Run } from "@haulwise/core";
import { minimize } from "@haulwise/lbfgs";
import type { Sample } from "./design.js";
import { LIKELIHOODS } from "./likelihood.js";
import { COEFFICIENTS, PERSISTENCE, Recursion, SHARE, SPREAD } from "./recursion.js";
import type { Structure } from "./types.js";

const MOST_PERSISTENCE = 0.999;
// With no weight on the value at all, the weight on the intensity could not be told from the data.
const LEAST_SHARE = 0.02;
// A whole number's density is no measure of its probability once the law is narrower than this.
const LEAST_WHOLE_VARIANCE = 0.25;

/** A model with its maximum-likelihood parameters. */
export interface Estimated {
  structure: Structure;
  keys: string[];
  parameters: number[];
  /** How many of the parameters were free. */
  free: number;
  /** For forecasts: wider than the likeliest, by `widening`. */
  dispersion: number;
  logLikelihood: number;
  /** The variance of the values around their fitted means. */
  variance: number;
}

/**
 * How much more new values vary around a model than those it was fitted to (Akaike's final prediction
 * error). Without it, a short history with many terms gives intervals that are much too narrow.
 */
export function widening(periods: number, free: number): number {
  return (periods + free) / Math.max(1, periods - free);
}

function boundsOf(
  sample: Sample,
  { family, memory }: Structure,
  size: number,
): { lower: number[]; upper: number[] } {
  const lower = new Array<number>(size).fill(-Infinity);
  const upper = new Array<number>(size).fill(Infinity);
  const { spreadOf } = LIKELIHOODS[family];
  const { mean, deviation, whole } = sample;
  const least =
    family === "negative-binomial"
      ? 0.01 * mean
      : whole
        ? LEAST_WHOLE_VARIANCE
        : (1e-4 * deviation) ** 2;
  [lower[SPREAD], upper[SPREAD]] = [
    spreadOf(mean, least),
    spreadOf(mean, least + 1e4 * deviation ** 2),
  ];
  [lower[PERSISTENCE], upper[PERSISTENCE]] = [0, memory === "none" ? 0 : MOST_PERSISTENCE];
  [lower[SHARE], upper[SHARE]] = [memory === "value and intensity" ? LEAST_SHARE : 1, 1];
  return { lower, upper };
}

/** Maximises a model's likelihood, starting from a neighbouring model's parameters if there is one. */
export async function estimate(
  sample: Sample,
  structure: Structure,
  run: Run,
  near?: Estimated,
): Promise<Estimated> {
  const recursion = new Recursion(sample, structure);
  const { keys } = recursion;
  const likelihood = LIKELIHOODS[structure.family];
  const variance = near?.variance ?? sample.deviation ** 2;
  const fresh = [likelihood.spreadOf(sample.mean, variance), 0.3, 1];
  const start = keys.map((key, i) => near?.parameters[near.keys.indexOf(key)] ?? fresh[i] ?? 0);
  if (structure.memory === "value and intensity" && start[SHARE] === 1) {
    // A slow drift shows as little persistence in the simpler model, and is a separate optimum here.
    [start[PERSISTENCE], start[SHARE]] = [
      (2 + start[PERSISTENCE]) / 3,
      Math.max(0.3, 0.8 * start[PERSISTENCE]),
    ];
  }
  const { lower, upper } = boundsOf(sample, structure, keys.length);
  const count = sample.values.length;
  // Coefficients in units of the noise, not of the whole spread, make the problem nearly round.
  const units = keys.map((_, i) =>
    i < COEFFICIENTS ? 1 : Math.max(1e-3, Math.sqrt(variance) / sample.deviation),
  );
  const { x, value } = await minimize(
    (point, gradient) => {
      const loss = recursion.loss(
        point.map((entry, i) => entry * units[i]),
        gradient,
      );
      units.forEach((unit, i) => (gradient[i] *= unit));
      return loss;
    },
    start.map((entry, i) => entry / units[i]),
    {
      ...run.share(),
      onProgress: undefined,
      lower,
      upper,
      memory: 6,
      iterations: 200,
      gradientTolerance: 1e-4,
      valueTolerance: 1e-9,
    },
  );
  const parameters = x.map((entry, i) => entry * units[i]);
  const means = recursion.filter(parameters, sample.values);
  const free = lower.filter((bound, i) => bound < upper[i]).length;
  const factor = widening(count, free);
  const poissonPart = structure.family === "negative-binomial" ? (factor - 1) / sample.mean : 0;
  return {
    structure,
    keys,
    parameters,
    free,
    dispersion: likelihood.dispersionAt(parameters[SPREAD]) * factor + poissonPart,
    logLikelihood: -value * count,
    variance: sample.values.reduce((sum, seen, t) => sum + (seen - means[t]) ** 2, 0) / count,
  };
}
