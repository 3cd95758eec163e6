import { copyModel, type LinearModel } from "@haulwise/lp";
import type { Program, ProgramNode, Subproblem } from "@haulwise/multistage";
import { boundsOf, findSimpleRows, type SimpleRow } from "./simple-recourse.js";
import { parentsOf } from "./states.js";

/** A convex piecewise-linear cost of one state: a sum of hinges, on a range. */
class Curve {
  private lower = -Infinity;
  private upper = Infinity;
  /** Each costs `slope × (x − at)` where that is positive. */
  private readonly hinges: { at: number; slope: number }[] = [];

  add(row: SimpleRow, values: number[], probability: number): void {
    const [lower, upper] = boundsOf(row, values);
    if (lower > upper + 1e-9 * Math.abs(upper)) this.upper = -Infinity;
    for (const [side, edge, remedies] of [
      [-1, lower, row.raising],
      [1, upper, row.lowering],
    ] as const) {
      let [activity, lastPrice] = [edge, 0];
      for (const { reach, price } of remedies) {
        if (!Number.isFinite(activity)) break;
        const slope = side * row.coefficient * probability * (price - lastPrice);
        if (slope !== 0) this.hinges.push({ at: activity / row.coefficient, slope });
        [activity, lastPrice] = [activity + side * reach, price];
      }
      if (side * row.coefficient > 0) this.upper = Math.min(this.upper, activity / row.coefficient);
      else this.lower = Math.max(this.lower, activity / row.coefficient);
    }
  }

  /** Charges this cost on a column, by a column for each straight piece and a row to add them up. */
  chargeOn(model: LinearModel, column: number): void {
    const { lower, upper } = this;
    const hinges = this.hinges.toSorted((a, b) => a.at - b.at);
    const anchor =
      lower > -Infinity ? lower : Math.min(hinges[0]?.at ?? 0, upper === -Infinity ? 0 : upper);
    const row = { lower: anchor, upper: anchor, columns: [column], values: [1] };
    const addPiece = (cost: number, lower: number, upper: number): void => {
      row.columns.push(model.columns.push({ cost, lower, upper }) - 1);
      row.values.push(-1);
    };
    let slope = 0;
    for (const hinge of hinges) {
      model.offset += Math.max(0, hinge.slope * (anchor - hinge.at));
      slope += Math.min(0, hinge.slope);
    }
    // Written as a positive column, so that costs and bounds still show the stage's cost to be positive.
    if (lower === -Infinity) {
      addPiece(-slope, 0, Infinity);
      row.values[1] = 1;
    }
    let from = anchor;
    for (const hinge of [...hinges, { at: Infinity, slope: 0 }]) {
      const to = Math.min(hinge.at, upper);
      if (to > from) addPiece(Math.abs(slope) < 1e-11 ? 0 : slope, 0, to - from);
      from = Math.max(from, to);
      slope += Math.abs(hinge.slope);
    }
    // An empty range leaves no feasible value.
    if (lower > upper + 1e-9 * Math.abs(lower) || upper === -Infinity) addPiece(0, 1, 0);
    model.rows.push(row);
  }
}

/** The subproblem with these rows made free, their columns fixed, and states that only they read unread. */
function withoutRows(subproblem: Subproblem, rows: SimpleRow[]): Subproblem {
  const model = copyModel(subproblem.model);
  for (const { row, raising, lowering } of rows) {
    Object.assign(model.rows[row], { lower: -Infinity, upper: Infinity, columns: [], values: [] });
    for (const { column } of [...raising, ...lowering]) model.columns[column].upper = 0;
  }
  const gone = new Set(rows.map(({ row }) => row));
  const effects = subproblem.effects.filter((effect) => !("row" in effect && gone.has(effect.row)));
  const used = new Set([...model.rows.flatMap(({ columns }) => columns), ...subproblem.outgoing]);
  for (const effect of effects) if ("column" in effect) used.add(effect.column);
  const incoming = subproblem.incoming.map((column) => {
    if (column === null || used.has(column) || model.columns[column].cost !== 0) return column;
    Object.assign(model.columns[column], { lower: 0, upper: 0, integer: false });
    return null;
  });
  return { ...subproblem, model, effects, incoming };
}

export interface Lifted {
  program: Program;
  /** The rows that each node no longer holds. */
  simpleRows: SimpleRow[][];
}

// Each outcome adds a column for each row, which soon costs more than the cuts that it saves.
const MOST_OUTCOMES = 120;

/**
 * Moves simple recourse into the node before it, as an exact expected cost. Cuts approximate a sum
 * of one-state kinks very slowly, and states that nothing else reads then drop out of the cuts.
 * Original columns keep their places.
 */
export function liftSimpleRecourse(program: Program): Lifted {
  const { nodes } = program;
  const parents = parentsOf(program);
  const following = ({ edges }: ProgramNode): number =>
    edges.reduce((sum, { to }) => sum + nodes[to].outcomes.length, 0);
  const found = new Map<Subproblem, SimpleRow[]>();
  const simpleRows = nodes.map(({ subproblem }, node) => {
    const first = program.roots.some(({ to }) => to === node);
    if (first || parents[node].some((p) => following(nodes[p]) > MOST_OUTCOMES)) return [];
    const rows = found.get(subproblem) ?? findSimpleRows(subproblem);
    found.set(subproblem, rows);
    return rows.filter(({ state }) =>
      parents[node].every((p) => nodes[p].subproblem.outgoing[state] !== null),
    );
  });
  const lifted = nodes.map((node, index) => {
    const curves = new Map<number, Curve>();
    for (const { to, probability: reach } of node.edges) {
      for (const row of simpleRows[to]) {
        const curve = curves.get(row.state) ?? new Curve();
        curves.set(row.state, curve);
        for (const { probability, values } of nodes[to].outcomes) {
          if (probability > 0) curve.add(row, values, reach * probability);
        }
      }
    }
    if (curves.size === 0 && simpleRows[index].length === 0) return node;
    const subproblem = withoutRows(node.subproblem, simpleRows[index]);
    for (const [state, curve] of curves)
      curve.chargeOn(subproblem.model, subproblem.outgoing[state] as number);
    return { ...node, subproblem };
  });
  return { program: { ...program, nodes: lifted }, simpleRows };
}
