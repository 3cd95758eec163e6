import type { Subproblem } from "@haulwise/multistage";

/**
 * The levels of a stock at which cuts may bend. Where a second state is its backlog, the level is the
 * stock less that. The first knot is the least that the stock can be.
 */
export interface Grid {
  state: number;
  backlog: number | null;
  knots: number[];
}

/** An equation that reads one incoming stock, with its backlog if it has one. */
export interface Balance {
  row: number;
  /** One state, or two that count against each other. */
  states: number[];
  /** The first state's coefficient. */
  weight: number;
}

const found = new WeakMap<Subproblem, Balance[]>();

/** Balances that share no decision, so that each can be solved alone. The shortest are preferred. */
export function balancesOf(subproblem: Subproblem): Balance[] {
  if (!found.has(subproblem)) found.set(subproblem, findBalances(subproblem));
  return found.get(subproblem) as Balance[];
}

function findBalances({ model, incoming, effects }: Subproblem): Balance[] {
  const stateOf = new Map(incoming.map((column, state) => [column, state]));
  // A row stays an equation if each parameter moves both its bounds alike.
  const widening = new Map<string, number>();
  const unfit = new Set<number>();
  for (const effect of effects) {
    if (effect.target === "coefficient") unfit.add(effect.row);
    else if ("row" in effect) {
      const key = `${effect.row} ${effect.parameter}`;
      const sign = effect.target === "rowUpper" ? 1 : -1;
      widening.set(key, (widening.get(key) ?? 0) + sign * effect.weight);
    }
  }
  for (const [key, weight] of widening) if (weight !== 0) unfit.add(parseInt(key));

  const taken = new Set<number>();
  const length = (row: number): number => model.rows[row].columns.length;
  return [...model.rows.keys()]
    .filter((row) => model.rows[row].lower === model.rows[row].upper && !unfit.has(row))
    .sort((a, b) => length(a) - length(b))
    .flatMap((row) => {
      const { columns, values } = model.rows[row];
      const read = [...columns.keys()].filter((k) => stateOf.has(columns[k]) && values[k] !== 0);
      const own = columns.filter((column) => !stateOf.has(column));
      const alone =
        read.length === 1 || (read.length === 2 && values[read[0]] === -values[read[1]]);
      if (!alone || own.length < 2 || own.some((column) => taken.has(column))) return [];
      for (const column of own) taken.add(column);
      const states = read.map((k) => stateOf.get(columns[k]) as number);
      return { row, states, weight: values[read[0]] };
    });
}

/** What a cut's hinges add to it at a state. Their slopes there are added to `slopes`, if given. */
export function hingeValue(
  grids: readonly Grid[],
  hinges: ArrayLike<number>,
  state: ArrayLike<number>,
  slopes?: number[],
): number {
  let [value, at] = [0, 0];
  for (const { state: s, backlog, knots } of grids) {
    knots.forEach((knot, k) => {
      const hinge = hinges[at++];
      const open = k === 0 ? hinge > 0 : hinge * (state[s] - knot) > 0;
      if (open) value += hinge * (state[s] - knot);
      if (open && slopes) slopes[s] += hinge;
      if (hinge >= 0 || backlog === null) return;
      value -= hinge * state[backlog];
      if (slopes) slopes[backlog] -= hinge;
    });
  }
  return value;
}

export function levelOf({ state: stock, backlog }: Grid, state: ArrayLike<number>): number {
  return state[stock] - (backlog === null ? 0 : state[backlog]);
}

/** The first knot that is met going up (1) or down (-1) from a level. It may lie past the list's end. */
export function firstKnot(knots: readonly number[], level: number, way: number): number {
  let above = 0;
  while (knots[above] < level) above++;
  return way > 0 ? above : above - 1;
}

const SMALLEST_HINGE = 1e-6;

/** Rounds down to three digits. A smaller hinge holds too, and a saved policy has millions. */
function shortened(hinge: number): number {
  if (hinge < SMALLEST_HINGE) return 0;
  const scale = 10 ** Math.max(0, 2 - Math.floor(Math.log10(hinge)));
  return Math.floor(hinge * scale) / scale;
}

/**
 * The hinges of a cut at a state, from a mean of stages' `bends` there. Going outward, each stretch
 * between two knots is as steep as it can be without ever crossing the curve that the bends describe.
 */
export function hingesBelow(
  grids: readonly Grid[],
  bends: ArrayLike<number>,
  state: ArrayLike<number>,
): Float64Array {
  const hinges = new Float64Array(bends.length / 2);
  let first = 0;
  for (const grid of grids) {
    const level = levelOf(grid, state);
    for (const way of [1, -1]) {
      const { knots } = grid;
      const corners: { at: number; height: number }[] = [];
      let [steepest, reached, height] = [0, 0, 0];
      for (let k = firstKnot(knots, level, way); k >= 0 && k < knots.length; k += way) {
        const rise = bends[2 * (first + k)];
        if (!(rise > 0)) continue;
        // Several bends, gathered at their mean place, make a lower curve.
        const at = way * (knots[k] - level) - bends[2 * (first + k) + 1] / rise;
        corners.push({ at, height: (height += steepest * (at - reached)) });
        [steepest, reached] = [steepest + rise, at];
      }
      let slope = (reached = height = 0);
      for (let k = firstKnot(knots, level, way); k >= 0 && k < knots.length; k += way) {
        height += slope * (way * (knots[k] - level) - reached);
        reached = way * (knots[k] - level);
        let most = steepest;
        for (const corner of corners) {
          if (corner.at > reached)
            most = Math.min(most, (corner.height - height) / (corner.at - reached));
        }
        const hinge = shortened(most - slope);
        hinges[first + k] = way * hinge + 0;
        slope += hinge;
      }
    }
    first += grid.knots.length;
  }
  return hinges;
}
