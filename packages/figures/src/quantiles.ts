import type { FanStep } from "./figure.js";

// Keeps a sum such as 0.1 + 0.15 from falling just short of the level 0.25.
const WEIGHT_ROUNDING = 1e-12;

/** For each level, the least value with at least that share of the weight at or below it. */
export function quantiles(
  values: ArrayLike<number>,
  levels: readonly number[],
  weights?: ArrayLike<number>,
): number[] {
  if (values.length === 0) throw new RangeError("A quantile needs at least one value.");
  const order = Array.from(values, (_, i) => i).sort((a, b) => values[a] - values[b]);
  let total = 0;
  const cumulative = order.map((i) => (total += weights?.[i] ?? 1));
  return levels.map((level) => {
    const reached = cumulative.findIndex((sum) => sum >= (level - WEIGHT_ROUNDING) * total);
    return values[order.at(reached) as number];
  });
}

/**
 * The steps of a fan chart, where `paths[p][t]` is a quantity on path `p` at step `t`.
 * `weights` are the paths' probabilities, equal by default; `first` is the first step's x, 1 by default.
 */
export function fanSteps(
  paths: readonly ArrayLike<number>[],
  { weights, first = 1 }: { weights?: ArrayLike<number>; first?: number } = {},
): FanStep[] {
  const length = paths.reduce((longest, path) => Math.max(longest, path.length), 0);
  return Array.from({ length }, (_, step) => {
    const running = paths.flatMap((path, p) => (step < path.length ? [p] : []));
    const [p5, p25, p50, p75, p95] = quantiles(
      running.map((p) => paths[p][step]),
      [0.05, 0.25, 0.5, 0.75, 0.95],
      weights && running.map((p) => weights[p]),
    );
    return { x: first + step, p5, p25, p50, p75, p95 };
  });
}
