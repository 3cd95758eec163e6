import { InputError, OPTIMALITY_GAP, relativeGap, Run, summarize } from "@haulwise/core";
import type { Progress } from "@haulwise/core";
import { minimizing } from "@haulwise/cuts";
import { createSolver } from "@haulwise/lp";
import { validateProgram, type Program } from "@haulwise/multistage";
import { lShaped } from "./l-shaped.js";
import { checkOptions, type BendersOptions, type BendersResult } from "./options.js";
import { Recourse } from "./recourse/recourse.js";
import { solveBySampling, type SampledEnding } from "./sampling.js";
import { arrangeScenarios } from "./scenarios.js";
import type { Setting } from "./search.js";
import { whyNotTwoStage, withoutCosts } from "./two-stage.js";

/** Progress in the user's sense, with its gap, and without what is not known yet. */
function signed(progress: Progress, sign: number): Progress {
  const { bound, objective, halfWidth = 0, ...rest } = progress;
  const [hasBound, hasObjective] = [Number.isFinite(bound), Number.isFinite(objective)];
  return {
    ...rest,
    ...(hasBound && { bound: sign * bound! }),
    ...(hasObjective && { objective: sign * objective!, halfWidth }),
    ...(hasBound && hasObjective && { gap: relativeGap({ mean: objective!, halfWidth }, bound!) }),
  };
}

async function solveListed(
  setting: Setting,
  options: BendersOptions,
  run: Run,
): Promise<SampledEnding> {
  const { program, recourse, statistics } = setting;
  const listed = arrangeScenarios(program, (node) => program.nodes[node].outcomes, options.cuts);
  statistics.scenarios = listed.scenarios.length;
  await recourse.load(listed);
  const { best, ...ending } = await lShaped(setting, run, options.gap ?? OPTIMALITY_GAP);
  return { ...ending, objective: best?.cost, plan: best };
}

async function minimise(
  program: Program,
  options: BendersOptions,
  run: Run,
): Promise<SampledEnding & Pick<Setting, "statistics">> {
  const { iterations = Infinity, stabilize = true, sample } = options;
  const solver = await createSolver(options.solver);
  const statistics = {
    iterations: 0,
    scenarios: 0,
    optimalityCuts: 0,
    feasibilityCuts: 0,
    integerCuts: 0,
  };
  const recourse = new Recourse(program, options);
  const setting = { program, recourse, solver, statistics, iterations, stabilize };
  try {
    const ending = sample
      ? await solveBySampling(setting, { ...options, sample }, run)
      : await solveListed(setting, options, run);
    return { ...ending, statistics };
  } finally {
    await recourse.close();
  }
}

/** Solves a two-stage program by the L-shaped method. When stopped, it returns the best so far. */
export async function solveBenders(
  program: Program,
  options: BendersOptions = {},
): Promise<BendersResult> {
  const { sense } = program;
  const sign = sense === "min" ? 1 : -1;
  const onProgress = (progress: Progress): void => options.onProgress?.(signed(progress, sign));
  const run = new Run({ ...options, onProgress });
  checkOptions(options);
  validateProgram(program);
  const unfit = whyNotTwoStage(program);
  if (unfit)
    throw new InputError(`Benders cannot solve this program: ${unfit}`, { code: "unsupported" });

  let found = await minimise(minimizing(program), options, run);
  if (found.stopped === "unbounded") {
    // A direction of endless gain proves nothing unless some plan is feasible.
    const quiet = new Run({ ...run.share(), onProgress: undefined });
    const { plan, stopped, reason } = await minimise(withoutCosts(program), options, quiet);
    const endless = { reason: "The objective improves without limit." };
    found = { ...found, ...(plan ? endless : { stopped, reason }) };
  }
  const { plan, statistics, objective = null, bound = null, ...findings } = found;
  const estimate = typeof objective === "number" ? { mean: objective, halfWidth: 0 } : objective;
  const summary = summarize({
    ...findings,
    sense,
    objective: estimate && { ...estimate, mean: sign * estimate.mean + 0 },
    bound: bound && sign * bound,
  });
  const { iterations, ...work } = statistics;
  return {
    ...summary,
    firstStage: plan && Array.from(plan.decision),
    iterations,
    statistics: work,
  };
}
