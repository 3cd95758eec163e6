import { createSolver, solveOnce } from "@haulwise/lp";
import { ProgramBuilder, realize } from "@haulwise/multistage";
import fc from "fast-check";
import { expect, it } from "vitest";
import { cutThrough, cutValue, Master, orderByLikeness, Stage } from "../src/index.js";

const [kernel, highs] = [await createSolver("simplex"), await createSolver("highs")];
const whole = (min, max) => fc.integer({ min, max });
const list = (item, length) => fc.array(item, { minLength: length, maxLength: length });
const future = { weights: [0.5, 0.4], floors: [-50, 0] };
const cuts = fc.array(
  fc.record({ group: whole(0, 1), intercept: whole(-9, 30), slopes: list(whole(-5, 5), 3) }),
  { maxLength: 40 },
);

/** States that are moved, carried and only read; random bounds, costs and coefficients; one-column rows. */
function subproblem(integer) {
  const builder = new ProgramBuilder();
  const [stock, fleet, limit] = ["stock", "fleet", "limit"].map((name) => builder.state(name));
  const node = builder.stage();
  const [demand, price] = [node.parameter("demand"), node.parameter("price")];
  const bought = node.variable("bought", { cost: price, upper: demand.plus(2), integer });
  const hired = node.variable("hired", { cost: 3, upper: 4, integer });
  const kept = node.outgoing(stock, { cost: 1, upper: 8 });
  const arriving = [price.times(0.1), node.incoming(stock, { cost: 2 })];
  node.constraint("balance", [arriving, bought, [1.5, hired], [-1, kept]], "=", demand);
  node.constraint(
    "fleet",
    [
      [2, bought],
      [-1, node.incoming(fleet)],
    ],
    "<=",
    1,
  );
  node.constraint("contract", [[-1, hired], node.incoming(limit)], "<=", 2);
  node.outcomes([{ values: [0, 0] }]);
  return builder.build().nodes[0].subproblem;
}

const visit = fc.record({ state: list(whole(0, 7), 3), values: list(whole(0, 9), 2) });

it("a stage with lazy cuts agrees with the plain model, and its cuts hold at other states", () => {
  const seen = new Set();
  const property = fc.property(cuts, list(visit, 5), (pool, visits) => {
    const stage = new Stage(subproblem(false), kernel, future);
    pool.forEach((cut) => stage.addCut(cut));
    const plain = (state, values) => solveOnce(highs, stage.whole(state, values).model);
    for (const { state, values } of visits) {
      const [result, reference] = [stage.solve(state, values), plain(state, values)];
      seen.add(result.status);
      expect(result.status).toBe(reference.status);
      if (result.status === "optimal") expect(result.value).toBeCloseTo(reference.objective, 6);
      else expect(cutValue(result.why.cut, state)).toBeGreaterThan(0);
      const cut = result.why?.cut ?? cutThrough(0, result.value, stage.slopes(), state);
      const elsewhere = plain(visits[0].state, values);
      if (elsewhere.status !== "optimal") continue;
      expect(cutValue(cut, visits[0].state)).toBeLessThan(
        (result.why ? 0 : elsewhere.objective) + 1e-6,
      );
    }
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
  expect(seen).toEqual(new Set(["optimal", "infeasible"]));
});

it("one lasting search tree finds the MILP's optimum again after every new cut", () => {
  const property = fc.property(cuts, visit, (pool, { state, values }) => {
    const stage = new Stage(subproblem(true), kernel, future);
    const master = new Master(stage, state, values);
    for (const cut of pool.slice(0, 5)) {
      stage.addCut(cut);
      const reference = solveOnce(highs, stage.whole(state, values).model);
      const [dived, found] = [master.dive(), master.tighten(1000)];
      expect([dived.status, found.status]).toEqual([reference.status, reference.status]);
      if (found.status !== "optimal") return;
      expect(master.bound).toBeCloseTo(reference.objective, 5);
      expect(master.price(found)).toBeCloseTo(reference.objective, 5);
      const stopped = new Master(stage, state, values);
      expect(stopped.dive(() => true).value).toBeCloseTo(stopped.relaxed().value, 5);
      expect(dived.value).toBeGreaterThan(reference.objective - 1e-5);
      const { columns } = realize(stage.subproblem, values);
      expect(found.decision.every((x, j) => !columns[j].integer || Number.isInteger(x))).toBe(true);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 30 });
});

it("outcomes on a line are ordered along it", () => {
  const outcomes = [5, 1, 9, 3, 7].map((x) => ({ probability: 0.2, values: [x, 4] }));
  expect(orderByLikeness(outcomes)).toEqual([1, 3, 0, 4, 2]);
});
