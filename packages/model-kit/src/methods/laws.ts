import { atLook, InputError, Run, type Estimate, type Progress } from "@haulwise/core";
import { foresightBound, type ForesightBound } from "@haulwise/policies";
import type { Job } from "../definition.js";
import { isTooLargeToReplan } from "./replanning.js";
import { rebounded, riskOf, runSddp } from "./sddp.js";
import { DEFAULT_GAP, type ProgramRun, type Staged } from "./staged.js";

/** A run, and the program that it was trained on. */
export interface StagedRun<Stages extends Staged> {
  stages: Stages;
  found: ProgramRun;
}

const MOST_ROUNDS = 3;
/** Each round trains on so many times the outcomes, and takes about as much longer. */
const GROWTH = 3;
/** A round that leaves more of the gap than this shows that outcomes are not what is lacking. */
const LITTLE_GAIN = 0.8;
/** Within so many times the gap that was asked for, a third round seldom repays its time. */
const NEAR_ENOUGH = 1.5;
/** Shares of the gap that was asked for: what a later round's training may leave, and a batch's solve. */
const INNER_GAP = { training: 0.4, batch: 0.05, finest: 1e-5 };
const PATHS = { bound: 200, evaluation: 1000 };
/** Of a round's time, the rest being the bound's. */
const TRAINING_SHARE = 0.8;
const NO_BOUND =
  "The bound holds for the sampled outcomes only: none for the laws was found in time. Allow more time.";
const TOO_LARGE =
  "The bound holds for the sampled outcomes only: foresight takes too long at this size. Replications give one for the laws.";

/** Two independent estimates of one mean, each weighed by its precision. */
function pooled(first: Estimate, second: Estimate | null): Estimate {
  if (!second || second.halfWidth === Infinity) return first;
  if (first.halfWidth === Infinity) return second;
  const weight = 1 / (1 + (second.halfWidth / first.halfWidth) ** 2);
  return {
    mean: first.mean + weight * (second.mean - first.mean),
    halfWidth: second.halfWidth * Math.sqrt(weight),
  };
}

async function boundOf(
  { program, sampler }: Staged,
  found: ProgramRun,
  job: Job,
  { round, run }: { round: number; run: Run },
): Promise<ForesightBound | null> {
  const policy = found.firstStage && !run.stopped ? await found.open() : null;
  if (!policy || !sampler) return null;
  const { solveBenders } = await import("@haulwise/benders");
  const { solver, simulations = Infinity, transport, workers } = job;
  const gap = Math.max(INNER_GAP.finest, INNER_GAP.batch * (job.gap ?? DEFAULT_GAP));
  return foresightBound(program, policy, {
    ...run.share("lastStep"),
    sampler,
    paths: Math.min(round * PATHS.bound, simulations),
    label: `bound ${round}`,
    solve: async (twoStage, limits) =>
      (await solveBenders(twoStage, { ...limits, solver, gap, workers: transport ?? workers }))
        .bound,
  });
}

/** Trains, prices and bounds one policy. Its intervals allow for the rounds before it, and after. */
async function runRound(
  stages: Staged,
  job: Job,
  round: number,
  last: boolean,
): Promise<ProgramRun> {
  const run = new Run(job);
  const target = job.gap ?? DEFAULT_GAP;
  // A checkpoint records the settings as they were given, so only the first round's can be resumed.
  const later = {
    gap: INNER_GAP.training * target,
    simulations: job.simulations ?? PATHS.evaluation,
    ...{ checkpoint: undefined, from: undefined },
    // Bounds on different samples do not make one curve.
    onProgress: ({ phase, iteration }: Progress) =>
      run.report({ phase: `${phase} again`, iteration }),
  };
  const limits = run.share(TRAINING_SHARE);
  const found = await runSddp(stages, { ...job, ...limits, ...(round > 1 && later) } as Job);
  const foresight = await boundOf(stages, found, job, { round, run });
  let { summary, warnings = [] } = found;
  if (run.stopped === "interrupted") summary = { ...summary, status: "interrupted" };
  if (!foresight?.estimate) {
    if (found.firstStage && summary.boundKind === "sampled") warnings = [...warnings, NO_BOUND];
    return { ...found, summary, warnings };
  }
  if (summary.objective !== null) {
    const plain = { mean: summary.objective, halfWidth: summary.halfWidth };
    // Those who name the number of paths get the mean of just those.
    const own = pooled(plain, job.simulations === undefined ? foresight.policy : null);
    const { mean: objective, halfWidth } = atLook(own, round, last);
    summary = { ...summary, objective, halfWidth };
  }
  // One side of an interval risks 2.5%, which leaves as much for a bound by replications.
  const { mean, halfWidth } = atLook(foresight.estimate, round, last);
  const bound = summary.sense === "min" ? mean - halfWidth : mean + halfWidth;
  const statistics = { ...found.statistics, boundPaths: foresight.paths, charge: foresight.charge };
  return { ...found, summary: rebounded(summary, bound, target), statistics };
}

/** The program on more outcomes, or null where that would be too many. */
function grown<Stages extends Staged>(
  restage: (samples: number) => Stages,
  samples: number,
): Stages | null {
  try {
    return restage(samples);
  } catch (error) {
    if (error instanceof InputError && error.code === "limit-exceeded") return null;
    throw error;
  }
}

/**
 * `runSddp`, for a program whose outcomes may be a sample of laws. It then bounds the problem under
 * the laws themselves, and trains again on more outcomes for as long as that narrows the gap.
 */
export async function runSddpForLaws<Stages extends Staged>(
  stages: Stages,
  job: Job,
  restage: (samples: number) => Stages,
): Promise<StagedRun<Stages>> {
  const { kind = "expectation" } = riskOf(job) ?? {};
  if (!stages.sampler || kind !== "expectation" || job.simulations === 0 || job.rivals === false) {
    return { stages, found: await runSddp(stages, job) };
  }
  if (isTooLargeToReplan(stages.program)) {
    const found = await runSddp(stages, job);
    if (found.firstStage && found.summary.boundKind === "sampled") found.warnings?.push(TOO_LARGE);
    return { stages, found };
  }
  const run = new Run(job);
  const target = job.gap ?? DEFAULT_GAP;
  const { samples, resume, replications, iterations, stopByRegret } = job;
  const once = [samples, resume, replications, iterations, stopByRegret].some(
    (x) => x !== undefined,
  );
  const rounds = once || !stages.samples ? 1 : MOST_ROUNDS;
  let best = { stages, found: await runRound(stages, job, 1, rounds === 1) };
  for (let round = 2, seconds = run.seconds; round <= rounds; round++) {
    const { status, boundKind, gap, halfWidth, objective } = best.found.summary;
    if (status !== "stalled" || boundKind !== "statistical" || gap === null) break;
    // With the paths fixed, an interval that fills the gap alone would do so again.
    if (job.simulations !== undefined && halfWidth > target * Math.abs(objective!)) break;
    if (run.stopped || GROWTH * seconds > TRAINING_SHARE * run.secondsLeft) break;
    const [began, more] = [run.seconds, GROWTH * best.stages.samples!];
    const larger = grown(restage, more);
    if (!larger) break;
    const found = await runRound(
      larger,
      { ...job, ...run.share() } as Job,
      round,
      round === rounds,
    );
    const left = found.summary.boundKind === "statistical" ? (found.summary.gap ?? gap) : gap;
    await (left < gap ? best.found : found).dispose?.();
    if (left < gap) best = { stages: larger, found: { ...found, settings: { samples: more } } };
    if (left > LITTLE_GAIN * gap || left < NEAR_ENOUGH * target) break;
    seconds = run.seconds - began;
  }
  if (run.stopped === "interrupted") best.found.summary.status = "interrupted";
  return best;
}
