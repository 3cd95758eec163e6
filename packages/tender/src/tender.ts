import { sum, sumOf } from "@haulwise/core";
import type { AwardRule } from "@haulwise/freight";

/** `locked` must win, and `barred` must not. */
export type Hold = "locked" | "barred";

/** A lane, with its defaults filled in. Quantities are loads a period. */
export interface Lane {
  id: string;
  from: string;
  to: string;
  forecast: number;
  /** A position in `carriers`. */
  incumbent?: number;
  tags: string[];
}

/** A fraction off every load's rate, for a carrier that is awarded this many loads. */
export interface Discount {
  loads: number;
  fraction: number;
}

/** A carrier, with its defaults filled in. */
export interface Carrier {
  id: string;
  fixedCost: number;
  /** Infinity where it has none. */
  capacity: number;
  sensitivity: number;
  surge: number;
  commitment?: { loads: number; shortfallCost: number };
  /** In rising order of loads and of fraction. */
  discounts: Discount[];
  /** @internal A discount that a search has settled on: the award must earn it. */
  granted?: Discount;
  hold?: Hold;
  tags: string[];
}

/** A bid, with its defaults filled in. `lane` and `carrier` are positions. */
export interface Bid {
  id: string;
  carrier: number;
  lane: number;
  /** For a load, with any surcharge. */
  rate: number;
  /** Infinity where it has none. */
  capacity: number;
  acceptance: number;
  /** The range of its share, if it wins. */
  leastShare: number;
  mostShare: number;
  package?: string;
  hold?: Hold;
}

/** One way that a period may turn out. The lists go by lane. */
export interface Outcome {
  probability: number;
  volumes: number[];
  spotRates: number[];
}

/** The problem that every method solves, as plain data. */
export interface Tender {
  periods: number;
  lanes: Lane[];
  carriers: Carrier[];
  bids: Bid[];
  rules: AwardRule[];
  outcomes: Outcome[];
}

/** Each winner's share of its lane, by the bid's position. */
export type Award = ReadonlyMap<number, number>;

/** What a winning bid hauls in one outcome: from `least` × share to the lesser of `most` × share and `ceiling`. */
export interface HaulRange {
  /** The fraction of its tenders that it accepts. */
  accepted: number;
  least: number;
  most: number;
  ceiling: number;
}

export function haulRange({ lanes, carriers }: Tender, bid: Bid, outcome: Outcome): HaulRange {
  const { sensitivity, surge } = carriers[bid.carrier];
  const { forecast } = lanes[bid.lane];
  const volume = outcome.volumes[bid.lane];
  const premium = Math.max(0, outcome.spotRates[bid.lane] / bid.rate - 1);
  const accepted = bid.acceptance * Math.max(0, 1 - sensitivity * premium);
  return {
    accepted,
    least: accepted * Math.min(volume, forecast),
    most: accepted * (1 + surge) * Math.max(volume, forecast),
    ceiling: accepted * Math.min(volume, bid.capacity),
  };
}

/** The positions of the bids on each lane, or of each carrier. */
export function bidsBy(tender: Tender, key: "lane" | "carrier"): number[][] {
  const groups = tender[`${key}s`].map((): number[] => []);
  tender.bids.forEach((bid, b) => groups[bid[key]].push(b));
  return groups;
}

/** The positions of each package's bids. */
export function packagesOf({ bids }: Tender): Map<string, number[]> {
  const packages = new Map<string, number[]>();
  bids.forEach(({ package: name }, b) => {
    if (name !== undefined) packages.set(name, [...(packages.get(name) ?? []), b]);
  });
  return packages;
}

export function canWin(tender: Tender, bid: Bid): boolean {
  const barred = bid.hold === "barred" || tender.carriers[bid.carrier].hold === "barred";
  return !barred && bid.leastShare <= bid.mostShare;
}

/** What a period costs on the spot market alone. */
export function marketCost({ volumes, spotRates }: Outcome): number {
  return sumOf(volumes, (volume, lane) => volume * spotRates[lane]);
}

/** Each lane's mean spot rate. */
export function meanSpotRates({ lanes, outcomes }: Tender): number[] {
  return lanes.map((_, lane) => sumOf(outcomes, (o) => o.probability * o.spotRates[lane]));
}

/** The same tender with only these bids, less any whose package is then incomplete. */
export function withBids(
  tender: Tender,
  keep: (bid: number) => boolean,
): { tender: Tender; origins: number[] } {
  const broken = new Set(tender.bids.filter((_, b) => !keep(b)).map((bid) => bid.package));
  broken.delete(undefined);
  const origins = [...tender.bids.keys()].filter(
    (b) => tender.bids[b].hold === "locked" || (keep(b) && !broken.has(tender.bids[b].package)),
  );
  const positions = new Map(origins.map((origin, b) => [origin, b]));
  const rules = tender.rules.map((rule) => ({
    ...rule,
    limits: rule.limits.map((limit) => ({
      ...limit,
      bids: limit.bids.flatMap((b) => positions.get(b) ?? []),
    })),
  }));
  // A locked bid that cannot be kept stays, unable to win, so that the narrower tender is infeasible.
  const bids = origins.map((b) =>
    keep(b) && !broken.has(tender.bids[b].package)
      ? tender.bids[b]
      : { ...tender.bids[b], leastShare: 1, mostShare: 0 },
  );
  return { tender: { ...tender, bids, rules }, origins };
}

/** Each lane's part of the forecast's cost on the market. An idle lane still counts for a little. */
export function laneWeights(tender: Tender): number[] {
  const spends = meanSpotRates(tender).map((rate, lane) => rate * tender.lanes[lane].forecast);
  const total = sum(spends) || 1;
  return spends.map((spend) => Math.max(spend / total, 1e-3 / spends.length));
}

/** The part of an instance that a solve needs, which can go to a worker. */
export function problemOf({ periods, lanes, carriers, bids, rules, outcomes }: Tender): Tender {
  return { periods, lanes, carriers, bids, rules, outcomes };
}
