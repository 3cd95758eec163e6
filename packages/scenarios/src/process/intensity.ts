import { censoredNormal, lognormal } from "../laws/continuous.js";
import { CountDistribution } from "../laws/counts.js";
import { finite } from "../laws/finite.js";
import type { Distribution } from "../laws/types.js";
import type { Intensity } from "./schema.js";

export type Family = Intensity["family"];

/** The law of a value around its intensity. */
export function around(family: Family, intensity: number, dispersion = 0): Distribution {
  if (family === "normal" && dispersion > 0)
    return censoredNormal(intensity, Math.sqrt(dispersion));
  if (!(intensity > 0)) return finite([0]);
  if (family === "poisson") return new CountDistribution(intensity);
  if (family === "negative-binomial") return new CountDistribution(intensity, 1 / dispersion);
  if (dispersion === 0) return finite([intensity]);
  return lognormal(intensity, intensity * Math.sqrt(dispersion), 0, Infinity);
}

/** The part of the intensity that is known in advance, in a period counted from 0. */
export function knownPart(law: Intensity, period: number): number {
  const { intercept, trend = 0, season = [0], covariates = [] } = law;
  return covariates.reduce(
    (sum, { coefficient, values }) => sum + coefficient * values[period],
    intercept + trend * (period + 1) + season[period % season.length],
  );
}

/** The part of the next intensity that this period's intensity and value leave behind. */
export function carriedPart(law: Intensity, intensity: number, value: number): number {
  return (law.pastIntensity ?? 0) * intensity + (law.pastValue ?? 0) * value;
}

export function persistence(law: Intensity): number {
  return carriedPart(law, 1, 1);
}

export function carriedAtStart(law: Intensity): number {
  const level = Math.max(0, law.intercept / (1 - persistence(law)));
  return carriedPart(law, law.last?.intensity ?? level, law.last?.value ?? level);
}
