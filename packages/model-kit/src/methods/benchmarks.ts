import { Run, summarize, type Summary } from "@haulwise/core";
import type { Program } from "@haulwise/multistage";
import {
  choosePaths,
  clairvoyantBound,
  evaluate,
  foresightTotals,
  programWorld,
} from "@haulwise/policies";
import type { Evaluation, EvaluationOptions } from "@haulwise/policies";
import type { Job, Solved } from "../definition.js";
import { FEWEST_REPORTED_PATHS, type SimplePolicy } from "../rival.js";
import { affordablePaths, isTooLargeToReplan, prepareReplanning, priceOn } from "./replanning.js";
import { DEFAULT_GAP, withPolicy, type ProgramRun, type Staged } from "./staged.js";

const FINEST_GAP = 1e-3;

/** How a method without a bound is priced: to half the gap that was asked for. */
function evaluationOptions({ sampler }: Staged, job: Job, run: Run): EvaluationOptions {
  const precision = Math.max(job.gap ?? DEFAULT_GAP, FINEST_GAP) / 2;
  return { ...run.share(), sampler, simulations: job.simulations, precision };
}

function evaluated({ sense }: Program, evaluation: Evaluation | null, run: Run): Summary {
  const { estimate: objective, reason } = evaluation ?? {};
  return summarize({ sense, stopped: run.stopped ?? "evaluated", objective, reason });
}

/** How many paths were simulated, and the standard deviation of their totals. */
function pathStatistics(evaluation: Evaluation | null): Record<string, number> {
  const { costs = [], estimate } = evaluation ?? {};
  if (!estimate || costs.length < 2) return { paths: costs.length };
  const squares = costs.reduce((sum, cost) => sum + (cost - estimate.mean) ** 2, 0);
  return { paths: costs.length, deviation: Math.sqrt(squares / (costs.length - 1)) };
}

/** Replanning on a forecast with a safety margin. With a horizon of 1, that is the myopic policy. */
export async function runRollingHorizon(
  staged: Staged,
  job: Job,
  lookahead?: number,
): Promise<ProgramRun> {
  const run = new Run(job);
  const { program } = staged;
  const limits = run.share(job.simulations === 0 ? "all" : "mainStep");
  const { policy, first, margin, cutShort, dispose } = await prepareReplanning(
    staged,
    { ...job, lookahead },
    limits,
  );
  const evaluation =
    job.simulations === 0 || (cutShort && !first)
      ? null
      : await evaluate(programWorld(program), policy, evaluationOptions(staged, job, run));
  const summary = evaluated(program, evaluation, run);
  if (cutShort && !run.stopped) summary.status = "time-limit";
  return {
    summary,
    firstStage: first,
    statistics: { ...pathStatistics(evaluation), ...(lookahead !== 1 && { safetyMargin: margin }) },
    // The rest of it is made again from the instance.
    policy: () => ({ version: 1, ...(margin > 0 && { margin }) }),
    ...withPolicy(staged, async () => policy),
    dispose,
  };
}

/** The same as a rival. Its program is made only when it is needed. */
export function replanningRival(stage: () => Staged, job: Job, lookahead?: number): SimplePolicy {
  let made: Staged | undefined;
  const staging = (): Staged => (made ??= stage());
  return {
    ...(lookahead === 1
      ? { method: "myopic", name: "planning one period at a time" }
      : { method: "rolling-horizon", name: "replanning on a forecast" }),
    isTooLarge: () => isTooLargeToReplan(staging().program, lookahead),
    async price({ exact, ...options }) {
      const run = new Run(options);
      const staged = staging();
      const { program, sampler } = staged;
      const settings = { solver: job.solver, lookahead };
      const { policy, cutShort, dispose } = await prepareReplanning(
        staged,
        settings,
        run.share("mainStep"),
      );
      try {
        if (cutShort) return "out of time";
        const asked = Math.max(FEWEST_REPORTED_PATHS, job.simulations ?? Infinity);
        const simulations = Math.min(asked, affordablePaths(program, lookahead));
        return await priceOn(program, policy, { ...run.share(), simulations, sampler, exact });
      } finally {
        dispose();
      }
    },
  };
}

/** The mean with perfect foresight. It is no policy, so it has no plan. */
export async function runClairvoyant(staged: Staged, job: Job): Promise<Solved<never>> {
  const run = new Run(job);
  const { program, sampler } = staged;
  const { solver, gap } = job;
  const options = { ...evaluationOptions(staged, job, run), solver, gap };
  const evaluation = job.simulations === 0 ? null : await clairvoyantBound(program, options);
  const summary = evaluated(program, evaluation, run);
  // What foresight cannot meet, no policy can.
  if (evaluation?.infeasiblePaths) summary.status = "infeasible";
  return {
    summary,
    plan: null,
    statistics: pathStatistics(evaluation),
    pathCosts(simulations, limits) {
      const set = choosePaths(program, { simulations, sampler, seed: limits.seed });
      return foresightTotals(program, set, { ...limits, solver, gap });
    },
  };
}
