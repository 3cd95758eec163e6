import type { LinearModel, Row } from "@haulwise/lp";
import type { Effect, Subproblem } from "@haulwise/multistage";

/** A stage of a chain, and what its costs count for: its discount, or its chance of being reached. */
export interface Link {
  subproblem: Subproblem;
  weight: number;
}

/** Stages joined into one subproblem, whose parameters are all of theirs in order. */
export interface Chain extends Subproblem {
  /** For each stage, where each of its columns went. */
  places: number[][];
}

function movedRow(row: Row, place: readonly number[]): Row {
  const entries = new Map<number, number>();
  row.columns.forEach((column, k) =>
    entries.set(place[column], (entries.get(place[column]) ?? 0) + row.values[k]),
  );
  return { ...row, columns: [...entries.keys()], values: [...entries.values()] };
}

/** A state arrives in the very column that it left the stage before in, so no row links them. */
function placeColumns(chain: Chain, { subproblem, weight }: Link): number[] {
  const { columns } = chain.model;
  const arriving = new Map(subproblem.incoming.map((column, state) => [column, state]));
  return subproblem.model.columns.map((column, j) => {
    const state = arriving.get(j);
    if (state === undefined) return columns.push({ ...column, cost: weight * column.cost }) - 1;
    const holder =
      chain.outgoing[state] ??
      (chain.incoming[state] ??= columns.push({ cost: 0, lower: 0, upper: 0 }) - 1);
    columns[holder].cost += weight * column.cost;
    return holder;
  });
}

function append(chain: Chain, link: Link): void {
  const { subproblem, weight } = link;
  const firstRow = chain.model.rows.length;
  const firstParameter = chain.parameters.length;
  const place = placeColumns(chain, link);
  const arriving = new Set(subproblem.incoming);
  chain.places.push(place);
  chain.model.offset += weight * subproblem.model.offset;
  for (const row of subproblem.model.rows) chain.model.rows.push(movedRow(row, place));
  for (const name of subproblem.parameters) chain.parameters.push(name);
  for (const effect of subproblem.effects) {
    const bounds = effect.target === "columnLower" || effect.target === "columnUpper";
    if (bounds && arriving.has(effect.column)) continue;
    const moved: Effect = { ...effect, parameter: firstParameter + effect.parameter };
    if ("row" in moved) moved.row += firstRow;
    if ("column" in moved) moved.column = place[moved.column];
    if (moved.target === "cost" || moved.target === "offset") moved.weight *= weight;
    chain.effects.push(moved);
  }
  subproblem.outgoing.forEach((column, state) => {
    if (column !== null) chain.outgoing[state] = place[column];
  });
}

/** One or more stages as a single model, for planning them all on one known future. */
export function chainStages(links: readonly Link[]): Chain {
  const first = links[0].subproblem;
  const model: LinearModel = { sense: first.model.sense, offset: 0, columns: [], rows: [] };
  const chain: Chain = {
    model,
    incoming: first.incoming.map(() => null),
    outgoing: first.outgoing.map(() => null),
    parameters: [],
    effects: [],
    places: [],
  };
  for (const link of links) append(chain, link);
  return chain;
}
