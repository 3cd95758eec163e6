import { Run, summarize, type Fault } from "@haulwise/core";
import { validateProgram, type Program } from "@haulwise/multistage";
import { chooseDesign } from "./design.js";
import { Evaluator } from "./evaluation/evaluator.js";
import { nodeRisks, riskName } from "./node-risks.js";
import { checkOptions, type SddpOptions, type SddpResult } from "./options.js";
import { checkFeasibility, retryInBinary, type Attempt } from "./second-tries.js";
import type { Design } from "./prepare/prepare.js";
import { scaleWarnings } from "./prepare/scale-warnings.js";
import { Endings, type Ending } from "./training/endings.js";
import { checkGivenBound } from "./training/given-bound.js";
import { startFromMeans } from "./training/mean-start.js";
import { NoOptimum } from "./training/no-optimum.js";
import { Session } from "./training/session.js";
import { startWarm } from "./warm/start.js";

async function train(session: Session, evaluator: Evaluator): Promise<Ending> {
  const endings = new Endings(session, evaluator);
  let ending = endings.limitReached();
  while (!ending) {
    const round = endings.nextRound();
    const trialStates = await session.updateBound(round);
    await session.forwardAndBackwardPasses(trialStates, round);
    await session.report(evaluator.progress);
    ending = (await endings.converged()) ?? endings.limitReached();
  }
  return ending;
}

type Conclusion = Omit<SddpResult, "iterations" | "history" | "statistics" | "warnings">;

async function trainAndEvaluate(session: Session): Promise<Conclusion> {
  const { program, options, run } = session;
  try {
    // A checkpoint already holds what a warm start would give.
    const warm = options.from &&
      !options.resume && { warmStart: await startWarm(session, options.from) };
    if (!options.from && !options.resume) await startFromMeans(session);
    const evaluator = new Evaluator(session);
    const { stopped, evaluated } = await train(session, evaluator);
    const { policy, evaluation, ...risk } =
      evaluated ?? (session.isUntrained ? evaluator.nothing : await evaluator.finish(stopped));
    checkGivenBound(session, evaluation);
    const summary = summarize({
      sense: program.sense,
      stopped: run.stopped === "interrupted" ? "interrupted" : stopped,
      objective: evaluation?.estimate,
      ...risk,
      bound: session.bound,
      boundKind: options.sampler ? "sampled" : "proven",
      // A stopping rule of the user's may know of a gap that these figures do not show.
      target: stopped === "gap-reached" ? undefined : evaluator.target,
      reason: evaluation?.reason,
    });
    return { ...summary, ...warm, firstStage: policy?.firstStage ?? null, policy, evaluation };
  } catch (error) {
    if (!(error instanceof NoOptimum)) throw error;
    const summary = summarize({
      sense: program.sense,
      stopped: error.status,
      reason: error.reason,
    });
    return { ...summary, firstStage: null, policy: null, evaluation: null };
  }
}

async function solveAs(
  program: Program,
  design: Design,
  run: Run,
  options: SddpOptions,
): Promise<SddpResult> {
  const session = await Session.open(program, design, run, options);
  try {
    const conclusion = await trainAndEvaluate(session);
    const { iteration: iterations, history, trainers } = session;
    const warnings = [...session.warnings, ...trainers.warnings];
    return { ...conclusion, iterations, history, statistics: trainers.statistics, warnings };
  } finally {
    await session.trainers.close();
  }
}

/**
 * Trains a policy by stochastic dual dynamic programming (Pereira and Pinto, 1991), and evaluates it
 * on paths of its own. When stopped, it returns the best that it has.
 */
export async function solveSddp(program: Program, options: SddpOptions = {}): Promise<SddpResult> {
  const run = new Run(options);
  checkOptions(options);
  validateProgram(program);
  const design = chooseDesign(
    program,
    options,
    riskName(program, nodeRisks(program, options.risk)),
  );
  const warnings: Fault[] = scaleWarnings(program);
  for (const warning of warnings) options.onWarning?.(warning);

  const attempt: Attempt = { program, design, run, options, solveAs };
  let result = await solveAs(program, design, run, options);
  if (result.status === "unbounded" || (result.status === "infeasible" && design.lifted)) {
    result = await checkFeasibility(attempt, result);
  } else if (result.status === "stalled") result = await retryInBinary(attempt, result);
  return { ...result, warnings: [...warnings, ...result.warnings] };
}
