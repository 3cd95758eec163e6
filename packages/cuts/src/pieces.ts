import { copyModel } from "@haulwise/lp";
import type { Subproblem } from "@haulwise/multistage";
import type { Cut } from "./cut.js";
import type { Grid } from "./grid.js";

type Range = readonly [lower: number, upper: number];

/** How much of a level lies between knot `k` and the next. The first piece holds all below that too. */
function pieceOf(knots: readonly number[], k: number, level: number): number {
  const top = Math.min(level, knots[k + 1] ?? Infinity);
  return k === 0 ? top : Math.max(0, top - knots[k]);
}

/**
 * A subproblem whose outgoing stocks are split at their knots, into a column and a state for each
 * piece. A hinged cut is linear in those, and as it is convex they fill in order. No row is added.
 */
export class Pieces {
  readonly split: Subproblem;
  /** By grid, the states of its pieces. The first is the stock's own. */
  readonly states: number[][];

  constructor(
    private readonly subproblem: Subproblem,
    readonly grids: readonly Grid[],
  ) {
    const model = copyModel(subproblem.model);
    const outgoing = [...subproblem.outgoing];
    const further = new Map<number, number[]>();
    this.states = grids.map(({ state, knots }) => {
      const column = outgoing[state] as number;
      const { cost, lower, upper } = model.columns[column];
      const [first, ...rest] = knots.map((_, k) => ({
        cost,
        lower: pieceOf(knots, k, lower),
        upper: pieceOf(knots, k, upper),
      }));
      model.columns[column] = first;
      const columns = rest.map((piece) => model.columns.push(piece) - 1);
      further.set(column, columns);
      return [state, ...columns.map((piece) => outgoing.push(piece) - 1)];
    });
    for (const { columns, values } of model.rows) {
      for (let k = 0, { length } = columns; k < length; k++) {
        for (const piece of further.get(columns[k]) ?? [])
          values[columns.push(piece) - 1] = values[k];
      }
    }
    const incoming = outgoing.map((_, s) => subproblem.incoming[s] ?? null);
    this.split = { ...subproblem, model, incoming, outgoing };
  }

  /** A state with each stock dealt out to its pieces. */
  splitState(state: ArrayLike<number>): number[] {
    const pieces = Array.from(state);
    this.grids.forEach(({ state: s, knots }, grid) =>
      this.states[grid].forEach((piece, k) => (pieces[piece] = pieceOf(knots, k, state[s]))),
    );
    return pieces;
  }

  splitRestrictions(restrictions: ReadonlyMap<number, Range>): Map<number, Range> {
    const { outgoing } = this.split;
    const split = new Map(restrictions);
    this.grids.forEach(({ state, knots }, grid) => {
      const range = restrictions.get(outgoing[state] as number);
      if (!range) return;
      this.states[grid].forEach((piece, k) => {
        const [lower, upper] = range.map((level) => pieceOf(knots, k, level));
        split.set(outgoing[piece] as number, [lower, upper]);
      });
    });
    return split;
  }

  /** The cut as a linear one on the split states. */
  splitCut(cut: Cut): Cut {
    const { hinges = [] } = cut;
    const slopes = new Float64Array(this.split.outgoing.length);
    slopes.set(cut.slopes);
    let [{ intercept }, at] = [cut, 0];
    this.grids.forEach(({ state, backlog, knots }, grid) => {
      let falling = 0;
      knots.forEach((knot, k) => {
        const hinge = hinges[at + k] ?? 0;
        if (k === 0 ? hinge > 0 : hinge < 0) intercept -= hinge * knot;
        falling += Math.min(0, hinge);
      });
      if (backlog !== null) slopes[backlog] -= falling;
      let slope = cut.slopes[state] + falling;
      for (const piece of this.states[grid]) slopes[piece] = slope += Math.abs(hinges[at++] ?? 0);
    });
    return { group: cut.group, intercept, slopes };
  }

  /** Adds the pieces up, in place, and leaves them off. */
  joinState(state: number[]): number[] {
    for (const states of this.states) {
      for (let k = 1; k < states.length; k++) state[states[0]] += state[states[k]];
    }
    state.length = this.subproblem.outgoing.length;
    return state;
  }

  joinDecision(decision: Float64Array): Float64Array {
    const outgoing = this.split.outgoing as number[];
    for (const states of this.states) {
      for (let k = 1; k < states.length; k++)
        decision[outgoing[states[0]]] += decision[outgoing[states[k]]];
    }
    return decision.subarray(0, this.subproblem.model.columns.length);
  }
}

const made = new WeakMap<Subproblem, Pieces>();

/** Nodes that share a subproblem share its pieces, and so their layout. */
export function piecesOf(subproblem: Subproblem, grids: readonly Grid[]): Pieces {
  if (made.get(subproblem)?.grids !== grids) made.set(subproblem, new Pieces(subproblem, grids));
  return made.get(subproblem) as Pieces;
}
