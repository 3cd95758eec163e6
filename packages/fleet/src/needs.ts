import type { Run } from "@haulwise/core";
import { EFFORT_GROWTH, type SubproblemPool } from "./subproblems.js";
import type { Fleet, Need, OneType } from "./fleet.js";
import { newsvendorCost, newsvendorFleet } from "./newsvendor.js";
import { packApart } from "./packing.js";
import { estimateNeed, type QuickRule } from "./service.js";

/** When the rounds of a method may end. */
export interface Goal {
  gap: number;
  /** The rounds that are left. */
  rounds: number;
  /** Solve even the subproblems that cannot change the fleet or its cost. */
  proveAll: boolean;
}

/** So few scenarios all get a first round: it costs nothing, and shows what each one needs. */
const FEW_SCENARIOS = 50;
/** A stopped run still packs for this long, and then gives each request assets of its own. */
const GRACE_SECONDS = 0.5;
/** A report sorts every scenario, on the one thread that all the others wait for. */
const REPORTS = { fewestAnswers: 200, shareOfScenarios: 0.05 };

/** A schedule and a bound for every scenario, at once, by one rule or by the better of the two. */
export async function estimateNeeds(
  { terms, scenarios }: Fleet,
  pool: SubproblemPool,
  run: Run,
  method?: QuickRule,
): Promise<Need[]> {
  const needs = new Array<Need>(scenarios.length);
  const tasks = scenarios.map(({ requests }) => ({ requests, method }));
  await pool.solve("estimate", tasks, 1, (k, need) => (needs[k] = need));
  const lateAt = run.seconds + GRACE_SECONDS;
  for (const [k, task] of tasks.entries()) {
    needs[k] ??=
      terms.routing || run.seconds < lateAt
        ? await estimateNeed(task, terms)
        : packApart(task.requests, terms.periodLength);
  }
  return needs;
}

/**
 * Narrows `needs` in rounds of growing effort, and adds those that it worked on to `searched`.
 * The best fleet is no smaller than the best for the lower bounds. So a scenario that fits in one
 * asset fewer than that hires nothing, with that fleet or its neighbours, and needs no proof, unless the
 * fleet of a `rival` is smaller still.
 */
export async function narrowNeeds(
  fleet: OneType,
  needs: Need[],
  { goal, searched, rival = Infinity }: { goal: Goal; searched: Set<number>; rival?: number },
  pool: SubproblemPool,
  run: Run,
): Promise<void> {
  const { terms, scenarios } = fleet;
  const lows = (): number[] => needs.map(({ fewest }) => fewest);
  const allMatter = goal.proveAll || terms.deploymentCosts.some(Boolean);
  const progress = (): { objective: number; bound: number; gap: number } => {
    const objective = newsvendorCost(
      fleet,
      needs.map(({ assets }) => assets),
    );
    const bound = newsvendorCost(fleet, lows());
    return { objective, bound, gap: objective > 0 ? (objective - bound) / objective : 0 };
  };
  // With charges by trip, the newsvendor's cost is only a bound.
  const isFullCost = terms.spotClasses.length === 0;
  const answersAReport = Math.max(
    REPORTS.fewestAnswers,
    Math.ceil(REPORTS.shareOfScenarios * scenarios.length),
  );
  let answers = 0;

  for (let effort = 1; goal.rounds > 0 && !run.stopped; effort *= EFFORT_GROWTH) {
    if (
      isFullCost &&
      goal.gap > 0 &&
      !goal.proveAll &&
      fleet.fixed === undefined &&
      progress().gap <= goal.gap
    )
      break;
    const skipNone = allMatter || (effort === 1 && scenarios.length <= FEW_SCENARIOS);
    const smallest = Math.min(rival, newsvendorFleet(fleet, lows()) - 1);
    const enough = (k: number): number => (skipNone ? 0 : smallest + (scenarios[k].owned ?? 0));
    const open = [...needs.keys()].filter(
      (k) => !needs[k].final && needs[k].assets > Math.max(needs[k].fewest, enough(k)),
    );
    if (open.length === 0) break;
    goal.rounds--;
    const tasks = open.map((k) => ({ scenario: scenarios[k], enough: enough(k) }));
    // A round starts its searches afresh, which a last scenario with none to starve is spared.
    const toTheEnd = open.length === 1 && goal.gap === 0 && goal.rounds === Infinity;
    await pool.solve("needs", tasks, toTheEnd ? Infinity : effort, (position, found) => {
      const k = open[position];
      const better = found.assets < needs[k].assets ? found : needs[k];
      needs[k] = { ...better, fewest: Math.max(found.fewest, needs[k].fewest), final: found.final };
      searched.add(k);
      if (answers++ % answersAReport > 0) return;
      const { bound, ...rest } = progress();
      run.report({ phase: "packing", iteration: answers, bound, ...(isFullCost && rest) });
    });
  }
}
