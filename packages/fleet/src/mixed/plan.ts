import { sum, sumOf } from "@haulwise/core";
import {
  needsOf,
  scheduleOf,
  share,
  shortfallsOf,
  type FleetPlan,
  type Schedule,
} from "../plan.js";
import type { Leased, MixedCosts } from "./costs.js";
import { dot, marketOf, type Market } from "./market.js";

function hiredIn(counts: readonly number[], { own }: Market): number[] {
  return counts.map((count, type) => Math.max(0, count - own[type]));
}

export function mixedSchedule(costs: MixedCosts, k: number, market: Market): Schedule {
  const { counts, duties } = costs.packing(k, market).packing!;
  const roster = { assets: sum(counts), spotAssets: sum(hiredIn(counts, market)), duties };
  return scheduleOf(roster, market.own, costs.fleet.scenarios[k], costs.fleet);
}

/** The plan for a mixed fleet that has a packing for every scenario. */
export function mixedPlan(
  known: MixedCosts,
  leased: Leased,
  { oneMore, oneFewer, unproven }: { oneMore: number; oneFewer: number; unproven: number[] },
): FleetPlan {
  const { fleet, mix } = known;
  const { scenarios, periods, terms } = fleet;
  const markets = known.markets(leased);
  const counts = markets.map((market, k) => known.packing(k, market).packing!.counts);
  const hired = counts.map((used, k) => hiredIn(used, markets[k]));
  const expected = (valueOf: (k: number) => number): number =>
    sumOf(scenarios, ({ probability }, k) => probability * valueOf(k));
  const working = expected((k) => sum(counts[k]));
  const costs = {
    regular: known.leaseCost(leased),
    spot: expected((k) => dot(hired[k], markets[k].spotCost)),
    outsourcing: 0,
    deployment: terms.deploymentCosts[0] * working,
  };
  const beyond = scenarios.map((scenario, k) => {
    const { spotAvailable, spotInAll } = marketOf(mix, scenario, terms);
    const byType = sumOf(hired[k], (count, type) => Math.max(0, count - spotAvailable[type]));
    return Math.max(byType, sum(hired[k]) - spotInAll);
  });
  return {
    regularAssets: sum(leased),
    leases: mix.leases.map(({ id, type, from, to, cost }, l) => ({
      ...{ id, assetType: mix.types[type].id, from, to },
      ...{ assets: leased[l], cost: cost * leased[l] },
    })),
    assetTypes: mix.types.map(({ id }, type) => ({
      id,
      regularAssets: sumOf(mix.leases, (lease, l) => (lease.type === type ? leased[l] : 0)),
      meanWorking: expected((k) => counts[k][type]) / periods,
      meanSpot: expected((k) => hired[k][type]) / periods,
    })),
    costs,
    oneMore,
    oneFewer: Number.isFinite(oneFewer) ? oneFewer : null,
    spotShare: share(
      expected((k) => sum(hired[k])),
      working,
    ),
    spotCostShare: share(costs.spot, costs.regular + costs.spot + costs.deployment),
    assetsNeeded: needsOf(fleet, counts.map(sum)),
    unprovenShare: sumOf(unproven, (k) => scenarios[k].probability) / periods,
    ...shortfallsOf(fleet, beyond),
  };
}
