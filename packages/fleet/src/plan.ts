import { sumOf } from "@haulwise/core";
import type { FleetCosts } from "./costs.js";
import { deploymentCost, spotCostOf, type Fleet, type Scenario } from "./fleet.js";
import type { Roster } from "./roster.js";

/** What each of some assets does in a period. With routing it is one route on one day. */
export interface Assignment {
  assets: number;
  /** Assets that are owned count as regular. */
  kind: "regular" | "spot";
  /** Where the file names types. */
  assetType?: string;
  /** With routing, counted from 1. */
  day?: number;
  /** Where spot assets have prices of their own: their places in the lists, counted from 1. */
  spotAssets?: number[];
  /** With routing, in the order of the visits. */
  trips: { customer: string; duration: number; count: number }[];
}

/** How one scenario of one period is served. Both are counted from 1. */
export interface Schedule {
  period: number;
  scenario: number;
  probability: number;
  assetsUsed: number;
  spotAssets: number;
  assignments: Assignment[];
}

/** The fleet to lease, and what follows from it. Costs are expected totals over all periods. */
export interface FleetPlan {
  /** Of all types and leases. */
  regularAssets: number;
  /** Where the file names types or leases: how many of each lease to take, and their cost in all. */
  leases?: {
    id: string;
    assetType: string;
    from: number;
    to: number;
    assets: number;
    cost: number;
  }[];
  /** There too: each type's leases added up, and its mean assets at work and on spot hire in a period. */
  assetTypes?: { id: string; regularAssets: number; meanWorking: number; meanSpot: number }[];
  /** With several types: the cost if each had its own customers and were sized alone, and the saving. */
  eachTypeAlone?: { objective: number; saving: number };
  /** Where a given fleet is too small: the spot assets hired beyond those on offer. */
  shortfalls?: { period: number; scenario: number; assets: number }[];
  costs: { regular: number; spot: number; outsourcing: number; deployment: number };
  /** What one regular asset more would add to the cost; of several types, the one that adds least. */
  oneMore: number;
  /** The same for one fewer; null if there is none to give up, or spot assets would run out. */
  oneFewer: number | null;
  /** Spot assets as a share of all the assets that work. */
  spotShare: number;
  /** Spot hire and charges by trip as a share of the cost. */
  spotCostShare: number;
  /** The chance that a period taken at random needs each number of assets, ascending. */
  assetsNeeded: { assets: number; probability: number }[];
  /** The chance of a period whose number above is that of a schedule not proven the smallest. */
  unprovenShare: number;
  schedules?: Schedule[];
}

/** A roster in the user's terms. */
export function scheduleOf(
  roster: Pick<Roster, "assets" | "spotAssets" | "duties">,
  ownByType: readonly number[],
  scenario: Scenario,
  fleet: Fleet,
): Schedule {
  const { spotClasses } = fleet.terms;
  const unused = spotClasses.map(({ listed }) => [...listed]);
  const taken = new Map<string, number>();
  const assignments = roster.duties.flatMap(
    ({ assets, items, counts, day, spotClass, type = 0 }) => {
      const trips = items.map((r, k) => {
        const { customer, duration } = scenario.requests[r];
        return { customer: fleet.customers[customer], duration, count: counts[k] };
      });
      const work = {
        ...(fleet.mix && { assetType: fleet.mix.types[type].id }),
        ...(day !== undefined && { day: day + 1 }),
        trips,
      };
      if (spotClass !== undefined) {
        const spotAssets = unused[spotClass].splice(0, assets);
        return [
          { assets, kind: "spot" as const, ...(spotAssets.length > 0 && { spotAssets }), ...work },
        ];
      }
      // Without charges by trip, it does not matter which duties the regular assets take.
      const own = Math.min(assets, ownByType[type] - (taken.get(`${type} ${day}`) ?? 0));
      taken.set(`${type} ${day}`, own + (taken.get(`${type} ${day}`) ?? 0));
      const parts: Assignment[] = [
        { assets: own, kind: "regular", ...work },
        { assets: assets - own, kind: "spot", ...work },
      ];
      return parts.filter((part) => part.assets > 0);
    },
  );
  const { period, probability } = scenario;
  const { assets: assetsUsed, spotAssets } = roster;
  return { period, scenario: scenario.scenario, probability, assetsUsed, spotAssets, assignments };
}

export function share(part: number, total: number): number {
  return total > 0 ? part / total : 0;
}

/** The distribution of the assets that each scenario takes. */
export function needsOf(
  { scenarios, periods }: Fleet,
  needed: readonly number[],
): FleetPlan["assetsNeeded"] {
  const chances = new Map<number, number>();
  needed.forEach((assets, k) => {
    chances.set(assets, (chances.get(assets) ?? 0) + scenarios[k].probability / periods);
  });
  return [...chances]
    .sort(([a], [b]) => a - b)
    .map(([assets, probability]) => ({ assets, probability }));
}

/** From the spot assets that each scenario hires beyond its limits. */
export function shortfallsOf(
  { scenarios }: Fleet,
  beyond: readonly number[],
): Pick<FleetPlan, "shortfalls"> {
  const shortfalls = scenarios
    .map(({ period, scenario }, k) => ({ period, scenario, assets: beyond[k] }))
    .filter(({ assets }) => assets > 0);
  return shortfalls.length > 0 ? { shortfalls } : {};
}

/** The plan for a fleet that has a roster for every scenario. */
export function planFor(known: FleetCosts, regular: number): FleetPlan {
  const { fleet, needs } = known;
  const { terms, scenarios, periods } = fleet;
  const rosters = known.rosters(regular) ?? [];
  const expected = (valueOf: (roster: Roster, k: number) => number): number =>
    sumOf(rosters, (roster, k) => scenarios[k].probability * valueOf(roster, k));

  const spotAssets = expected((roster) => roster.spotAssets);
  const costs = {
    regular: terms.regularCost * regular,
    spot: expected((roster, k) => spotCostOf(scenarios[k], terms) * roster.spotAssets),
    outsourcing: expected((roster) => roster.outsourcing),
    deployment: expected((roster) => deploymentCost(terms, roster.assets)),
  };
  const total = known.costAt(regular);
  const oneFewer = known.costAt(regular - 1) - total;
  const working = expected((roster) => roster.assets);
  const id = fleet.mix?.types[0].id;
  return {
    regularAssets: regular,
    ...(id !== undefined && {
      leases: [{ id, assetType: id, from: 1, to: periods, assets: regular, cost: costs.regular }],
      assetTypes: [
        {
          id,
          regularAssets: regular,
          meanWorking: working / periods,
          meanSpot: spotAssets / periods,
        },
      ],
    }),
    costs,
    oneMore: known.costAt(regular + 1) - total,
    oneFewer: Number.isFinite(oneFewer) ? oneFewer : null,
    spotShare: share(spotAssets, working),
    spotCostShare: share(costs.spot + costs.outsourcing, total),
    assetsNeeded: needsOf(
      fleet,
      needs.map(({ assets }) => assets),
    ),
    unprovenShare: expected((_, k) => Number(needs[k].fewest < needs[k].assets)) / periods,
  };
}
