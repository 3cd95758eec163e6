import { Run, type RunOptions } from "@haulwise/core";
import { countPaths, countStages, type Program } from "@haulwise/multistage";
import {
  choosePaths,
  evaluate,
  meanOf,
  policyTotals,
  programWorld,
  rollingHorizonPolicy,
} from "@haulwise/policies";
import type { EvaluationOptions, Policy } from "@haulwise/policies";
import { parse } from "@haulwise/schema";
import * as z from "zod";
import type { Priced } from "../difference.js";
import { FEWEST_REPORTED_PATHS } from "../rival.js";
import type { Settings } from "../settings.js";
import { decideOnForecast, type FirstDecision } from "./first-decision.js";
import type { Staged } from "./staged.js";

/** Replanning on a forecast, ready to be priced. */
export interface Replanning {
  policy: Policy;
  /** The decision at the first node, where that is not random. */
  first: number[] | null;
  margin: number;
  /** Time ran out before the first decision was the forecast's best, or before any margin was tried. */
  cutShort: boolean;
  dispose(): void;
}

/** In standard deviations, tried in turn for as long as each is better than the last. */
const MARGINS = [0.25, 0.5, 1, 1.5, 2, 3];
/** Likewise for the first decision alone: contracting for less than the forecast often pays. */
const FIRST_MARGINS = { above: [0.25, 0.5, 1, 1.5, 2, 3], below: [-0.25, -0.5, -1] };
/** A forecast only approximates the real problem, so a finer gap buys nothing. */
const FORECAST_GAP = 5e-3;
// Counted in columns solved, and not in seconds, so that a result repeats on any machine.
const PRICING = { columns: 300_000, mostPaths: 300, mostColumnsAPath: 200_000 };
const TUNING = { share: 0.2, fewestPaths: 10 };
/** An exact walk shares each path's early stages, and its last stages are the smallest. */
const WALKED_FOR_ONE_SIMULATED = 4;

function columnsAPath(program: Program, horizon = Infinity): number {
  const { nodes } = program;
  const stages = Math.min(countStages(program), nodes.length);
  const columns = nodes.reduce((sum, node) => sum + node.subproblem.model.columns.length, 0);
  return (columns / nodes.length) * stages * Math.min(horizon, stages / 2);
}

/** How many paths a side question can afford to replan along. */
export function affordablePaths(program: Program, horizon?: number): number {
  const paths = Math.floor(PRICING.columns / columnsAPath(program, horizon));
  return Math.max(FEWEST_REPORTED_PATHS, Math.min(PRICING.mostPaths, paths));
}

/** Whether planning even the fewest paths as wholes would take minutes. */
export function isTooLargeToReplan(program: Program, horizon?: number): boolean {
  return columnsAPath(program, horizon) > PRICING.mostColumnsAPath;
}

/** A policy's price on some paths or, if `exact` and the tree is small, on all of them. */
export async function priceOn(
  program: Program,
  policy: Policy,
  { exact, ...options }: EvaluationOptions & { simulations: number; exact: boolean },
): Promise<Priced> {
  const world = programWorld(program);
  const simulations = WALKED_FOR_ONE_SIMULATED * options.simulations;
  if (exact && !options.sampler && countPaths(program) <= simulations) {
    const { estimate } = await evaluate(world, policy, { ...options, simulations });
    return { objective: estimate?.mean ?? null, halfWidth: 0 };
  }
  const costs = await policyTotals(world, policy, choosePaths(program, options), options);
  const estimate = meanOf(costs);
  return { objective: estimate?.mean ?? null, halfWidth: estimate?.halfWidth ?? 0, costs };
}

/** Makes the first decision on the forecast, and tunes the safety margin unless it is given. */
export async function prepareReplanning(
  { program, isDemand }: Staged,
  { solver, gap, lookahead: horizon, safetyMargin }: Settings,
  options: RunOptions,
): Promise<Replanning> {
  const run = new Run(options);
  const planning = { solver, horizon, isDemand, gap: Math.min(gap ?? Infinity, FORECAST_GAP) };
  const [{ to: root }] = program.roots;
  const opens = program.roots.length === 1 && program.nodes[root].outcomes.length === 1;
  const { model, incoming } = program.nodes[root].subproblem;
  const chooses = model.columns.some((c, j) => c.lower < c.upper && !incoming.includes(j));
  // A first node with nothing to choose needs no forecast.
  const opener = { ...planning, horizon: chooses ? horizon : 1, isDemand: undefined };
  // Its margin is on every forecast: demand without the supply for it would need no more capacity.
  const decideFirst = (margin: number): Promise<FirstDecision> =>
    decideOnForecast(program, { ...opener, margin }, run.share("mainStep"));
  const opening = opens ? await decideFirst(safetyMargin ?? 0) : null;
  const planner = await rollingHorizonPolicy(program, planning);
  const replanning = (margin: number, first: number[] | null): Replanning => {
    const later = planner.withMargin(margin);
    // The decision that is reported must be the one that is priced.
    const decide: Policy["decide"] = (seen) =>
      opens && seen.node === root ? first : later.decide(seen);
    const cutShort = opening?.cutShort ?? false;
    const { dispose } = planner;
    return { policy: { memoryless: true, decide }, first, margin, cutShort, dispose };
  };
  let best = replanning(safetyMargin ?? 0, opening?.decision ?? null);
  const certain = countPaths(program) === 1;
  if (safetyMargin !== undefined || !isDemand || horizon === 1 || certain) return best;

  const paths = Math.ceil(TUNING.share * affordablePaths(program, horizon));
  const training = { simulations: Math.max(TUNING.fewestPaths, paths), label: "safety margin" };
  const costOf = async ({ policy }: Replanning): Promise<number> => {
    const { objective } = await priceOn(program, policy, {
      ...training,
      ...run.share(),
      exact: true,
    });
    if (objective === null || run.stopped) return Infinity;
    return program.sense === "min" ? objective : -objective;
  };
  let least = await costOf(best);
  if (run.stopped) return { ...best, cutShort: true };
  const improves = async (candidate: Replanning): Promise<boolean> => {
    const cost = await costOf(candidate);
    if (!(cost < least - 1e-9 * Math.abs(cost))) return false;
    [best, least] = [candidate, cost];
    return true;
  };
  for (const margin of MARGINS) if (!(await improves(replanning(margin, best.first)))) break;
  for (const margins of [FIRST_MARGINS.below, FIRST_MARGINS.above]) {
    const before = best;
    for (const margin of margins) {
      if (!chooses || !best.first || run.stopped) return best;
      const { decision } = await decideFirst(margin);
      if (!decision?.some((value, column) => value !== best.first?.[column])) break;
      if (!(await improves(replanning(best.margin, decision)))) break;
    }
    if (best !== before) break;
  }
  return best;
}

const savedSchema = z.object({ margin: z.number().min(0).default(0) });

/** The safety margin of a saved rolling-horizon policy. One that names none has none. */
export function savedMargin(policy: unknown): number {
  return parse(savedSchema, policy, ["policy"]).margin;
}
