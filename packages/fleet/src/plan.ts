import type { FleetCosts } from "./costs.js";
import { deploymentCost, sumOf, type Fleet, type Scenario } from "./fleet.js";
import type { Roster } from "./roster.js";

/** What each of some assets does in a period. With routing it is one route on one day. */
export interface Assignment {
  assets: number;
  kind: "regular" | "spot";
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
  regularAssets: number;
  costs: { regular: number; spot: number; outsourcing: number; deployment: number };
  /** What one regular asset more would add to the cost. */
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
  roster: Roster,
  regular: number,
  scenario: Scenario,
  fleet: Fleet,
): Schedule {
  const { spotClasses } = fleet.terms;
  const unused = spotClasses.map(({ listed }) => [...listed]);
  const taken = new Map<number | undefined, number>();
  const assignments = roster.duties.flatMap(({ assets, items, counts, day, spotClass }) => {
    const trips = items.map((r, k) => {
      const { customer, duration } = scenario.requests[r];
      return { customer: fleet.customers[customer], duration, count: counts[k] };
    });
    const work = { ...(day !== undefined && { day: day + 1 }), trips };
    if (spotClass !== undefined) {
      const spotAssets = unused[spotClass].splice(0, assets);
      return [
        { assets, kind: "spot" as const, ...(spotAssets.length > 0 && { spotAssets }), ...work },
      ];
    }
    // Without charges by trip, it does not matter which duties the regular assets take.
    const own = Math.min(assets, regular - (taken.get(day) ?? 0));
    taken.set(day, own + (taken.get(day) ?? 0));
    const parts: Assignment[] = [
      { assets: own, kind: "regular", ...work },
      { assets: assets - own, kind: "spot", ...work },
    ];
    return parts.filter((part) => part.assets > 0);
  });
  const { period, probability } = scenario;
  const { assets: assetsUsed, spotAssets } = roster;
  return { period, scenario: scenario.scenario, probability, assetsUsed, spotAssets, assignments };
}

/** The plan for a fleet that has a roster for every scenario. */
export function planFor(known: FleetCosts, regular: number, withSchedules: boolean): FleetPlan {
  const { fleet, needs } = known;
  const { terms, scenarios, periods } = fleet;
  const rosters = known.rosters(regular) ?? [];
  const expected = (valueOf: (roster: Roster, k: number) => number): number =>
    sumOf(rosters, (roster, k) => scenarios[k].probability * valueOf(roster, k));
  const share = (part: number, whole: number): number => (whole > 0 ? part / whole : 0);

  const spotAssets = expected((roster) => roster.spotAssets);
  const costs = {
    regular: terms.regularCost * regular,
    spot: terms.spotCost * spotAssets,
    outsourcing: expected((roster) => roster.outsourcing),
    deployment: expected((roster) => deploymentCost(terms, roster.assets)),
  };
  const total = known.costAt(regular);
  const oneFewer = known.costAt(regular - 1) - total;
  const chances = new Map<number, number>();
  needs.forEach(({ assets }, k) => {
    chances.set(assets, (chances.get(assets) ?? 0) + scenarios[k].probability / periods);
  });
  return {
    regularAssets: regular,
    costs,
    oneMore: known.costAt(regular + 1) - total,
    oneFewer: Number.isFinite(oneFewer) ? oneFewer : null,
    spotShare: share(
      spotAssets,
      expected((roster) => roster.assets),
    ),
    spotCostShare: share(costs.spot + costs.outsourcing, total),
    assetsNeeded: [...chances]
      .sort(([a], [b]) => a - b)
      .map(([assets, probability]) => ({ assets, probability })),
    unprovenShare: expected((_, k) => Number(needs[k].fewest < needs[k].assets)) / periods,
    ...(withSchedules && {
      schedules: rosters.map((roster, k) => scheduleOf(roster, regular, scenarios[k], fleet)),
    }),
  };
}
