import type { Findings, Run } from "@haulwise/core";
import { blame, InOut, type Proposal } from "@haulwise/cuts";
import { Search, type Plan, type Setting } from "./search.js";
import { firstNode } from "./two-stage.js";

/** How a search ended, for a program that minimises. */
export interface Ending extends Pick<Findings, "stopped" | "reason"> {
  best: (Plan & { cost: number }) | null;
  bound: number | null;
}

type Verdict = Pick<Ending, "stopped" | "reason">;

/** How far from the best point towards the master's the next cut is made. */
const STEP = { first: 0.3, least: 0.1, growth: 1.3, shrinkage: 0.8 };
// The relaxation only prepares the search for whole plans, so it need not be finished.
const RELAXED_GAP = 1e-3;
/** LP solves in the master's tree between two passes; they grow while no whole plan leads. */
const TREE_SOLVES = { first: 200, growth: 1.3, most: 20_000 };
// A tree with more leaves than this lacks the cutting planes of a MILP solver.
const MOST_LEAVES = 20_000;

function verdictOn(proposal: Proposal, { setting }: Search): Verdict {
  if (proposal.status !== "infeasible") return { stopped: "unbounded" };
  const origin = proposal.why && blame(proposal.why, firstNode(setting.program).name).origin;
  const reason = origin
    ? `No plan is feasible at ${origin}.`
    : "No whole-numbered plan is feasible in every outcome.";
  return { stopped: "infeasible", reason };
}

/** The L-shaped method with all integers relaxed. Null when it has done what it can. */
async function solveRelaxation(search: Search, start?: Plan): Promise<Verdict | null> {
  const { master, setting } = search;
  const isLinear = !master.hasIntegers && !setting.recourse.hasIntegers;
  const gap = isLinear ? search.gap : master.hasIntegers ? RELAXED_GAP : 0;
  const inOut = new InOut();
  let centre: Plan | null = null;
  let [least, step, nextDive] = [Infinity, STEP.first, 1];
  if (start) {
    least = (await search.visit(start, true)).cost;
    if (least < Infinity) centre = start;
  }
  let [learned, round] = [true, 0];
  for (;;) {
    const target = master.relaxed();
    if (target.status !== "optimal") return verdictOn(target, search);
    if (search.ended || search.isNear(least, gap)) return null;
    const direct: boolean = !setting.stabilise || !centre || !learned || step >= 1;
    inOut.centre = centre;
    const plan = direct ? target : inOut.toward(target, step);
    const { cost, cut } = await search.visit(
      plan,
      !master.hasIntegers || (direct && target.integral),
    );
    if (direct && !cut && !search.ended) {
      if (target.proven) return null;
      if (!master.stage.widen()) return { stopped: "unbounded" };
    }
    step = Math.min(1, Math.max(STEP.least, step * (cost < least ? STEP.growth : STEP.shrinkage)));
    if (cost < least) [centre, least] = [plan, cost];
    learned = cut;
    // Now and then a whole plan, so that a search that is stopped early has one.
    if (master.hasIntegers && centre && ++round >= nextDive && !search.ended) {
      nextDive = 4 * round;
      const whole = master.dive();
      if (whole.status === "optimal") await search.visit(whole, true);
      master.restart();
    }
  }
}

/** Branch and cut: the lowest leaf gives the next cuts, and a dive from it the next plan. */
async function solveWhole(search: Search): Promise<Verdict | null> {
  const { master, run } = search;
  for (let solves = TREE_SOLVES.first; !search.ended;) {
    const crowded = master.leafCount > MOST_LEAVES;
    const lowest = crowded ? master.optimum(0, run.secondsLeft / 2) : master.tighten(solves);
    if (lowest.status !== "optimal") return verdictOn(lowest, search);
    if (search.ended) break;
    const { cut } = await search.visit(lowest, lowest.integral);
    if (cut || search.ended) continue;
    if (!lowest.proven && !master.stage.widen()) return { stopped: "unbounded" };
    if (lowest.integral && lowest.proven && search.isNear(lowest.value, search.gap / 100 + 1e-9))
      break;
    solves = Math.min(TREE_SOLVES.most, solves * TREE_SOLVES.growth);
    const whole = master.dive();
    if (whole.status === "optimal") await search.visit(whole, true);
  }
  return null;
}

/** Solves the problem of the scenarios that are loaded, perhaps from a plan known to be good. */
export async function lShaped(
  setting: Setting,
  run: Run,
  gap: number,
  start?: Plan,
): Promise<Ending> {
  const search = new Search(setting, run, gap);
  try {
    const hasIntegers = search.master.hasIntegers || setting.recourse.hasIntegers;
    const verdict =
      (await solveRelaxation(search, start)) ?? (hasIntegers ? await solveWhole(search) : null);
    const { stopped, reason } = verdict ?? { stopped: search.ended ?? "stalled" };
    if (stopped === "unbounded" || (stopped === "infeasible" && !search.best)) {
      return { stopped, reason, best: null, bound: null };
    }
    // Cuts cannot rule out a plan that was priced, but for rounding.
    return { stopped: verdict ? "stalled" : stopped, best: search.best, bound: search.bound };
  } finally {
    search.dispose();
  }
}
