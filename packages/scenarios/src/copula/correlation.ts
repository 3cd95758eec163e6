import { InputError } from "@haulwise/core";
import type { Distribution } from "../laws/types.js";
import { type Link, linkShapes, shapeOf } from "./calibration.js";
import { factorize, largestDifference, type Matrix, nearestCorrelation, square } from "./matrix.js";

// A matrix typed to three decimals may miss being valid by this much, and is mended silently.
const TYPING_SLACK = 1e-3;
// Calibration meets each wanted correlation to two decimals, or refuses.
const CALIBRATION_SLACK = 5e-3;
const LARGEST_SHOWN = 12;

function offer(nearest: Matrix): string {
  const pairs = new Set(nearest.flatMap((row, i) => row.slice(i + 1)));
  if (pairs.size === 1) return `The nearest valid one has ${[...pairs][0]} for every pair.`;
  if (nearest.length > LARGEST_SHOWN) return "The error's `nearest` holds the nearest valid one.";
  return `The nearest valid one is ${JSON.stringify(nearest).replaceAll(",", ", ")}.`;
}

/** A correlation matrix that no numbers can have, or that the given laws cannot reach. */
export class CorrelationError extends InputError {
  /** The nearest matrix that would be accepted, to three decimals. */
  readonly nearest: number[][];

  constructor(cause: string, nearest: Matrix) {
    const rounded = nearest.map((row) => row.map((entry) => Number(entry.toFixed(3)) + 0));
    super({ place: "correlation", path: ["correlation"], message: `${cause} ${offer(rounded)}` });
    this.nearest = rounded;
  }
}

/** The checked matrix that a number for every pair, or a matrix, stands for. */
export function correlationMatrix(given: number | Matrix, size: number): number[][] {
  const rows = typeof given === "number" ? square(size, (i, j) => (i === j ? 1 : given)) : given;
  const full = (row: readonly number[]): boolean =>
    row.length === size && row.every(Number.isFinite);
  if (rows.length !== size || !rows.every(full)) {
    const message = `must be one number, or ${size} rows of ${size} numbers: one for each series.`;
    throw new InputError({ place: "correlation", path: ["correlation"], message });
  }
  const even = square(size, (i, j) =>
    i === j ? 1 : Math.max(-1, Math.min(1, (rows[i][j] + rows[j][i]) / 2)),
  );
  const nearest = factorize(even) ? even : nearestCorrelation(even);
  if (largestDifference(rows, nearest) <= TYPING_SLACK) return nearest;
  const cause =
    largestDifference(rows, even) > TYPING_SLACK
      ? "it must be symmetric, with 1 on its diagonal and the rest from -1 to 1"
      : "its pairs contradict each other, as it is not positive semidefinite";
  throw new CorrelationError(`Not a correlation matrix: ${cause}.`, nearest);
}

/** The correlation of normal scores at which values with these laws have the wanted one. */
export function calibrate(
  laws: readonly Distribution[],
  wanted: Matrix,
  names: readonly string[],
): number[][] {
  const size = laws.length;
  const distinct = [...new Set(laws)];
  const shapes = distinct.map(shapeOf);
  const shapeIndex = laws.map((law) => distinct.indexOf(law));
  const links: Link[] = [];
  const link = (i: number, j: number): Link =>
    (links[shapeIndex[i] * distinct.length + shapeIndex[j]] ??= linkShapes(
      shapes[shapeIndex[i]],
      shapes[shapeIndex[j]],
    ));

  const paired = square(size, (i, j) => (i === j ? 1 : link(i, j).ofScores(wanted[i][j])));
  const scores = factorize(paired) ? paired : nearestCorrelation(paired);
  const reached = square(size, (i, j) => (i === j ? 1 : link(i, j).ofValues(scores[i][j])));
  if (largestDifference(reached, wanted) <= CALIBRATION_SLACK) return scores;

  for (let i = 0; i < size; i++) {
    for (let j = i + 1; j < size; j++) {
      const limit = link(i, j).ofValues(paired[i][j]);
      if (Math.abs(limit - wanted[i][j]) <= CALIBRATION_SLACK) continue;
      throw new CorrelationError(
        `${wanted[i][j]} between ${names[i]} and ${names[j]} is out of reach: ` +
          `their laws allow no ${limit < 0 ? "less" : "more"} than ${limit.toFixed(3)}.`,
        reached,
      );
    }
  }
  throw new CorrelationError(
    "Each pair is possible, but together they are out of reach of a Gaussian copula on these laws.",
    reached,
  );
}
