import type { Curvature } from "./curvature.js";
import { clamp, dot } from "./dense.js";
import type { Box, Iterate } from "./types.js";

export interface CauchyPoint {
  x: Float64Array;
  /** Wᵀ times the move to this point. */
  moved: number[];
}

/** The first minimum of the quadratic model along the steepest descent, bent at the bounds. */
export function cauchyPoint({ x, gradient }: Iterate, box: Box, curvature: Curvature): CauchyPoint {
  const { scale, timesM } = curvature;
  const wall = (i: number): number => (gradient[i] < 0 ? box.upper[i] : box.lower[i]);
  const hits = x.map((value, i) =>
    gradient[i] === 0 ? Infinity : (value - wall(i)) / gradient[i],
  );
  const direction = gradient.map((value, i) => (hits[i] > 0 ? -value : 0));
  const bends = [...x.keys()]
    .filter((i) => hits[i] > 0 && hits[i] < Infinity)
    .sort((a, b) => hits[a] - hits[b]);

  const heading = curvature.columns.map((column) => dot(column, direction));
  const moved = heading.map(() => 0);
  let slope = -dot(direction, direction);
  let bend = -scale * slope - dot(heading, timesM(heading));
  const leastBend = Number.EPSILON * bend;
  let moving = direction.reduce((count, value) => count + (value === 0 ? 0 : 1), 0);
  let time = 0;
  const travel = (span: number): void => {
    heading.forEach((value, k) => (moved[k] += span * value));
    time += span;
  };

  const point = x.slice();
  for (const i of bends) {
    const span = hits[i] - time;
    if (-slope / bend < span) break;
    travel(span);
    point[i] = wall(i);
    direction[i] = 0;
    moving--;
    const pull = gradient[i];
    const row = curvature.row(i);
    const weighted = timesM(row);
    slope += span * bend + pull * (pull + scale * (point[i] - x[i]) - dot(weighted, moved));
    bend -= pull * (scale * pull + 2 * dot(weighted, heading) + pull * dot(weighted, row));
    bend = Math.max(bend, leastBend);
    row.forEach((value, k) => (heading[k] += pull * value));
  }
  if (moving > 0) travel(Math.max(0, -slope / bend));
  return {
    x: point.map((value, i) => clamp(value + time * direction[i], box.lower[i], box.upper[i])),
    moved,
  };
}
