import { balancesOf, type Balance, type Grid } from "@haulwise/cuts";
import type { Program, Subproblem } from "@haulwise/multistage";
import type { PreparedProgram } from "./prepare.js";

// In multiples of what passes through a stock in one stage. More knots give a better bound in fewer
// passes, but no sooner.
const KNOTS = [0, 0.5, 1, 1.7, 2.8];
// Straight cuts learn a few stocks as fast as hinged ones do, and their LPs are smaller.
const FEWEST_STOCKS = 10;

/** What is asked of a subproblem's columns, gathered once. */
class Columns {
  private readonly entries: Map<number, number>[];
  private readonly random = new Set<number>();

  constructor(readonly subproblem: Subproblem) {
    const { model, effects } = subproblem;
    this.entries = model.columns.map(() => new Map<number, number>());
    model.rows.forEach(({ columns, values }, row) =>
      columns.forEach((column, k) => this.entries[column].set(row, values[k])),
    );
    for (const effect of effects) if ("column" in effect) this.random.add(effect.column);
  }

  /** Whether the state leaves in a plain column of its own. */
  decides(state: number): boolean {
    const { model, incoming, outgoing } = this.subproblem;
    const column = outgoing[state];
    if (column === null || incoming.includes(column) || this.random.has(column)) return false;
    const shared = outgoing.indexOf(column) !== outgoing.lastIndexOf(column);
    return !shared && !model.columns[column].integer;
  }

  /** Whether lowering two columns alike never costs more, and breaks no row. */
  cancel(pair: (number | null)[]): boolean {
    const { columns, rows } = this.subproblem.model;
    const sums = new Map<number, number>();
    let cost = 0;
    for (const column of pair) {
      if (column === null) continue;
      if (this.random.has(column)) return false;
      cost += columns[column].cost;
      for (const [row, value] of this.entries[column]) sums.set(row, (sums.get(row) ?? 0) + value);
    }
    const loosens = ([row, sum]: [number, number]): boolean =>
      sum === 0 || (sum > 0 ? rows[row].lower === -Infinity : rows[row].upper === Infinity);
    return cost >= 0 && [...sums].every(loosens);
  }
}

/** Whether some best policy never has a stock and its backlog at once. Only there do hinges hold. */
function areExclusive(states: number[], all: Columns[], deciding: Columns[]): boolean {
  const leaveApart = (stage: Columns): boolean => {
    const pair = states.map((s) => stage.subproblem.outgoing[s] as number);
    const bounds = pair.map((column) => stage.subproblem.model.columns[column]);
    if (bounds.some(({ lower }) => lower < 0)) return false;
    if (bounds.some(({ upper }) => upper === 0)) return true;
    return bounds.every(({ lower }) => lower === 0) && stage.cancel(pair);
  };
  return (
    deciding.every(leaveApart) &&
    all.every((stage) => stage.cancel(states.map((s) => stage.subproblem.incoming[s])))
  );
}

/** For each balance, the mean size of its random side, in units of its stock. */
function flowsThrough({ nodes }: Program): Map<string, Balance & { flow: number; seen: number }> {
  const flows = new Map<string, Balance & { flow: number; seen: number }>();
  for (const { subproblem, outcomes } of nodes) {
    const sides = subproblem.model.rows.map(() => outcomes.map(() => 0));
    for (const effect of subproblem.effects) {
      if (effect.target !== "rowLower") continue;
      const { row, weight, parameter } = effect;
      outcomes.forEach(({ values }, k) => (sides[row][k] += weight * values[parameter]));
    }
    for (const balance of balancesOf(subproblem)) {
      const key = balance.states.toSorted().join();
      const total = flows.get(key) ?? { ...balance, flow: 0, seen: 0 };
      const flow = outcomes.reduce(
        (sum, { probability }, k) => sum + probability * Math.abs(sides[balance.row][k]),
        0,
      );
      total.flow += (flow / Math.abs(balance.weight) - total.flow) / ++total.seen;
      flows.set(key, total);
    }
  }
  return flows;
}

/**
 * The stocks at which a minimisation's cuts are to bend. The cost to go of many stocks is curved in
 * each, and straight cuts would need to be made at every mixture of their levels. An `earlier` run's
 * grids are kept if they are of the same stocks, as its hinges fit no others.
 */
export function findGrids(prepared: PreparedProgram, earlier: Grid[] = []): Grid[] {
  const { program, root, rootIsOwn } = prepared;
  const { nodes, states: all } = program;
  // A search for integers may go to a solver that is given the cuts without their hinges.
  const searched = nodes.some(
    ({ subproblem }, node) =>
      node !== root && subproblem.model.columns.some(({ integer }) => integer),
  );
  if (all.length < FEWEST_STOCKS || searched) return [];
  const balances = [...flowsThrough(program).values()].filter(({ flow }) => flow > 0);
  if (balances.length < FEWEST_STOCKS) return [];
  const subproblems = new Set(nodes.map(({ subproblem }) => subproblem));
  const stages = [...subproblems].map((subproblem) => new Columns(subproblem));
  const followed = new Set(nodes.flatMap(({ subproblem, edges }) => (edges[0] ? subproblem : [])));
  // An added root hands on the initial state alone, where hinges add nothing.
  if (!rootIsOwn) followed.delete(nodes[root].subproblem);
  const deciding = stages.filter(({ subproblem }) => followed.has(subproblem));
  const columnsOf = (state: number): Subproblem["model"]["columns"] =>
    deciding.map(({ subproblem: { model, outgoing } }) => model.columns[outgoing[state] as number]);
  const costOf = (state: number): number => columnsOf(state).reduce((sum, c) => sum + c.cost, 0);

  const used = new Set<number>();
  const grids = balances.flatMap(({ states, flow }): Grid | [] => {
    if (states.some((s) => used.has(s) || !deciding.every((stage) => stage.decides(s)))) return [];
    if (states.length === 2 && !areExclusive(states, stages, deciding)) return [];
    for (const s of states) used.add(s);
    // The cheaper side is where the level mostly lies.
    const [state, backlog = null] = states.toSorted((a, b) => costOf(a) - costOf(b));
    const lowest = Math.min(...columnsOf(state).map(({ lower }) => lower));
    const least = backlog === null && lowest > -Infinity ? lowest : 0;
    const knots = KNOTS.map((knot) => least + Number((knot * flow).toPrecision(3)));
    return { state, backlog, knots: [...new Set(knots)] };
  });
  if (grids.length < FEWEST_STOCKS || deciding.length === 0) return [];
  const stocksOf = (list: Grid[]): string =>
    list.map(({ state, backlog }) => [state, backlog]).join();
  return stocksOf(earlier) === stocksOf(grids) ? earlier : grids;
}
