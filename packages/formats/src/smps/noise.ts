import type { Outcome } from "@haulwise/multistage";
import type { Stream } from "@haulwise/scenarios";
import type { Factor, Realisation } from "./stoch.js";

/** A node's law: one of some alternatives, with independent factors written over it. */
export interface Noise {
  alternatives: Outcome[];
  factors: Factor[];
}

export function countOutcomes({ alternatives, factors }: Noise): number {
  return factors.reduce(
    (count, { law, realisations }) => count * (law ? Infinity : realisations.length),
    alternatives.length,
  );
}

function write(values: number[], { realisations }: Factor, chosen: Realisation): number[] {
  for (const { elements, values: drawn } of [realisations[0], chosen]) {
    for (let k = 0; k < drawn.length; k++) values[elements[k].parameter] = drawn[k];
  }
  return values;
}

export function listOutcomes({ alternatives, factors }: Noise): Outcome[] {
  if (factors.length === 0) return alternatives;
  let outcomes = alternatives.map((outcome) => ({ ...outcome, values: outcome.values.slice() }));
  for (const factor of factors) {
    const possible = factor.realisations.filter(({ probability }) => probability > 0);
    outcomes = outcomes.flatMap(({ probability, values }) =>
      possible.map((realisation, k) => ({
        probability: probability * realisation.probability,
        // The last takes the array itself, so that certain factors cost no copy.
        values: write(k === possible.length - 1 ? values : values.slice(), factor, realisation),
      })),
    );
  }
  return outcomes;
}

/** One draw from each of `count` equally likely slices of a law, in random order. */
function stratified<Draw>(count: number, stream: Stream, at: (level: number) => Draw): Draw[] {
  const draws: Draw[] = [];
  for (let slice = 0; slice < count; slice++) {
    const place = Math.floor(stream.next() * (slice + 1));
    draws[slice] = draws[place];
    draws[place] = at((slice + stream.next()) / count);
  }
  return draws;
}

/** The item at each level of cumulative probability, for levels asked in rising order. */
function climber<Item extends { probability: number }>(items: Item[]): (level: number) => Item {
  const last = items.findLastIndex(({ probability }) => probability > 0);
  let index = 0;
  let reached = items[0].probability;
  return (level) => {
    while (reached < level && index < last) reached += items[++index].probability;
    return items[index];
  };
}

/** A Latin hypercube of `count` equally likely outcomes. */
export function sampleOutcomes(noise: Noise, count: number, stream: Stream): Outcome[] {
  const points = stratified(count, stream, climber(noise.alternatives)).map(({ values }) =>
    values.slice(),
  );
  for (const factor of noise.factors) {
    const { law, realisations } = factor;
    if (law) {
      const { parameter } = realisations[0].elements[0];
      const draws = stratified(count, stream, (level) => law.quantile(level));
      draws.forEach((value, k) => (points[k][parameter] = value));
    } else {
      const draws = stratified(count, stream, climber(realisations));
      draws.forEach((realisation, k) => write(points[k], factor, realisation));
    }
  }
  return points.map((values) => ({ probability: 1 / count, values }));
}
