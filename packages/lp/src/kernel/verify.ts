// Every check reads the model's own data and never the inverse, so a drifted inverse cannot pass.
// Each test is written so that NaN fails it.
import type { Problem } from "./problem.js";
import type { Tableau } from "./tableau.js";
import { ACCEPTED, ROUNDING, SMALLEST_PIVOT } from "./tolerances.js";

// Tighter than the bounds' tolerance: errors in objectives add up over the stages of a program.
const ACCEPTED_GAP = 1e-8;

/** Whether the columns' values, and the activities that follow from them, are within bounds. */
export function isPrimalFeasible(tableau: Tableau): boolean {
  const { values, residual } = tableau;
  const { lower, upper, unit, size, rowCount } = tableau.problem;
  tableau.measureResidual();
  for (let v = 0; v < size; v++) {
    const x = v < rowCount ? values[v] + residual[v] : values[v];
    if (x >= lower[v] && x <= upper[v]) continue;
    const violation = Math.max(lower[v] - x, x - upper[v]);
    const rounding = v < rowCount ? ROUNDING * rowMagnitude(tableau, v) : 0;
    if (!(violation <= ACCEPTED * (1 / unit[v] + Math.abs(x)) + rounding)) return false;
  }
  return true;
}

function rowMagnitude({ problem: { rows }, values }: Tableau, i: number): number {
  let total = 0;
  for (let at = rows.start[i]; at < rows.end[i]; at++) {
    total += Math.abs(rows.value[at] * values[rows.index[at]]);
  }
  return total;
}

/**
 * The objective, if the duals are feasible and their bound meets it; NaN otherwise. The reduced
 * costs must be fresh from the data.
 */
export function provenObjective(tableau: Tableau): number {
  const { values, reducedCosts, dualTolerance } = tableau;
  const { cost, lower, upper, unit, size } = tableau.problem;
  let primal = 0;
  let dual = 0;
  let magnitude = 1;
  for (let v = 0; v < size; v++) {
    const x = values[v];
    const reduced = reducedCosts[v];
    let bound = reduced > 0 ? lower[v] : upper[v];
    if (bound !== x) {
      const excusable = dualTolerance + ACCEPTED * (unit[v] + Math.abs(cost[v]));
      if (Math.abs(reduced) <= dualTolerance) bound = x;
      else if (Math.abs(bound) === Infinity && Math.abs(reduced) <= excusable) bound = x;
    } else if (x === 0) continue;
    primal += cost[v] * x;
    dual += reduced * bound;
    magnitude += Math.abs(cost[v] * x) + 1e-3 * Math.abs(reduced * x);
  }
  return Math.abs(primal - dual) <= ACCEPTED_GAP * magnitude ? primal : NaN;
}

/** Whether no point within the bounds meets the rows, added up with these scaled weights. */
export function provesInfeasible(problem: Problem, weights: Float64Array): boolean {
  const { lower, upper, size, columns } = problem;
  let least = 0;
  let magnitude = 0;
  for (let v = 0; v < size; v++) {
    let coefficient = 0;
    for (let at = columns.start[v]; at < columns.end[v]; at++) {
      coefficient -= weights[columns.index[at]] * columns.value[at];
    }
    const term = coefficient * (coefficient > 0 ? lower[v] : upper[v]);
    if (!Number.isFinite(term) && Math.abs(coefficient) <= SMALLEST_PIVOT) continue;
    least += term;
    magnitude += Math.abs(term);
  }
  return least > ROUNDING * (1 + magnitude);
}

/** Whether this scaled direction keeps every row and bound for ever, and lowers the cost. */
export function provesUnbounded(problem: Problem, direction: Float64Array): boolean {
  const { cost, lower, upper, size, rowCount, rows } = problem;
  for (let i = 0; i < rowCount; i++) {
    let total = 0;
    for (let at = rows.start[i]; at < rows.end[i]; at++) {
      total += rows.value[at] * direction[rows.index[at]];
    }
    if (!(Math.abs(total) <= ACCEPTED)) return false;
  }
  let slope = 0;
  for (let v = 0; v < size; v++) {
    const bound = direction[v] > 0 ? upper[v] : lower[v];
    if (Math.abs(direction[v]) > SMALLEST_PIVOT && Number.isFinite(bound)) return false;
    slope += cost[v] * direction[v];
  }
  return slope < -ACCEPTED;
}
