import type { RunOptions } from "@haulwise/core";

/**
 * Gives the function's value at `x` and writes its gradient there. Neither array may be kept. Where
 * the function is undefined, give Infinity or NaN, and the search steps back.
 */
export type Objective = (x: Float64Array, gradient: Float64Array) => number | Promise<number>;

/** The box that `minimize` searches, and when it stops. */
export interface MinimizeOptions extends RunOptions {
  /** One bound for all variables, or one each. Unbounded by default. */
  lower?: number | ArrayLike<number>;
  upper?: number | ArrayLike<number>;
  /** Defaults to 1,000. */
  iterations?: number;
  /** How many past steps shape the curvature. Defaults to 10. */
  memory?: number;
  /** Converged once no component of the projected gradient is larger. Defaults to 1e-6. */
  gradientTolerance?: number;
  /** Stalled once a step gains no more than this share of the value (or of 1). Defaults to 1e-12. */
  valueTolerance?: number;
}

/**
 * Why the search ended. Only `converged` claims a stationary point.
 * - `stalled`: a step gained next to nothing, as happens very near a minimum and on a plateau.
 * - `line-search-failed`: no step downhill was found: a kink, noise or a wrong gradient.
 * - `unbounded`: the value fell to −Infinity, or kept falling out to 1e30.
 */
export type StopReason =
  | "converged"
  | "stalled"
  | "line-search-failed"
  | "unbounded"
  | "iteration-limit"
  | "time-limit"
  | "interrupted";

/** The lowest point found. */
export interface Minimum {
  x: number[];
  value: number;
  gradient: number[];
  /** The largest component of the projected gradient: 0 at a stationary point. */
  projectedGradient: number;
  stopped: StopReason;
  iterations: number;
  evaluations: number;
}

export interface Box {
  lower: Float64Array;
  upper: Float64Array;
}

export interface Iterate {
  x: Float64Array;
  value: number;
  gradient: Float64Array;
}
