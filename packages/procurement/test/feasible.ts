import { realize } from "@haulwise/multistage";
import type { Decision, Trace } from "@haulwise/policies";
import { expect } from "vitest";
import type { Formulation } from "../src/index.js";

/** Checks every shipping decision of a path against its node's own bounds and rows. */
export function expectFeasible(
  { program }: Formulation,
  trace: Pick<Trace<Decision>, "visits" | "stuck">,
) {
  expect(trace.stuck).toBeUndefined();
  for (const { node, state, values, action } of trace.visits.filter(({ node }) => node > 0)) {
    const { columns, rows } = realize(program.nodes[node].subproblem, values, state);
    const broken = [
      ...columns.map((column, j) => ({ ...column, level: action[j] })),
      ...rows.map((row) => ({
        ...row,
        level: row.columns.reduce((sum, j, k) => sum + row.values[k] * action[j], 0),
      })),
    ].filter(({ lower, upper, level }) => !(level >= lower - 1e-5 && level <= upper + 1e-5));
    expect(broken).toEqual([]);
  }
}
