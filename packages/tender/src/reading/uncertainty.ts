import { quote, sumOf } from "@haulwise/core";
import { createProcess, createStream, hasSeries, type Uncertainty } from "@haulwise/scenarios";
import type { Checks } from "@haulwise/schema";
import type { Fields } from "../schema.js";
import type { Outcome } from "../tender.js";
import type { Parties } from "./parties.js";

/** The series, or a history's column, that multiplies every spot rate. */
const SPOT_INDEX = "spotIndex";
/** How many outcomes an award is chosen on, where they are drawn from laws. */
const DEFAULT_SAMPLES = 200;

/** Laws, ready to draw from. */
export interface Laws {
  /** Each lane's mean volume. */
  means: number[];
  /** How many outcomes the file asks to train on. */
  samples: number;
  /** Independent, equally likely periods, each from a time in the contract drawn at random. */
  draw(count: number, seed: number, ...labels: (string | number)[]): Outcome[];
}

/** Next year's outcome, from one as it was recorded. */
export function withOutlook({ growth = 1, spotFactor = 1 }: Fields, outcome: Outcome): Outcome {
  return {
    probability: outcome.probability,
    volumes: outcome.volumes.map((volume) => volume * growth),
    spotRates: outcome.spotRates.map((rate) => rate * spotFactor),
  };
}

export function lacksSpotRate({ id, path }: Parties["lanes"][number], checks: Checks): number {
  const place = path[0] === "lanes" ? [...path, "spotRate"] : path;
  checks.fault(
    place,
    `the lane ${quote(id)} has no spot rate. Give it one: every load that no carrier takes goes at that rate.`,
  );
  return NaN;
}

export function listedOutcomes(
  listed: Extract<Fields["uncertainty"], { kind: "outcomes" }>["outcomes"],
  { lanes }: Parties,
  spotRates: (number | undefined)[],
  checks: Checks,
): Outcome[] {
  const at = ["uncertainty", "outcomes"];
  const given = listed.some(({ probability }) => probability !== undefined);
  const chances = listed.map(({ probability }, s) => {
    if (given && probability === undefined)
      checks.fault([...at, s, "probability"], "is missing. Give every outcome one, or none.");
    return probability ?? 1 / listed.length;
  });
  const probabilities = checks.probabilities(chances, at);
  const ids = checks.ids(lanes, ["lanes"], "lane");
  const unpriced = new Set<number>();
  const outcomes = listed.map(({ volumes, spotIndex = 1, spotRates: own }, s) => ({
    probability: probabilities[s],
    volumes: ids.align(volumes, [...at, s, "volumes"], 0),
    spotRates: ids.align(own, [...at, s, "spotRates"], 0).map((rate, l) => {
      if (rate === 0 && spotRates[l] === undefined) unpriced.add(l);
      return rate || spotRates[l]! * spotIndex;
    }),
  }));
  for (const l of unpriced) lacksSpotRate(lanes[l], checks);
  return outcomes.filter(({ probability }) => probability > 0);
}

export function readLaws(
  uncertainty: Uncertainty,
  fields: Fields,
  periods: number,
  ids: string[],
  spotRates: number[],
  checks: Checks,
): Laws {
  const series = hasSeries(uncertainty, SPOT_INDEX) ? [...ids, SPOT_INDEX] : ids;
  const process = createProcess(uncertainty, {
    periods,
    series,
    nonNegative: true,
    at: ["uncertainty"],
  });
  checks.warnings.push(...process.warnings);
  for (const field of ["method", "nodes"] as const) {
    if (process.sampling[field] === undefined || process.sampling[field] === "plain") continue;
    checks.warn(["uncertainty", "sampling", field], "has no effect: a tender takes plain draws.");
  }
  return {
    means: ids.map(
      (_, l) => ((fields.growth ?? 1) * sumOf(process.means, (means) => means[l])) / periods,
    ),
    samples: process.sampling.outcomes ?? DEFAULT_SAMPLES,
    draw(count, seed, ...labels) {
      const stream = createStream(seed, "tender", ...labels);
      return Array.from({ length: count }, () => {
        const period = Math.floor(stream.next() * periods);
        let memory = process.start;
        for (let before = 0; before < period && process.hasMemory; before++) {
          memory = process.advance(before, memory, process.drawPeriod(before, memory, stream));
        }
        const values = process.drawPeriod(period, memory, stream);
        const index = values[ids.length] ?? 1;
        const volumes = values.slice(0, ids.length);
        return withOutlook(fields, {
          probability: 1 / count,
          volumes,
          spotRates: spotRates.map((rate) => rate * index),
        });
      });
    },
  };
}
