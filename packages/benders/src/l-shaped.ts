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
const RELAXED_GAP = 3e-4;
/** LP solves in the master's tree between two passes: about a pass's work, and more if it teaches nothing. */
const TREE_SOLVES = { least: 50, growth: 1.3, most: 5000, betweenBreaths: 25 };
// A tree with more leaves than this lacks the cutting planes of a MILP solver.
const MOST_LEAVES = 20_000;

// A whole plan this near the bound is the master's optimum.
const SOLVED = 1e-8;
const POLISH = { passes: 6, step: 0.5 };
/** Passes between two dives; they grow while dives find nothing better. */
const DIVE_WAIT = { first: 2, growth: 1.5 };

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
    const direct: boolean = !setting.stabilize || !centre || !learned || step >= 1;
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
      const whole = search.dive();
      if (whole) await search.visit(whole, true);
      master.restart();
    }
  }
}

/** Raises the bound by branching, for about this many LP solves or until a whole plan leads. */
async function lowestLeaf(search: Search, solves: number): Promise<Proposal> {
  const { master, run } = search;
  if (master.leafCount > MOST_LEAVES) return master.optimum(run.secondsLeft / 2, 0);
  for (let left = solves; ;) {
    const lowest = master.tighten(TREE_SOLVES.betweenBreaths);
    await run.breathe();
    left -= TREE_SOLVES.betweenBreaths;
    const isOpen = lowest.status === "optimal" && lowest.proven && !lowest.integral;
    if (!isOpen || left <= 0 || search.ended) return lowest;
  }
}

/** Looks for a better plan: dives to whole numbers, then holds them and improves the rest. */
async function explore(search: Search): Promise<void> {
  const found = search.dive();
  if (!found) return;
  let best: Plan = found;
  let least = (await search.visit(found, true)).cost;
  const inOut = new InOut();
  for (let pass = 0; pass < POLISH.passes && least < Infinity && !search.ended; pass++) {
    const target = search.withIntegersOf(found);
    if (!target || !search.promises(target.value)) return;
    inOut.centre = best;
    const plan = inOut.toward(target, POLISH.step);
    const { cost, cut } = await search.visit(plan, true);
    if (cost < least) [best, least] = [plan, cost];
    else if (!cut) return;
  }
}

/** Branch and cut: the lowest leaf gives the next cuts, and a dive from it the next plan. */
async function solveWhole(search: Search): Promise<Verdict | null> {
  const { master } = search;
  const { scenarios } = search.setting.statistics;
  let [solves, wait, nextDive] = [
    Math.min(Math.max(TREE_SOLVES.least, scenarios / 2), TREE_SOLVES.most),
    DIVE_WAIT.first,
    0,
  ];
  for (let round = 0; !search.ended; round++) {
    const lowest = await lowestLeaf(search, solves);
    if (lowest.status !== "optimal") return verdictOn(lowest, search);
    if (search.ended) break;
    const { cut } = await search.visit(lowest, lowest.integral);
    if (search.ended) break;
    if (!cut) {
      if (!lowest.proven && !master.stage.widen()) return { stopped: "unbounded" };
      if (lowest.integral && lowest.proven && search.isNear(lowest.value, SOLVED)) break;
      solves = Math.min(TREE_SOLVES.most, solves * TREE_SOLVES.growth);
    } else if (lowest.integral || round < nextDive) continue;
    const before = search.best;
    await explore(search);
    wait = search.best === before ? DIVE_WAIT.growth * wait : DIVE_WAIT.first;
    nextDive = round + wait;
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
