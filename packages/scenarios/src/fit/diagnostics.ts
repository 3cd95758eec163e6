import { CountDistribution } from "../laws/counts.js";
import { normalQuantile } from "../laws/normal.js";
import type { Distribution } from "../laws/types.js";
import { around } from "../process/intensity.js";
import { meanOf, type Sample } from "./design.js";
import { type Estimated, widening } from "./estimate.js";
import { Recursion } from "./recursion.js";
import type { Diagnostics, ForecastScore } from "./types.js";

const MOST_LAGS = 24;

/** The law of each of `periods` values, given those of `values` that came before it. */
export function forecasts(
  sample: Sample,
  model: Estimated,
  values: readonly number[],
  periods = values.length,
): Distribution[] {
  const means = new Recursion(sample, model.structure, periods).filter(model.parameters, values);
  return Array.from(means, (mean) => around(model.structure.family, mean, model.dispersion));
}

export function residualsOf(values: readonly number[], laws: readonly Distribution[]): number[] {
  return values.map((value, t) => (value - laws[t].mean) / (Math.sqrt(laws[t].variance) || 1));
}

function remainingPattern(
  residuals: readonly number[],
  seasonLength: number,
  spent: number,
): Pick<Diagnostics, "autocorrelation" | "autocorrelationPValue"> {
  const count = residuals.length;
  const wanted = Math.min(MOST_LAGS, Math.max(10, 2 * seasonLength), count / 4);
  // With an even number of degrees of freedom, a chi-squared tail is a Poisson sum.
  const pairs = Math.max(1, Math.floor((wanted - spent) / 2));
  const mean = meanOf(residuals);
  const product = (lag: number): number =>
    residuals.reduce(
      (sum, residual, t) => (t < lag ? 0 : sum + (residual - mean) * (residuals[t - lag] - mean)),
      0,
    );
  const whole = product(0) || 1;
  const autocorrelation = Array.from(
    { length: 2 * pairs + spent },
    (_, i) => product(i + 1) / whole,
  );
  const statistic = autocorrelation.reduce(
    (sum, r, i) => sum + (count * (count + 2) * r * r) / (count - i - 1),
    0,
  );
  return {
    autocorrelation,
    autocorrelationPValue: statistic > 0 ? new CountDistribution(statistic / 2).cdf(pairs - 1) : 1,
  };
}

export function diagnose(
  { values, seasonLength }: Sample,
  model: Estimated,
  laws: readonly Distribution[],
): Omit<Diagnostics, "holdout"> {
  const residuals = residualsOf(values, laws);
  const freedom = Math.max(1, values.length - model.free);
  const spent = ["none", "value", "value and intensity"].indexOf(model.structure.memory);
  return {
    poissonDispersion:
      values.reduce((sum, value, t) => sum + (value - laws[t].mean) ** 2 / laws[t].mean, 0) /
      freedom,
    dispersion:
      meanOf(residuals.map((residual) => residual ** 2)) * widening(values.length, model.free),
    ...remainingPattern(residuals, seasonLength, spent),
  };
}

type Forecast = Pick<Distribution, "mean" | "atScore">;

function score(
  seen: readonly number[],
  stepwise: readonly Forecast[],
  atOnce: readonly number[],
): ForecastScore {
  const coverage = (level: number): number => {
    const reach = normalQuantile((1 + level) / 2);
    return meanOf(
      seen.map((value, t) =>
        Number(value >= stepwise[t].atScore(-reach) && value <= stepwise[t].atScore(reach)),
      ),
    );
  };
  return {
    coverage80: coverage(0.8),
    coverage95: coverage(0.95),
    meanAbsoluteError: meanOf(seen.map((value, t) => Math.abs(value - stepwise[t].mean))),
    meanAbsoluteErrorAtOnce: meanOf(seen.map((value, t) => Math.abs(value - atOnce[t]))),
  };
}

/** Scores a model that saw only `training` on the rest of the values. */
export function scoreHoldout(
  training: Sample,
  model: Estimated,
  values: readonly number[],
): Diagnostics["holdout"] {
  const cut = training.values.length;
  const seen = values.slice(cut);
  const lag = cut > training.seasonLength + 1 ? training.seasonLength : 1;
  const width = Math.sqrt(
    meanOf(training.values.slice(lag).map((value, t) => (value - values[t]) ** 2)),
  );
  const naive = values
    .slice(cut - lag, -lag)
    .map((mean) => ({ mean, atScore: (reach: number) => mean + reach * width }));
  const blind = forecasts(training, model, training.values, values.length).slice(cut);
  return {
    periods: seen.length,
    model: score(
      seen,
      forecasts(training, model, values).slice(cut),
      blind.map(({ mean }) => mean),
    ),
    seasonalNaive: score(
      seen,
      naive,
      seen.map((_, t) => values[cut - lag + (t % lag)]),
    ),
  };
}

/** What the diagnostics give reason to doubt, as phrases that follow a series' name. */
export function doubts({ autocorrelationPValue, holdout }: Diagnostics): string[] {
  const found: string[] = [];
  if (autocorrelationPValue < 0.01)
    found.push("a pattern over time remains that the model does not catch");
  if (!holdout) return found;
  const { periods, model, seasonalNaive } = holdout;
  if (model.coverage95 < 0.95 - 3 * Math.sqrt((0.95 * 0.05) / periods)) {
    found.push(
      `its 95% intervals held only ${Math.round(100 * model.coverage95)}% of the held-out periods`,
    );
  }
  if (model.meanAbsoluteErrorAtOnce > 1.25 * seasonalNaive.meanAbsoluteErrorAtOnce) {
    found.push("repeating the last season forecast the held-out periods better");
  }
  return found;
}
