import { Run, sumOf } from "@haulwise/core";
import { createSolver } from "@haulwise/lp";
import type { Fleet, Mix } from "../fleet.js";
import type { FleetOptions, Sizing } from "../options.js";
import { packApart } from "../packing.js";
import type { FleetPlan } from "../plan.js";
import { rulesOfThumb, type Rule } from "../rules.js";
import type { SubproblemPool } from "../subproblems.js";
import { fleetsAlone } from "./alone.js";
import { MixedCosts, type Leased } from "./costs.js";
import type { Packing } from "./market.js";
import { mixedPlan, mixedSchedule } from "./plan.js";
import { FleetSearch, type Range } from "./search.js";
import { Trips } from "./trips.js";

/** Sizes a fleet of one type. */
type SizeOne = (
  fleet: Fleet,
  options: FleetOptions,
  run: Run,
) => Promise<{ objective: number; plan: FleetPlan }>;

/** Each type alone is sized this closely, so that the saving over it is not the search's own slack. */
const GAP_ALONE = 1e-4;

/** A first packing of every scenario, with each trip on the type that it has when they work apart. */
function packEachAlone(costs: MixedCosts, alone: readonly { fleet: Fleet }[]): void {
  costs.fleet.scenarios.forEach(({ requests }, k) => {
    const packing: Packing = { counts: [], duties: [] };
    const positions = new Map(requests.map((request, r) => [request, r]));
    alone.forEach(({ fleet: { scenarios, terms } }, type) => {
      const own = scenarios[k].requests;
      const { assets, duties } = packApart(own, terms.periodLength);
      packing.counts.push(assets);
      for (const duty of duties)
        packing.duties.push({
          ...duty,
          type,
          items: duty.items.map((r) => positions.get(own[r])!),
        });
    });
    costs.add(k, packing);
  });
}

/** Where even the largest fleet allowed leaves a scenario short of spot assets, lifts its limits. */
async function makeFeasible(
  costs: MixedCosts,
  { high }: Range,
  pool: SubproblemPool,
): Promise<void> {
  const short = (): number[] =>
    costs.markets(high).flatMap((market, k) => (costs.packing(k, market).packing ? [] : k));
  const markets = costs.markets(high);
  for (const k of short()) {
    const trips = new Trips(costs.fleet.scenarios[k].requests, costs.mix);
    const plan = trips.inMarket(markets[k]).complete!([]);
    if (plan) costs.add(k, trips.packingOf(plan));
  }
  for (const effort of [1, 16]) if (short().length > 0) await costs.sweep(high, true, effort, pool);
  for (const k of short()) costs.liftLimits(k);
}

/** Sizes a fleet of several types, or of leases that start and end. */
export async function sizeMixed(
  fleet: Fleet,
  mix: Mix,
  fixed: readonly (number | undefined)[],
  {
    options,
    pool,
    run,
    sizeOne,
  }: { options: FleetOptions; pool: SubproblemPool; run: Run; sizeOne: SizeOne },
): Promise<Sizing> {
  const goal = { gap: options.gap ?? 0, rounds: options.iterations ?? Infinity, proveAll: false };
  const solver = await createSolver(options.solver);
  const costs = new MixedCosts(fleet, mix, solver);
  const high = costs.largest().map((top, l) => fixed[l] ?? top);
  const range = { low: high.map((_, l) => fixed[l] ?? 0), high };
  const within = (leased: Leased): Leased =>
    leased.map((n, l) => Math.min(range.high[l], Math.max(range.low[l], n)));
  const alone = fleetsAlone(fleet, mix);
  let search: FleetSearch | undefined;
  try {
    packEachAlone(costs, alone);
    const apart = new Run({ ...run.share("sideStep"), onProgress: undefined });
    const sized = [];
    for (const one of alone) {
      // With one type, what a planner would do alone is to take whole-horizon leases only.
      const mix = alone.length > 1 ? one.fleet.mix : undefined;
      sized.push(
        await sizeOne({ ...one.fleet, mix }, { solver, gap: GAP_ALONE, workers: 1 }, apart),
      );
    }
    const separate = mix.leases.map(() => 0);
    sized.forEach(({ plan }, k) =>
      alone[k].leases.forEach(
        (l, at) => (separate[l] = plan.leases?.[at]?.assets ?? (at === 0 ? plan.regularAssets : 0)),
      ),
    );
    const eachAlone =
      alone.length > 1 && !apart.stopped && sumOf(sized, ({ objective }) => objective);

    await makeFeasible(costs, range, pool);
    search = new FleetSearch(costs, range, pool, solver);
    search.offer(within(separate), run);
    const main = new Run(run.share("lastStep"));
    await search.search(within(separate), goal, main);
    const limit = main.stopped ?? (goal.rounds <= 0 && "iteration-limit");

    let rival: (Rule<Leased> & { objective: number }) | undefined;
    if (options.rival && !run.stopped) {
      const byType = sized.map(({ plan }, k) => rulesOfThumb(alone[k].fleet, plan.assetsNeeded));
      const rules = [
        alone.length > 1
          ? {
              method: "each-type-alone",
              name: "the fleet that sizing each type alone gives",
              size: separate,
            }
          : { method: "long-leases", name: "leasing for all the periods only", size: separate },
        ...byType[0].map((rule, r) => ({
          ...rule,
          size: mix.leases.map((_, l) => byType[l]?.[r].size ?? 0),
        })),
      ];
      const bounds = rules.map(({ size }) => costs.boundAt(size));
      const rule = rules[bounds.indexOf(Math.min(...bounds))];
      await costs.sweep(rule.size, true, 1, pool);
      search.offer(within(rule.size), run);
      if (!run.stopped) rival = { ...rule, objective: costs.costAt(rule.size) };
    }

    // The plan states what the best asset to add or to give up would cost.
    const neighbours = (step: number): Leased[] =>
      search!.best.leased.flatMap((count, l, all) =>
        count + step >= 0 ? [all.with(l, count + step)] : [],
      );
    for (const step of [1, -1]) {
      const bounds = neighbours(step).map((leased) =>
        run.stopped ? Infinity : costs.boundAt(leased),
      );
      const nearest = neighbours(step)[bounds.indexOf(Math.min(...bounds))];
      if (!nearest || run.stopped) continue;
      await costs.sweep(nearest, true, 1, pool);
      search.offer(within(nearest), run);
    }

    const { leased, cost: objective } = search.best;
    const [oneMore, oneFewer] = [1, -1].map(
      (step) => Math.min(...neighbours(step).map((next) => costs.costAt(next))) - objective,
    );
    const markets = costs.markets(leased);
    const unproven = costs.unproven(leased);
    const plan = mixedPlan(costs, leased, { oneMore, oneFewer, unproven });
    if (eachAlone !== false && fixed.every((count) => count === undefined))
      plan.eachTypeAlone = { objective: eachAlone, saving: eachAlone - objective };
    return {
      ...{ objective, bound: search.bound, plan, limit, searched: fleet.scenarios.length },
      rival: rival && { ...rival, objective: costs.costAt(rival.size) },
      costAt: (counts) => costs.costAt(leased.map((count, l) => counts[l] ?? count)),
      schedule: (k) => mixedSchedule(costs, k, markets[k]),
    };
  } finally {
    search?.dispose();
    costs.dispose();
  }
}
