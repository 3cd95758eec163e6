import { sum, sumOf } from "@haulwise/core";
import { createDistribution, createStream, type Stream } from "@haulwise/scenarios";
import * as z from "zod";
import type { Shipment, TenderDocument } from "./schema.js";

/** The parameters of `generateTender`. */
export const tenderParameters = z.strictObject({
  lanes: z.int().min(1).max(5000).default(40).describe("How many lanes"),
  carriers: z.int().min(2).max(200).default(12).describe("How many carriers"),
  weeks: z.int().min(1).max(520).default(104).describe("Weeks of history"),
  loads: z
    .int()
    .min(1)
    .max(1_000_000)
    .optional()
    .describe("About how many loads they hold; by default 4 a lane a week"),
  log: z
    .boolean()
    .default(true)
    .describe(
      "Give the history as shipments, and leave to them all that they show; else as outcomes",
    ),
  grid: z
    .boolean()
    .default(false)
    .describe("Bids give only a rate, and a workbook shows them as a grid of lanes by carriers"),
});

type Parameters = z.output<typeof tenderParameters>;
type Bid = TenderDocument["bids"][number];

const CITIES =
  "Atlanta Boston Charlotte Chicago Columbus Dallas Denver Detroit Houston Memphis Miami Nashville Newark Omaha Phoenix Portland Reno Savannah Seattle Tulsa".split(
    " ",
  );
const FIRMS =
  "Alder Birch Cedar Dogwood Elm Fir Ginkgo Hazel Ironwood Juniper Kapok Larch Maple Nutmeg Oak Pine Quince Rowan Spruce Teak".split(
    " ",
  );
const FIRST_MONDAY = Date.UTC(2024, 0, 1);
const DAY = 86_400_000;

/** The random choices that the generator makes. */
class Dice {
  constructor(private readonly stream: Stream) {}

  between(low: number, high: number): number {
    return low + (high - low) * this.stream.next();
  }

  chance(probability: number): boolean {
    return this.stream.next() < probability;
  }

  /** A factor whose logarithm is normal, and whose mean is 1. */
  factor(deviation: number): number {
    const normal =
      Math.sqrt(-2 * Math.log(this.stream.next())) * Math.cos(2 * Math.PI * this.stream.next());
    return Math.exp(deviation * normal - deviation ** 2 / 2);
  }

  count(mean: number): number {
    return createDistribution({ kind: "poisson", mean }).quantile(this.stream.next());
  }

  some<Item>(items: readonly Item[], count: number): Item[] {
    const keyed = items.map((item) => ({ item, key: this.stream.next() }));
    return keyed
      .sort((a, b) => a.key - b.key)
      .slice(0, count)
      .map(({ item }) => item);
  }
}

const rounded = (value: number, digits = 2): number => Number(value.toFixed(digits));
const named = (names: string[], k: number): string =>
  names[k % names.length] + (k < names.length ? "" : ` ${Math.floor(k / names.length) + 1}`);

interface Firm {
  id: string;
  acceptance: number;
  sensitivity: number;
}

/** The true market, of which a file shows only a part. */
interface World {
  carriers: Firm[];
  lanes: (Record<"id" | "from" | "to", string> &
    Record<"miles" | "spotRate" | "mean", number> & { bidders: Firm[]; rates: number[] })[];
  history: { spotIndex: number; volumes: number[] }[];
}

/** Carriers that bid low reject more. */
function worldOf(
  dice: Dice,
  { lanes: laneCount, carriers: carrierCount, weeks, loads = 4 * laneCount * weeks }: Parameters,
): World {
  const carriers = Array.from({ length: carrierCount }, (_, c) => {
    const keenness = dice.between(0, 1);
    return {
      id: `${named(FIRMS, c)} Freight`,
      price: 0.99 - 0.15 * keenness,
      acceptance: rounded(0.99 - 0.2 * keenness * dice.between(0.3, 1)),
      sensitivity: rounded(1.3 * keenness * dice.between(0.4, 1)),
    };
  });
  const sizes = Array.from({ length: laneCount }, () => dice.factor(0.9));
  const perSize = loads / weeks / sum(sizes);
  const origins = Math.max(2, Math.round(Math.sqrt(laneCount) / 2));
  const lanes = sizes.map((size, l) => {
    const miles = Math.round(dice.between(150, 1300));
    const spotRate = Math.round(350 + miles * dice.between(1.9, 2.4));
    const bidders = dice.some(
      carriers,
      Math.round(dice.between(0.3, 0.6) * Math.min(carrierCount, 16)) + 1,
    );
    const rates = bidders.map(({ price }) => Math.round(spotRate * price * dice.factor(0.04)));
    const [from, to] = [
      named(CITIES, l % origins),
      named(CITIES, origins + Math.floor(l / origins)),
    ];
    return { id: `L${l + 1}`, from, to, miles, spotRate, mean: size * perSize, bidders, rates };
  });
  // A freight cycle of about two years, with volumes that rise a little when the market tightens.
  const cycle = Array.from(
    { length: weeks },
    (_, week) => Math.exp(0.27 * Math.sin((2 * Math.PI * week) / 90)) * dice.factor(0.07),
  );
  const level = sum(cycle) / weeks;
  const history = cycle.map((raw) => ({
    spotIndex: rounded(raw / level, 3),
    volumes: lanes.map(({ mean }) => dice.count(mean * (raw / level) ** 0.4 * dice.factor(0.2))),
  }));
  return { carriers, lanes, history };
}

/** Each load is offered to its lane's first two bidders, at last year's rates, and then to the market. */
function logOf(dice: Dice, { lanes, history }: World): TenderDocument["shipments"] {
  const shipments = history.flatMap(({ spotIndex, volumes }, week) =>
    lanes.flatMap(({ from, to, spotRate, bidders, rates }, l) =>
      Array.from({ length: volumes[l] }, () => {
        const date = new Date(FIRST_MONDAY + DAY * (7 * week + Math.floor(dice.between(0, 5))))
          .toISOString()
          .slice(0, 10);
        const spot = spotRate * spotIndex;
        const rejectedBy: string[] = [];
        const row = (how: {
          carrier: string;
          rate: number;
          status: "contract" | "spot";
        }): Shipment => ({
          date,
          from,
          to,
          ...how,
          ...(rejectedBy.length > 0 && { rejectedBy }),
        });
        for (const [k, { id, acceptance, sensitivity }] of bidders.slice(0, 2).entries()) {
          const rate = Math.round(1.02 * rates[k]);
          if (dice.chance(acceptance * (1 - sensitivity * Math.max(0, spot / rate - 1))))
            return row({ carrier: id, rate, status: "contract" });
          rejectedBy.push(id);
        }
        return row({
          carrier: "Spot broker",
          rate: Math.round(spot * dice.factor(0.05)),
          status: "spot",
        });
      }),
    ),
  );
  return shipments.sort((a, b) => (a.date < b.date ? -1 : Number(a.date > b.date)));
}

/** A synthetic tender, with a log of shipments or with listed outcomes. The same seed gives the same one. */
export function generateTender(
  given: z.input<typeof tenderParameters> = {},
  seed = 1,
): TenderDocument {
  const parameters = tenderParameters.parse(given);
  const { log, grid, weeks } = parameters;
  const dice = new Dice(createStream(seed, "tender"));
  const world = worldOf(dice, parameters);
  const volume = sumOf(world.lanes, ({ mean }) => mean);
  const spend = 52 * sumOf(world.lanes, ({ mean, spotRate }) => mean * spotRate);
  const most = Math.max(2, Math.ceil(0.6 * world.carriers.length));
  const bids = world.lanes.flatMap(({ id: lane, mean, bidders, rates }) =>
    bidders.map(({ id: carrier }, k): Bid => ({
      carrier,
      lane,
      rate: rates[k],
      ...(!grid && { capacity: Math.ceil(mean * dice.between(0.5, 1.8)) }),
    })),
  );
  const carriers = world.carriers.map(({ id, acceptance, sensitivity }, c) => {
    const capacity = Math.ceil((volume / most) * dice.between(1.2, 2.4));
    const own = bids.filter(({ carrier }) => carrier === id);
    for (const bid of grid || c % 3 > 0 || own.length < 6 ? [] : dice.some(own, 3)) {
      bids.push({ ...bid, rate: Math.round(0.95 * bid.rate!), package: `${id} round trip` });
    }
    const steps = [
      { loads: Math.ceil(0.5 * capacity), fraction: 0.015 },
      { loads: Math.ceil(0.8 * capacity), fraction: 0.03 },
    ];
    return {
      id,
      fixedCost: Number(((0.01 * spend * dice.between(0.5, 1.5)) / most).toPrecision(2)),
      capacity,
      ...(!log && { acceptance, sensitivity }),
      surge: dice.some([0, 0.1, 0.25], 1)[0],
      ...(dice.chance(0.25) && {
        commitment: { loads: Math.ceil(0.3 * capacity), shortfallCost: 300 },
      }),
      ...(dice.chance(0.35) && { discounts: steps }),
      tags: [c % 4 === 3 ? "broker" : "asset"],
    };
  });
  const busy = world.lanes.map(({ mean }) => mean).sort((a, b) => b - a)[
    Math.floor(world.lanes.length / 10)
  ];
  const lanes = world.lanes.map(({ id, from, to, miles, spotRate, mean, bidders }) => ({
    id,
    from,
    to,
    miles,
    ...(!log && { spotRate, incumbent: bidders[0].id }),
    ...(mean >= busy && { tags: ["busy"] }),
  }));
  const outcomes = world.history.map(({ spotIndex, volumes }) => ({
    probability: 1 / weeks,
    volumes: Object.fromEntries(
      lanes.flatMap(({ id }, l) => (volumes[l] > 0 ? [[id, volumes[l]]] : [])),
    ),
    spotIndex,
  }));
  // A handful of lanes or carriers cannot keep rules that suit a real tender.
  const roomy = lanes.length >= 10 && carriers.length >= 6;
  return {
    model: "tender",
    version: 1,
    name: "A synthetic tender",
    currency: "USD",
    periods: 52,
    lanes,
    carriers,
    bids,
    rules: [
      { kind: "carriers", max: most },
      { kind: "carriers-per-lane", max: 3 },
      ...(roomy
        ? ([
            { kind: "carriers-per-lane", min: 2, laneTag: "busy" },
            { kind: "largest-share", max: 0.35 },
            { kind: "incumbents", min: 0.25 },
            { kind: "share", min: 0.7 },
            { kind: "share", max: 0.2, carrierTag: "broker" },
          ] as const)
        : []),
    ],
    ...(log ? { shipments: logOf(dice, world) } : { uncertainty: { kind: "outcomes", outcomes } }),
  };
}
