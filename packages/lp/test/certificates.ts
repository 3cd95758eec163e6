import { expect } from "vitest";

const activity = (row, x) => row.columns.reduce((sum, j, k) => sum + row.values[k] * x[j], 0);
const within = (x, { lower, upper }) => Math.max(lower - x, x - upper) <= 1e-6 * (1 + Math.abs(x));

function reducedCosts(model, costs, duals) {
  const reduced = [...costs];
  model.rows.forEach((row, i) =>
    row.columns.forEach((j, k) => (reduced[j] -= duals[i] * row.values[k])),
  );
  return reduced;
}

/** The least that the weighted rows and columns can add up to, within their bounds. */
function least(model, rowWeights, columnWeights, sign) {
  const term = (weight, { lower, upper }) => {
    const value = weight * (sign * weight > 0 ? lower : upper);
    return !Number.isFinite(value) && Math.abs(weight) < 1e-6 ? 0 : value;
  };
  return (
    model.rows.reduce((sum, row, i) => sum + term(rowWeights[i], row), 0) +
    model.columns.reduce((sum, column, j) => sum + term(columnWeights[j], column), 0)
  );
}

export function expectClose(found, wanted, tolerance = 1e-6) {
  expect(Math.abs(found - wanted)).toBeLessThanOrEqual(tolerance * (1 + Math.abs(wanted)));
}

/** Checks an LP's answer by its own certificate, with no solver. */
export function expectCertified(model, solution) {
  const sign = model.sense === "min" ? 1 : -1;
  const costs = model.columns.map(({ cost }) => cost);
  const dot = (x) => costs.reduce((sum, cost, j) => sum + cost * x[j], 0);
  if (solution.status === "optimal") {
    const { values, rowDuals, objective } = solution;
    expect(model.columns.every((column, j) => within(values[j], column))).toBe(true);
    expect(model.rows.every((row) => within(activity(row, values), row))).toBe(true);
    expectClose(model.offset + dot(values), objective);
    const reduced = reducedCosts(model, costs, rowDuals);
    expectClose(model.offset + least(model, rowDuals, reduced, sign), objective);
    expectClose(model.offset + least(model, rowDuals, solution.reducedCosts, sign), objective);
  } else if (solution.status === "infeasible") {
    const zeros = costs.map(() => 0);
    expect(least(model, solution.ray, reducedCosts(model, zeros, solution.ray), 1)).toBeGreaterThan(
      0,
    );
  } else {
    const { ray } = solution;
    const open = (x, { lower, upper }) =>
      Math.abs(x) < 1e-7 || !Number.isFinite(x > 0 ? upper : lower);
    expect(model.columns.every((column, j) => open(ray[j], column))).toBe(true);
    expect(model.rows.every((row) => open(activity(row, ray), row))).toBe(true);
    expect(sign * dot(ray)).toBeLessThan(0);
  }
}
