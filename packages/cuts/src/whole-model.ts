import { solveOnce, type LinearModel, type Row, type Solver } from "@haulwise/lp";
import { realize, type Subproblem } from "@haulwise/multistage";
import { cutThrough, FEASIBILITY, type Cut } from "./cut.js";

/** The costs to go that follow a node, one for each group of cuts. */
export interface Future {
  /** Each group's weight in the objective. */
  weights: readonly number[];
  /** A proven lower bound on each, or `-Infinity`. */
  floors: readonly number[];
}

/** A stage as the user wrote it, with every cut as a row after its own. */
export interface WholeModel {
  model: LinearModel;
  /** The fixed column that holds each incoming state. */
  stateColumns: number[];
}

export function wholeModel(
  subproblem: Subproblem,
  future: Future,
  cuts: Cut[],
  state: ArrayLike<number>,
  values: ArrayLike<number>,
): WholeModel {
  const model = realize(subproblem, values, state);
  const { columns, rows } = model;
  const stateColumns = subproblem.incoming.map(
    (column, s) => column ?? columns.push({ cost: 0, lower: state[s], upper: state[s] }) - 1,
  );
  const firstFuture = columns.length;
  future.weights.forEach((cost, g) =>
    columns.push({ cost, lower: future.floors[g], upper: Infinity }),
  );
  for (const { group, intercept, slopes } of cuts) {
    const row: Row = { lower: intercept, upper: Infinity, columns: [], values: [] };
    if (group !== FEASIBILITY) row.values[row.columns.push(firstFuture + group) - 1] = 1;
    subproblem.outgoing.forEach((column, s) => {
      if (slopes[s] !== 0) row.values[row.columns.push(column ?? stateColumns[s]) - 1] = -slopes[s];
    });
    rows.push(row);
  }
  return { model, stateColumns };
}

/** Why a stage has no solution from a state. */
export interface Infeasibility {
  /** Every state from which the stage is feasible meets this cut, and this state does not. */
  cut: Cut;
  /** The names of the stage's own rows that conflict. */
  rows: string[];
  /** True if the state is off by no more than the rounding of earlier stages. */
  slight: boolean;
}

// A ray's weights are at most 1, and smaller ones than this are rounding.
const LEAST_WEIGHT = 1e-10;
// A few times what the solvers accept, so that a state which met a cut is not refused by it again.
const SLIGHT = 3e-7;

/** The feasibility cut from a dual ray. `cuts` are the feasibility cuts in the model. */
export function diagnose(
  solver: Solver,
  { model, stateColumns }: WholeModel,
  cuts: Cut[],
  state: ArrayLike<number>,
): Infeasibility {
  for (const column of model.columns) column.cost = 0;
  const solution = solveOnce(solver, model, { relax: true });
  const slopes = new Float64Array(state.length);
  if (solution.status !== "infeasible" || !solution.ray) {
    const crossed = [...model.rows, ...model.columns].filter(({ lower, upper }) => lower > upper);
    const cut = { group: FEASIBILITY, intercept: crossed.length > 0 ? 1 : 0, slopes };
    return { cut, rows: crossed.map(({ name }) => name ?? "bounds"), slight: crossed.length === 0 };
  }
  const { ray } = solution;
  const firstCut = model.rows.length - cuts.length;
  const columnWeights = new Float64Array(model.columns.length);
  const rows: string[] = [];
  let origin: string | undefined;
  let violation = 0;
  const addTerm = (weight: number, { lower, upper }: { lower: number; upper: number }): void => {
    const term = weight * (weight > 0 ? lower : upper);
    if (Number.isFinite(term)) violation += term;
  };
  model.rows.forEach((row, i) => {
    addTerm(ray[i], row);
    row.columns.forEach((j, k) => (columnWeights[j] -= ray[i] * row.values[k]));
    if (Math.abs(ray[i]) <= LEAST_WEIGHT) return;
    if (i < firstCut) rows.push(row.name ?? `row ${i + 1}`);
    else origin ??= cuts[i - firstCut].origin;
  });
  model.columns.forEach((column, j) => addTerm(columnWeights[j], column));
  const largest = stateColumns.reduce((most, j) => Math.max(most, Math.abs(columnWeights[j])), 0);
  const scale = largest > LEAST_WEIGHT ? largest : 1;
  stateColumns.forEach((j, s) => (slopes[s] = columnWeights[j] / scale));
  const size = slopes.reduce((sum, slope, s) => sum + Math.abs(slope * state[s]), 1);
  const cut = { ...cutThrough(FEASIBILITY, violation / scale, slopes, state), origin };
  return { cut, rows, slight: violation / scale <= SLIGHT * size };
}

const ROWS_NAMED = 5;

/** The cut, saying where it comes from: from a later stage, if a cut of that stage is to blame. */
export function blame({ cut, rows }: Infeasibility, node: string, outcome?: number): Cut {
  const place = outcome === undefined ? node : `${node}, outcome ${outcome + 1}`;
  const names = rows.slice(0, ROWS_NAMED).map((name) => `"${name}"`);
  const own = names.length > 0 ? `${place}: see ${names.join(", ")}` : place;
  return { ...cut, origin: cut.origin ?? own };
}
