import type { Column, LinearModel } from "@haulwise/lp";
import type { Effect, StateVariable, Subproblem } from "@haulwise/multistage";
import { LIMITS, refusePast } from "./limits.js";
import { freshName } from "./mps/file.js";

/** One model over all stages, whose rows may use the columns of any earlier stage. */
export interface StagedModel {
  model: LinearModel;
  columnStage: ArrayLike<number>;
  rowStage: ArrayLike<number>;
  /** What is random in each stage. Its effects number rows and columns as `model` does. */
  stages: Pick<Subproblem, "parameters" | "effects">[];
}

function membersByStage(stageOf: ArrayLike<number>, stageCount: number): number[][] {
  const members = Array.from({ length: stageCount }, (): number[] => []);
  for (let item = 0; item < stageOf.length; item++) members[stageOf[item]].push(item);
  return members;
}

/** The last stage that reads each column. */
function lastUses({ model, columnStage, rowStage, stages }: StagedModel): Int32Array {
  const last = Int32Array.from(columnStage);
  const use = (column: number, stage: number): void => {
    if (stage > last[column]) last[column] = stage;
  };
  model.rows.forEach(({ columns }, row) => columns.forEach((column) => use(column, rowStage[row])));
  stages.forEach(({ effects }, stage) => {
    for (const effect of effects) if ("column" in effect) use(effect.column, stage);
  });
  return last;
}

/**
 * Gives a state to each column that a later stage reads. A state whose column is no longer needed
 * is used again, by a namesake if there is one, since cuts grow with the number of states.
 */
function assignStates(
  staged: StagedModel,
  columnsByStage: number[][],
): { states: StateVariable[]; stateOf: Map<number, number> } {
  const last = lastUses(staged);
  const states: StateVariable[] = [];
  const stateOf = new Map<number, number>();
  const names = new Set<string>();
  const free = new Map<string, number>();
  const freedAt = columnsByStage.map((): number[] => []);
  columnsByStage.forEach((columns, stage) => {
    for (const state of freedAt[stage]) free.set(states[state].name, state);
    const carried = columns.filter((column) => last[column] > stage);
    const nameOf = (column: number): string => staged.model.columns[column].name!;
    const take = (column: number, state: number): void => {
      free.delete(states[state].name);
      stateOf.set(column, state);
      freedAt[last[column]].push(state);
    };
    for (const column of carried)
      if (free.has(nameOf(column))) take(column, free.get(nameOf(column))!);
    const spare = free.values();
    for (const column of carried) {
      if (stateOf.has(column)) continue;
      const reused: number | undefined = spare.next().value;
      take(
        column,
        reused ?? states.push({ name: freshName(nameOf(column), names), initial: 0 }) - 1,
      );
    }
  });
  return { states, stateOf };
}

/** Cuts a staged model into one subproblem a stage, joined by states. */
export function splitStages(staged: StagedModel): {
  states: StateVariable[];
  subproblems: Subproblem[];
} {
  const { model, stages } = staged;
  const columnsByStage = membersByStage(staged.columnStage, stages.length);
  const rowsByStage = membersByStage(staged.rowStage, stages.length);
  const { states, stateOf } = assignStates(staged, columnsByStage);
  refusePast(LIMITS.entries, states.length * stages.length, "states over all its stages");
  const localColumn = new Int32Array(model.columns.length);
  const localRow = new Int32Array(model.rows.length);

  const subproblems = stages.map(({ parameters, effects }, stage): Subproblem => {
    const incoming = states.map((): number | null => null);
    const outgoing = [...incoming];
    const columns: Column[] = columnsByStage[stage].map((column, local) => {
      if (stateOf.has(column)) outgoing[stateOf.get(column)!] = local;
      localColumn[column] = local;
      return model.columns[column];
    });
    const local = (column: number): number => {
      if (staged.columnStage[column] === stage) return localColumn[column];
      const name = `${model.columns[column].name} (incoming)`;
      return (incoming[stateOf.get(column)!] ??=
        columns.push({ name, cost: 0, lower: -Infinity, upper: Infinity }) - 1);
    };
    const rows = rowsByStage[stage].map((row, index) => {
      localRow[row] = index;
      return { ...model.rows[row], columns: model.rows[row].columns.map(local) };
    });
    const localEffects = effects.map((effect): Effect => {
      const copy = { ...effect };
      if ("row" in copy) copy.row = localRow[copy.row];
      if ("column" in copy) copy.column = local(copy.column);
      return copy;
    });
    const offset = stage === 0 ? model.offset : 0;
    return {
      model: { sense: model.sense, offset, columns, rows },
      incoming,
      outgoing,
      parameters,
      effects: localEffects,
    };
  });
  return { states, subproblems };
}
