import { copyModel, type LinearModel } from "@haulwise/lp";
import type { Subproblem } from "./program.js";

/**
 * A copy of a subproblem's model with its parameters at these values. Its incoming columns are
 * fixed to the state, or are free if none is given.
 */
export function realize(
  subproblem: Subproblem,
  values: ArrayLike<number>,
  state?: ArrayLike<number>,
): LinearModel {
  const model = copyModel(subproblem.model);
  const { columns, rows } = model;
  for (const effect of subproblem.effects) {
    const change = effect.weight * values[effect.parameter];
    if (effect.target === "offset") model.offset += change;
    else if (effect.target === "cost") columns[effect.column].cost += change;
    else if (effect.target === "columnLower") columns[effect.column].lower += change;
    else if (effect.target === "columnUpper") columns[effect.column].upper += change;
    else if (effect.target === "rowLower") rows[effect.row].lower += change;
    else if (effect.target === "rowUpper") rows[effect.row].upper += change;
    else if (effect.target === "coefficient") {
      const row = rows[effect.row];
      const at = row.columns.indexOf(effect.column);
      if (at >= 0) row.values[at] += change;
      else row.values[row.columns.push(effect.column) - 1] = change;
    }
  }
  subproblem.incoming.forEach((column, index) => {
    if (column === null) return;
    const [lower, upper] = state ? [state[index], state[index]] : [-Infinity, Infinity];
    Object.assign(columns[column], { lower, upper, integer: false });
  });
  return model;
}

/** What a decision, a value for each column, costs when the parameters take these values. */
export function stageCost(
  { model, effects }: Subproblem,
  values: ArrayLike<number>,
  decision: ArrayLike<number>,
): number {
  let total = model.offset;
  for (let j = 0; j < decision.length; j++) {
    if (decision[j] !== 0) total += model.columns[j].cost * decision[j];
  }
  for (const effect of effects) {
    if (effect.target === "offset") total += effect.weight * values[effect.parameter];
    else if (effect.target === "cost") {
      total += effect.weight * values[effect.parameter] * decision[effect.column];
    }
  }
  return total;
}

/** The state that a decision leaves to the next node. */
export function nextState(
  { outgoing }: Subproblem,
  state: ArrayLike<number>,
  decision: ArrayLike<number>,
): number[] {
  return outgoing.map((column, index) => (column === null ? state[index] : decision[column]));
}
