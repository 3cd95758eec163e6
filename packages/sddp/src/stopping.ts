import type { Status } from "@haulwise/core";
import type { SddpPolicy } from "./policy.js";

/** The bound after some forward and backward passes. */
export interface Milestone {
  iteration: number;
  seconds: number;
  /** Null until one is proven. */
  bound: number | null;
}

/** What a stopping rule is shown. */
export interface Training extends Milestone {
  /** The milestones so far, this one included. A long history is thinned. */
  history: readonly Milestone[];
  /** The policy as it stands. It shares the training's models, so do not keep or dispose of it. */
  policy(): SddpPolicy;
}

/** The statuses that a stopping rule may give. */
export type StopStatus = Extract<
  Status,
  "stalled" | "gap-reached" | "iteration-limit" | "time-limit"
>;

/** Asked after each round of passes: the status to stop with, or null to go on. */
export type StoppingRule = (training: Training) => StopStatus | null | Promise<StopStatus | null>;

/** Stops once the bound has moved by no more than this share over the last iterations. */
export function boundStalled({ iterations = 100, tolerance = 1e-6 } = {}): StoppingRule {
  return ({ iteration, bound, history }) => {
    const before = history.findLast((then) => then.iteration <= iteration - iterations)?.bound;
    if (bound === null || before === null || before === undefined) return null;
    return Math.abs(bound - before) <= tolerance * Math.abs(bound) ? "stalled" : null;
  };
}
