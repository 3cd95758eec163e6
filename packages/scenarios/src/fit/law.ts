import type { Series } from "../process/schema.js";
import {
  chosenCovariates,
  covariateRegressor,
  type Regressor,
  type Sample,
  seasonRegressors,
  trendRegressor,
} from "./design.js";
import type { Estimated } from "./estimate.js";
import { COEFFICIENTS, PERSISTENCE, Recursion, SHARE } from "./recursion.js";

/** Far more digits than any history supports, and few enough to read. */
export function rounded(value: number): number {
  return Number(value.toPrecision(7)) + 0;
}

/** A fitted model as the law of the periods from `origin` on. */
export function lawOf(sample: Sample, model: Estimated, origin: number): Series["law"] {
  const { structure, parameters, keys } = model;
  const { family, memory, trend, harmonics } = structure;
  const weight = (key: string): number => (parameters[keys.indexOf(key)] ?? 0) * sample.deviation;
  const sum = (regressors: Regressor[], period: number): number =>
    regressors.reduce((total, { key, at }) => total + weight(key) * at(period), 0);
  const persistence = parameters[PERSISTENCE];
  // The level less its own echo is what the model's known part must add in a period.
  const added = (regressors: Regressor[], period: number): number =>
    sum(regressors, period) - persistence * sum(regressors, period - 1);
  const level = sample.mean + weight("level");

  if (memory === "none" && keys.length === COEFFICIENTS + 1 && family !== "normal") {
    const mean = rounded(level);
    if (family === "poisson") return { kind: family, mean };
    if (family === "lognormal")
      return { kind: family, mean, deviation: rounded(mean * Math.sqrt(model.dispersion)) };
    return { kind: family, mean, variance: rounded(mean + model.dispersion * mean ** 2) };
  }

  const line = [trendRegressor(sample)];
  const waves = seasonRegressors(sample, harmonics);
  let intercept = (1 - persistence) * level + added(line, origin - 1);
  const covariates = chosenCovariates(sample, structure).map((covariate) => {
    const { key, mean, deviation } = covariateRegressor(sample, covariate);
    const coefficient = weight(key) / deviation;
    intercept -= coefficient * mean;
    return {
      name: covariate.name,
      coefficient: rounded(coefficient),
      values: covariate.values.slice(origin - (covariate.first ?? 0)),
    };
  });
  const means = new Recursion(sample, structure, origin - sample.first).filter(
    parameters,
    sample.values,
  );
  const last = means.length - 1;
  return {
    kind: "intensity",
    family,
    ...(family !== "poisson" && { dispersion: rounded(model.dispersion) }),
    intercept: rounded(intercept),
    ...(memory === "value and intensity" && {
      pastIntensity: rounded(persistence * (1 - parameters[SHARE])),
    }),
    ...(memory !== "none" && { pastValue: rounded(persistence * parameters[SHARE]) }),
    ...(trend && { trend: rounded(added(line, origin) - added(line, origin - 1)) }),
    ...(harmonics > 0 && {
      season: Array.from({ length: sample.seasonLength }, (_, t) =>
        rounded(added(waves, origin + t)),
      ),
    }),
    ...(covariates.length > 0 && { covariates }),
    ...(memory !== "none" && {
      last: { intensity: rounded(means[last]), value: sample.values[last] ?? rounded(means[last]) },
    }),
  };
}
