import { createStream } from "@haulwise/scenarios";
import type { Stream } from "@haulwise/scenarios";
import { parse } from "@haulwise/schema";
import * as z from "zod";
import { refuseHuge, type Size } from "./reading/limits.js";
import type { ProcurementFile } from "./reading/schema.js";

const size = (most: number, usual: number, meaning: string): z.ZodDefault<z.ZodInt> =>
  z.int().min(1).max(most).default(usual).describe(meaning);

/** The parameters of `generateProcurement`, with their defaults. */
export const procurementParameters = z.strictObject({
  suppliers: size(100, 1, "Suppliers. Each has a lane to every customer."),
  customers: size(1000, 4, "Customers."),
  stages: size(100, 3, "Stages: the horizon."),
  periodsPerStage: size(100, 6, "Periods in a stage."),
  outcomes: size(1000, 10, "Equally likely outcomes of each stage."),
  deviation: z
    .number()
    .min(0)
    .max(1)
    .default(0.3)
    .describe("Each supply and demand is uniform within this fraction of its mean."),
  bidsPerLane: z.int().min(0).max(100).default(9).describe("Bids on each lane."),
  maxTransitTime: size(100, 4, "The longest lane, in periods."),
});

type Settings = z.output<typeof procurementParameters> & { seed: number };

/** Larger commitments earn larger discounts, as in the published instances. */
const TIERS = [
  { minCapacity: 75, maxCapacity: 150, shareOfSpot: 0.8 },
  { minCapacity: 151, maxCapacity: 225, shareOfSpot: 0.7 },
  { minCapacity: 226, maxCapacity: 300, shareOfSpot: 0.6 },
];
const INTERVALS = [2, 4, 6];
const BACKLOG_OVER_SPOT = 1.1;
const SUPPLIER_OVERFLOW_COST = 0.05;

const between = (stream: Stream, low: number, high: number): number =>
  low + (high - low) * stream.next();
const wholeUpTo = (stream: Stream, most: number): number => Math.ceil(most * stream.next());
const cents = (price: number): number => Math.round(100 * price) / 100;

type Lane = { from: string; to: string; transitTime: number; spotRate: number };

function bidsOn(lane: Lane, settings: Settings): NonNullable<ProcurementFile["bids"]> {
  const { from, to, spotRate, transitTime } = lane;
  const stream = createStream(settings.seed, "bids", from, to);
  const lastDeparture = settings.stages * settings.periodsPerStage - transitTime;
  const bids = Array.from({ length: settings.bidsPerLane }, (_, index) => {
    const { shareOfSpot, ...capacities } = TIERS[index % TIERS.length];
    // The interval shifts each round, so that any three bids in a row differ in both ways.
    const every = INTERVALS[(index + Math.floor(index / TIERS.length)) % INTERVALS.length];
    return {
      id: `${from}-${to}-${index + 1}`,
      carrier: `Carrier ${(index % TIERS.length) + 1}`,
      from,
      to,
      rate: cents(spotRate * shareOfSpot),
      ...capacities,
      departures: { first: wholeUpTo(stream, Math.min(every, 3)), every },
    };
  });
  return bids.filter(({ departures }) => departures.first <= lastDeparture);
}

function drawOutcomes(
  suppliers: string[],
  means: Map<string, number>,
  settings: Settings,
): ProcurementFile["uncertainty"] {
  const { periodsPerStage: length, deviation, outcomes } = settings;
  const meanSupply = (length * [...means.values()].reduce((a, b) => a + b)) / suppliers.length;
  const stages = Array.from({ length: settings.stages }, (_, stage) => {
    const stream = createStream(settings.seed, "outcomes", stage);
    const near = (mean: number): number =>
      Math.round(mean * between(stream, 1 - deviation, 1 + deviation));
    const batch = (): number[] => Array.from({ length }, (_, k) => (k ? 0 : near(meanSupply)));
    return Array.from({ length: outcomes }, () => ({
      probability: 1 / outcomes,
      supply: Object.fromEntries(suppliers.map((id) => [id, batch()])),
      demand: Object.fromEntries(
        [...means].map(([id, mean]) => [id, Array.from({ length }, () => near(mean))]),
      ),
    }));
  });
  return { kind: "outcomes", stages };
}

function sizeOf(settings: Settings): Size {
  const { suppliers, customers, outcomes, bidsPerLane } = settings;
  const periods = settings.stages * settings.periodsPerStage;
  const sites = suppliers + customers;
  const aLane = periods + bidsPerLane * Math.ceil(periods / INTERVALS[0]);
  const decisions = periods * sites + suppliers * customers * aLane;
  return { periods, decisions, flows: periods * outcomes * sites };
}

/**
 * A synthetic instance in the manner of the published ones: suppliers produce a batch as each
 * stage opens, customers need freight every period, and bids undercut the spot market.
 * The network depends on the seed, but not on the horizon or the deviation.
 */
export function generateProcurement(
  parameters: z.input<typeof procurementParameters> = {},
  seed = 1,
): ProcurementFile {
  const settings = { ...parse(procurementParameters, parameters), seed };
  refuseHuge(sizeOf(settings));
  const stream = createStream(settings.seed, "network");
  const suppliers = Array.from({ length: settings.suppliers }, (_, i) => `S${i + 1}`);
  const means = new Map<string, number>();
  const lanes: Lane[] = [];
  const customers = Array.from({ length: settings.customers }, (_, j) => {
    const id = `C${j + 1}`;
    const mean = Math.round(between(stream, 150, 400));
    const into = suppliers.map((from) => {
      const transitTime = wholeUpTo(stream, settings.maxTransitTime);
      return {
        from,
        to: id,
        transitTime,
        spotRate: cents(transitTime * between(stream, 1.3, 2.4)),
      };
    });
    means.set(id, mean);
    lanes.push(...into);
    const backlogCost = cents(BACKLOG_OVER_SPOT * Math.max(...into.map((lane) => lane.spotRate)));
    return { id, initialStock: mean, capacity: 2 * mean, backlogCost };
  });
  const share = Math.round([...means.values()].reduce((a, b) => a + b) / suppliers.length);
  return {
    model: "procurement",
    version: 1,
    stages: settings.stages,
    periodsPerStage: settings.periodsPerStage,
    suppliers: suppliers.map((id) => ({
      id,
      initialStock: share,
      capacity: Math.round(1.25 * share),
      overflowCost: SUPPLIER_OVERFLOW_COST,
    })),
    customers,
    lanes,
    bids: lanes.flatMap((lane) => bidsOn(lane, settings)),
    uncertainty: drawOutcomes(suppliers, means, settings),
  };
}
