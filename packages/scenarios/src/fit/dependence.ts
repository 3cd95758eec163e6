import { linkShapes, shapeOf } from "../copula/calibration.js";
import { factorize, nearestCorrelation, square } from "../copula/matrix.js";
import type { Distribution } from "../laws/types.js";
import { deviationOf, meanOf } from "./design.js";

/** A series' standardised residuals, and its law in an average period. */
export interface Residuals {
  first: number;
  values: readonly number[];
  law: Distribution;
}

const LEAST_OVERLAP = 6;
// Leaves room for rounding to four decimals, which could otherwise make the matrix invalid.
const SHRINK = 0.999;

function correlationOf(a: Residuals, b: Residuals): number {
  const from = Math.max(a.first, b.first);
  const to = Math.min(a.first + a.values.length, b.first + b.values.length);
  if (to - from < LEAST_OVERLAP) return 0;
  const [x, y] = [a, b].map(({ first, values }) => values.slice(from - first, to - first));
  const covariance = meanOf(x.map((value, t) => value * y[t])) - meanOf(x) * meanOf(y);
  return covariance / (deviationOf(x) * deviationOf(y)) || 0;
}

/**
 * The Gaussian copula under which the series' residuals are as correlated as they were. Ranks or
 * normal scores would understate it for small counts, whose ties hide part of the dependence.
 */
export function copulaOf(series: readonly Residuals[]): number[][] {
  const shapes = series.map(({ law }) => shapeOf(law));
  const paired = square(series.length, (i, j) =>
    i === j ? 1 : linkShapes(shapes[i], shapes[j]).ofScores(correlationOf(series[i], series[j])),
  );
  const valid = factorize(paired) ? paired : nearestCorrelation(paired);
  return square(series.length, (i, j) =>
    i === j ? 1 : Number((SHRINK * valid[i][j]).toFixed(4)) + 0,
  );
}
