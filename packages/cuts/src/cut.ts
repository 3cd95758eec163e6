/** The group of a cut that keeps the outgoing state feasible, in place of bounding a cost. */
export const FEASIBILITY = -1;

/** `cost to go of the group ≥ intercept + slopes · state`, with 0 on the left for feasibility. */
export interface Cut {
  group: number;
  intercept: number;
  /** One a state. */
  slopes: ArrayLike<number>;
  /**
   * One for each knot of the stage's grids. Each raises the cut by `hinge × (level − knot)` where that
   * is positive, so the cut holds without them too.
   */
  hinges?: ArrayLike<number>;
  /** For a feasibility cut: the stage, outcome and rows that called for it. */
  origin?: string;
}

// Slopes this far below the largest are what rounding leaves of a zero, and would spoil the scaling.
const NOISE = 1e-12;
const CANCELLATION = 1e4;
const ROUNDING = 1e-14;

/** The cut with these slopes that has this value at this state. It keeps, and cleans, the slopes. */
export function cutThrough(
  group: number,
  value: number,
  slopes: Float64Array,
  state: ArrayLike<number>,
): Cut {
  let largest = 1;
  for (let s = 0; s < slopes.length; s++) largest = Math.max(largest, Math.abs(slopes[s]));
  let intercept = value;
  for (let s = 0; s < slopes.length; s++) {
    if (Math.abs(slopes[s]) <= NOISE * largest) slopes[s] = 0;
    intercept -= slopes[s] * state[s];
  }
  // At a far state the intercept is a small difference of large terms, so it is lowered by their rounding.
  if (Math.abs(value) > CANCELLATION * Math.abs(intercept)) intercept -= ROUNDING * Math.abs(value);
  return { group, intercept, slopes };
}

/** The right-hand side of a cut at a state. */
export function cutValue({ intercept, slopes }: Cut, state: ArrayLike<number>): number {
  let value = intercept;
  for (let s = 0; s < slopes.length; s++) value += slopes[s] * state[s];
  return value;
}

/** The cut with lists in place of typed arrays, as JSON needs it. */
export function asPlainData({ hinges, ...cut }: Cut): Cut {
  const plain = { ...cut, slopes: Array.from(cut.slopes) };
  return hinges ? { ...plain, hinges: Array.from(hinges) } : plain;
}
