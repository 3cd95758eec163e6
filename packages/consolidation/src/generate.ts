import { sum } from "@haulwise/core";
import { parse } from "@haulwise/schema";
import { createStream } from "@haulwise/scenarios";
import * as z from "zod";
import { categoryStart } from "./categories.js";
import { freightsOf, readConsolidation } from "./model/instance.js";
import type { ConsolidationFile } from "./model/schema.js";

// The probabilities are those of Pérez Rivera and Mes (2016), Tables 1 and 3, with their misprints
// mended. The paper gives costs only as ranges.

/** What `generateConsolidation` takes. */
export const consolidationParameters = z.strictObject({
  size: z
    .enum(["small", "large"])
    .default("large")
    .describe("3 terminals and room for 2 freights, or 12 and 10"),
  network: z
    .int()
    .min(1)
    .max(6)
    .default(1)
    .describe("Which of the paper's six instances of that size"),
  category: z
    .int()
    .min(1)
    .max(9)
    .default(5)
    .describe("The first day's freights: 1 is few at few terminals, 3 few at many, 9 many at many"),
  handling: z.boolean().default(true).describe("Whether freight that sails pays for handling"),
  singleTrip: z.boolean().default(false).describe("Deliveries only"),
  days: z.int().min(1).max(366).default(5).describe("Days in the horizon"),
});

type Law = ConsolidationFile["deliveries"];
type Network = Omit<ConsolidationFile, "model" | "version" | "days">;

const EARLY = [0.8, 0.1, 0.1];
const LATE = [0.1, 0.1, 0.8];
const MIXED = [0.2, 0.3, 0.5];
const EVEN = [1 / 3, 1 / 3, 1 / 3];
const SPREAD = [0.3, 0.3, 0.4];

const nameOf = (terminal: number): string => `T${terminal + 1}`;
const byTerminal = (chances: number[]): Law["terminal"] =>
  Object.fromEntries(chances.map((chance, terminal) => [nameOf(terminal), chance]));

/** Poisson probabilities of 1 to `last`, rescaled to add up to 1. */
function poisson(mean: number, last: number): number[] {
  let term = 1;
  const terms = Array.from({ length: last }, (_, i) => (term *= mean / (i + 1)));
  return terms.map((value) => value / sum(terms));
}

/** These costs reproduce the optimal means of the paper's Table 5. */
function smallNetwork(network: number): Network {
  const window = [MIXED, MIXED, EARLY, LATE, EARLY, LATE][network - 1];
  const pickups = { count: [0, 1], terminal: byTerminal([0.1, 0.8, 0.1]), release: [1], window };
  const balanced = [1, 3, 4].includes(network);
  const visits = {
    T1: 250,
    T2: 350,
    T3: 450,
    "T1 T2": 900,
    "T1 T3": 600,
    "T2 T3": 700,
    "T1 T2 T3": 1000,
  };
  return {
    capacity: 2,
    terminals: [
      { id: "T1", handlingCost: 50, truckCost: 500 },
      { id: "T2", handlingCost: 150, truckCost: 1000 },
      { id: "T3", handlingCost: 100, truckCost: 700 },
    ],
    visitCosts: Object.entries(visits).map(([stops, cost]) => ({
      terminals: stops.split(" "),
      cost,
    })),
    deliveries: balanced
      ? pickups
      : { ...pickups, terminal: byTerminal(EVEN), window: network === 2 ? EVEN : window },
    pickups,
  };
}

/** Terminals along a waterway, so that trips cost from 250 for the nearest to 2,150 for all. */
function largeNetwork(network: number, seed: number): Network {
  const stream = createStream(seed, "terminals");
  const between = (low: number, high: number): number =>
    low + Math.floor(stream.next() * (high - low + 1));
  const drawn = Array.from({ length: 12 }, () => stream.next());
  const [nearest, farthest] = [Math.min(...drawn), Math.max(...drawn)];
  const reach = drawn.map((value) => (value - nearest) / (farthest - nearest));
  const places = [
    ...reach.map((share, i) => ({ id: nameOf(i), at: 10 + Math.round(80 * share) })),
    { id: "origin", at: 0 },
  ];
  const deliveries = {
    count: [0, ...poisson(4, 10)],
    terminal: byTerminal(poisson(6, 12)),
    release: [SPREAD, SPREAD, EARLY, LATE, EARLY, LATE][network - 1],
    window: [MIXED, MIXED, MIXED, MIXED, EARLY, LATE][network - 1],
  };
  const unbalanced = {
    count: [0, ...poisson(2, 10)],
    terminal: byTerminal(drawn.map(() => 1 / 12)),
  };
  return {
    capacity: 10,
    terminals: reach.map((share, i) => ({
      id: nameOf(i),
      handlingCost: between(50, 150),
      truckCost: 300 + Math.round(500 * share),
    })),
    visitRule: {
      fixedCost: 50,
      callCost: 100,
      distanceCost: 5,
      distances: places.flatMap((from, i) =>
        places
          .slice(i + 1)
          .map((to) => ({ from: from.id, to: to.id, distance: Math.abs(from.at - to.at) })),
      ),
    },
    deliveries,
    pickups: network === 2 ? { ...deliveries, ...unbalanced } : deliveries,
  };
}

/** One of the paper's instances. The seed draws a large instance's costs, and the first day's freights. */
export function generateConsolidation(
  parameters: z.input<typeof consolidationParameters> = {},
  seed = 1,
): ConsolidationFile {
  const { size, network, category, handling, singleTrip, days } = parse(
    consolidationParameters,
    parameters,
  );
  const { pickups, ...rest } =
    size === "small" ? smallNetwork(network) : largeNetwork(network, seed);
  const file: ConsolidationFile = structuredClone({
    model: "consolidation",
    version: 1,
    days,
    ...rest,
    terminals: rest.terminals.map((terminal) =>
      handling ? terminal : { ...terminal, handlingCost: 0 },
    ),
  });
  // A copy of its own, or YAML would write the pickups as an alias of the deliveries.
  if (!singleTrip) file.pickups = structuredClone(pickups);
  const instance = readConsolidation(file);
  return { ...file, freights: freightsOf(instance, categoryStart(instance, category, seed)) };
}
