import { clamp, dot } from "./dense.js";
import { roomAlong, stepWithin } from "./subspace.js";
import type { Box, Iterate } from "./types.js";

const SUFFICIENT_DECREASE = 1e-4;
const FLATTENING = 0.9;
const MOST_TRIALS = 30;
const GROWTH = 4;

interface Trial {
  length: number;
  value: number;
  slope: number;
  at: Iterate;
}

/** The minimum of the cubic through two trials, kept off both so that the bracket shrinks. */
function between(best: Trial, other: Trial): number {
  const width = other.length - best.length;
  const mixed = best.slope + other.slope - (3 * (other.value - best.value)) / width;
  const root = Math.sign(width) * Math.sqrt(mixed * mixed - best.slope * other.slope);
  const share = 1 - (other.slope + root - mixed) / (other.slope - best.slope + 2 * root);
  return best.length + width * (Number.isFinite(share) ? clamp(share, 0.05, 0.9) : 0.25);
}

/**
 * A point along `direction` that meets the strong Wolfe conditions, or else the lowest one that
 * decreased enough, or else null. `evaluate` gives null once the search must stop.
 */
export async function searchLine(
  evaluate: (x: Float64Array) => Promise<Iterate | null>,
  from: Iterate,
  direction: Float64Array,
  box: Box,
): Promise<Iterate | null> {
  const slope = dot(from.gradient, direction);
  if (!(slope < 0)) return null;
  const room = Math.max(1, roomAlong(from.x, direction, box));
  let best: Trial = { length: 0, value: from.value, slope, at: from };
  let other: Trial | null = null;
  let length = 1;
  for (let trials = 0; trials < MOST_TRIALS && length !== best.length; trials++) {
    const at = await evaluate(stepWithin(from.x, direction, length, box));
    if (!at) break;
    if (at.value === -Infinity) return at;
    const trial = { length, value: at.value, slope: dot(at.gradient, direction), at };
    const decreased =
      trial.value <= Math.min(best.value, from.value + SUFFICIENT_DECREASE * length * slope);
    if (decreased && Number.isFinite(trial.slope)) {
      if (Math.abs(trial.slope) <= -FLATTENING * slope) return at;
      if (trial.slope * (length - best.length) > 0) other = best;
      best = trial;
    } else other = trial;
    length = other ? between(best, other) : Math.min(GROWTH * length, room);
  }
  return best.value < from.value ? best.at : null;
}
