import { checkCount, InputError } from "@haulwise/core";
import { lowestOf, type Outcome, squaredDistance, standardize } from "./points.js";

/** The distances between all pairs are held at once: 100 MB at this size. */
export const MOST_REDUCED = 5000;

/**
 * At most `count` of the outcomes, by Heitsch and Römisch's fast forward selection. Each dropped
 * outcome gives its probability to the nearest one kept. Distance is Euclidean, with each coordinate
 * in units of its own spread.
 */
export function reduceOutcomes(outcomes: readonly Outcome[], count: number): Outcome[] {
  const size = outcomes.length;
  checkCount("count", count);
  if (size <= count) return [...outcomes];
  if (size > MOST_REDUCED) {
    const message = `Reduction takes up to ${MOST_REDUCED} outcomes, not ${size}. Sample fewer first.`;
    throw new InputError(message, { code: "limit-exceeded" });
  }
  const points = standardize(outcomes.map(({ values }) => values));
  const weights = Float64Array.from(outcomes, ({ probability }) => probability);
  const distances = new Float32Array(size * size);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < i; j++) {
      distances[i * size + j] = distances[j * size + i] = Math.sqrt(
        squaredDistance(points[i], points[j]),
      );
    }
  }

  const gaps = new Float32Array(size).fill(Infinity);
  const owners = new Int32Array(size);
  const costWith = (candidate: number): number => {
    let sum = 0;
    for (let i = 0; i < size; i++)
      sum += weights[i] * Math.min(gaps[i], distances[candidate * size + i]);
    return sum;
  };
  for (let round = 0; round < count; round++) {
    const chosen = lowestOf(size, costWith);
    for (let i = 0; i < size; i++) {
      if (distances[chosen * size + i] >= gaps[i]) continue;
      gaps[i] = distances[chosen * size + i];
      owners[i] = chosen;
    }
  }

  const shares = new Map<number, number>();
  owners.forEach((owner, i) => shares.set(owner, (shares.get(owner) ?? 0) + weights[i]));
  return Array.from(shares, ([index, probability]) => ({
    probability,
    values: outcomes[index].values,
  }));
}
