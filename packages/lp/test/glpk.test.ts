import { expect, it } from "vitest";
import { createGlpkSolver } from "../src/glpk.js";
import { ModelBuilder, solveOnce } from "../src/index.js";
import { describeConformance } from "./conformance.js";

describeConformance("GLPK", createGlpkSolver);

it("rounds the bounds of integer columns inwards, and adds the constant", async () => {
  const builder = new ModelBuilder("max");
  builder.variable("x", { cost: 2, lower: 0.5, upper: 3.5, integer: true });
  const model = { ...builder.model, offset: 10 };
  const solver = await createGlpkSolver();
  expect(solveOnce(solver, model)).toMatchObject({ status: "optimal", objective: 16 });
  model.columns[0].upper = 0.9;
  expect(solveOnce(solver, model).status).toBe("infeasible");
  model.columns[0].upper = Infinity;
  expect(solveOnce(solver, model).status).toBe("unbounded");
});
