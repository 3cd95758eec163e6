import type { CauchyPoint } from "./cauchy.js";
import type { Curvature } from "./curvature.js";
import { clamp, dot, factorize } from "./dense.js";
import type { Box, Iterate } from "./types.js";

/** The longest multiple of `direction` that may be added to `x` within the box. */
export function roomAlong(x: Float64Array, direction: Float64Array, box: Box): number {
  return direction.reduce(
    (room, move, i) =>
      move === 0 ? room : Math.min(room, ((move > 0 ? box.upper : box.lower)[i] - x[i]) / move),
    Infinity,
  );
}

export function stepWithin(
  x: Float64Array,
  direction: Float64Array,
  length: number,
  box: Box,
): Float64Array {
  return x.map((value, i) => clamp(value + length * direction[i], box.lower[i], box.upper[i]));
}

/** The Newton step of the quadratic model in the variables that are free at the Cauchy point. */
function freeStep(at: Iterate, cauchy: CauchyPoint, box: Box, curvature: Curvature): Float64Array {
  const { scale, middle } = curvature;
  const free = cauchy.x.map((value, i) => Number(value > box.lower[i] && value < box.upper[i]));
  const columns = free.includes(0)
    ? curvature.columns.map((column) => column.map((value, i) => value * free[i]))
    : curvature.columns;
  const addColumns = (vector: Float64Array, weights: number[], factor: number): void =>
    columns.forEach((column, k) => {
      for (let i = 0; i < vector.length; i++) vector[i] += factor * weights[k] * column[i];
    });

  const descent = cauchy.x.map(
    (value, i) => -free[i] * (at.gradient[i] + scale * (value - at.x[i])),
  );
  addColumns(descent, curvature.timesM(cauchy.moved), 1);
  // Sherman, Morrison and Woodbury turn the large system into one the size of the memory.
  const small = middle.map((row) => [...row]);
  for (let j = 0; j < small.length; j++) {
    for (let k = 0; k <= j; k++) small[k][j] = small[j][k] -= dot(columns[j], columns[k]) / scale;
  }
  addColumns(descent, factorize(small)(columns.map((column) => dot(column, descent))), 1 / scale);
  return descent.map((value) => value / scale);
}

/**
 * The direction to search: to the model's minimum over the free variables, projected into the box
 * (Morales and Nocedal), or cut short at the first bound if that would not lead downhill.
 */
export function subspaceDirection(
  at: Iterate,
  cauchy: CauchyPoint,
  box: Box,
  curvature: Curvature,
): Float64Array {
  const step = freeStep(at, cauchy, box, curvature);
  const towards = (length: number): Float64Array =>
    stepWithin(cauchy.x, step, length, box).map((value, i) => value - at.x[i]);
  const projected = towards(1);
  return dot(projected, at.gradient) < 0
    ? projected
    : towards(Math.min(1, roomAlong(cauchy.x, step, box)));
}
