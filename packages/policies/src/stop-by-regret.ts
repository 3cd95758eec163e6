import { checkCount, InputError, Run, type RunOptions } from "@haulwise/core";
import type { Program } from "@haulwise/multistage";
import { choosePaths, meanOf, policyTotals, type PathTotals } from "./path-set.js";
import type { PathSampler } from "./paths.js";
import { programWorld, type Policy } from "./policy.js";
import { foresightTotals, shortfall } from "./regret.js";
import type { PlanningOptions } from "./rolling-horizon.js";

/** How often `stopByRegret` checks a policy, and what it counts as progress. */
export interface RegretStopOptions extends RunOptions, PlanningOptions {
  /** The least gain that counts, as a share of the mean total with foresight. 0.001 by default. */
  tolerance?: number;
  /** Checks in a row without such a gain, after which training stops. 3 by default. */
  patience?: number;
  /** Iterations between checks. 10 by default. */
  every?: number;
  /** Held-out paths. 100 by default. */
  simulations?: number;
  /** Draws them from somewhere other than the program's outcomes. */
  sampler?: PathSampler;
}

/** What the rule needs of the training that it watches. */
interface Training {
  iteration: number;
  policy(): Policy;
}

/** A stopping rule for SDDP, with the mean regret that it found at each check. */
export interface RegretStop {
  (training: Training): Promise<"stalled" | null>;
  readonly checks: { iteration: number; regret: number }[];
}

/**
 * Stops training once regret on held-out paths has ceased to improve. The paths are a sequence of
 * their own, so they never price the final policy.
 */
export function stopByRegret(program: Program, options: RegretStopOptions = {}): RegretStop {
  const { tolerance = 1e-3, patience = 3, every = 10, simulations = 100, sampler } = options;
  for (const [place, count] of Object.entries({ patience, every, simulations }))
    checkCount(place, count);
  if (!(tolerance >= 0))
    throw new InputError({ place: "tolerance", message: "must be 0 or more." });
  const run = new Run(options);
  const world = programWorld(program);
  const { seed } = run;
  const heldOut = choosePaths(program, { simulations, sampler, seed, label: "held-out" });
  const checks: RegretStop["checks"] = [];
  let foresight: PathTotals | undefined;
  let best = Infinity;
  let idleChecks = 0;
  let due = every;

  async function rule(training: Training): Promise<"stalled" | null> {
    const { iteration } = training;
    if (iteration < due) return null;
    due = iteration + every;
    foresight ??= await foresightTotals(program, heldOut, { ...options, ...run.share() });
    const totals = await policyTotals(world, training.policy(), heldOut, run.share());
    const regret = meanOf(shortfall(program.sense, totals, foresight))?.mean;
    // A policy that still runs into a dead end has much to learn.
    if (regret === undefined || run.stopped) return null;
    checks.push({ iteration, regret });
    const gained = best - regret > tolerance * Math.abs(meanOf(foresight)?.mean ?? 0);
    if (gained) best = regret;
    idleChecks = gained ? 0 : idleChecks + 1;
    return idleChecks >= patience ? "stalled" : null;
  }
  return Object.assign(rule, { checks });
}
