import { InputError } from "@haulwise/core";
import { lognormal, normal, uniform } from "./continuous.js";
import { CountDistribution } from "./counts.js";
import { finite } from "./finite.js";
import type { Distribution, Law } from "./types.js";

const LARGEST_COUNT_MEAN = 1e10;
const PROBABILITY_SLACK = 1e-4;

function insist(holds: boolean, field: string, message: string): void {
  if (!holds) throw new InputError({ place: field, path: [field], message });
}

function counts(mean: number, variance: number): Distribution {
  insist(mean >= 0 && mean <= LARGEST_COUNT_MEAN, "mean", `must be from 0 to 1e10, not ${mean}.`);
  insist(
    variance >= mean && variance < Infinity,
    "variance",
    `must be at least the mean, ${mean}. For steadier values, use a normal law.`,
  );
  insist(mean > 0 || variance === 0, "variance", "must be 0, as the mean is.");
  return mean === 0 ? finite([0]) : new CountDistribution(mean, mean / (variance / mean - 1));
}

function listed(values: readonly number[], probabilities?: readonly number[]): Distribution {
  insist(values.length > 0 && values.every(Number.isFinite), "values", "must list finite numbers.");
  if (probabilities) {
    const total = probabilities.reduce((sum, probability) => sum + probability, 0);
    insist(
      probabilities.length === values.length && probabilities.every((share) => share >= 0),
      "probabilities",
      `must give one number of 0 or more for each of the ${values.length} values.`,
    );
    insist(
      Math.abs(total - 1) <= PROBABILITY_SLACK * (1 + 1e-9),
      "probabilities",
      `add up to ${Number(total.toPrecision(6))}. Make them add up to 1.`,
    );
  }
  return finite(values, probabilities);
}

function flat({ min, max, whole = false }: Law & { kind: "uniform" }): Distribution {
  const valid = whole ? Number.isSafeInteger : Number.isFinite;
  const sort = whole ? "whole" : "finite";
  insist(valid(min), "min", `must be a ${sort} number.`);
  insist(valid(max) && max >= min, "max", `must be a ${sort} number of at least min, ${min}.`);
  return min === max ? finite([min]) : uniform(min, max, whole);
}

function bell(law: Law & { kind: "normal" | "lognormal" }): Distribution {
  const { kind, mean, deviation, min = -Infinity, max = Infinity } = law;
  insist(Number.isFinite(mean), "mean", "must be a finite number.");
  insist(deviation >= 0 && deviation < Infinity, "deviation", "must be 0 or more.");
  insist(max >= min, "max", `must be at least min, ${min}.`);
  if (deviation === 0 || min === max) return finite([Math.max(min, Math.min(max, mean))]);
  if (kind === "normal") return normal(mean, deviation, min, max);
  insist(mean > 0, "mean", "must be above 0 in a lognormal law that varies.");
  return lognormal(mean, deviation, min, max);
}

/** Checks a law and makes it ready to compute with. Throws an `InputError` if it is no law. */
export function createDistribution(law: Law): Distribution {
  switch (law.kind) {
    case "constant":
      insist(Number.isFinite(law.value), "value", "must be a finite number.");
      return finite([law.value]);
    case "poisson":
      return counts(law.mean, law.mean);
    case "negative-binomial":
      return counts(law.mean, law.variance);
    case "discrete":
      return listed(law.values, law.probabilities ?? []);
    case "empirical":
      return listed(law.values);
    case "uniform":
      return flat(law);
    case "normal":
    case "lognormal":
      return bell(law);
    default:
      throw new InputError({
        place: "kind",
        path: ["kind"],
        message:
          "must be constant, poisson, negative-binomial, discrete, uniform, normal, lognormal or empirical.",
      });
  }
}
