import { nextState, solveExtensive } from "@haulwise/multistage";
import { choosePaths } from "@haulwise/policies";
import { expect, test } from "vitest";
import { capacityRegret, formulate, generateBids, readDrayage } from "../src/index.js";
import { searchCapacities, withCapacities } from "../src/index.js";
import { load, optimum, tiny } from "./fixtures.js";

async function bestCapacities(instance, chooseCapacity) {
  const { program, capacitiesIn } = formulate(instance, { chooseCapacity });
  const { tree, objective } = await solveExtensive(program);
  const state = nextState(program.nodes[0].subproblem, [], tree[0].decision);
  return { capacities: capacitiesIn(state), objective: objective! };
}

const known = (seed: number) =>
  readDrayage(generateBids({ periods: 6, outcomes: 1, maxFlow: 40 }, seed));

test.each(["one-lane-free-start", "one-lane-known-flows"])(
  "L-BFGS-B reaches 439.20: %s",
  async (name) => {
    const instance = load(name);
    const { capacities, foresightCost } = await searchCapacities(instance);
    expect(foresightCost).toBeCloseTo(await optimum(withCapacities(instance, capacities!)), 6);
    expect(foresightCost).toBeCloseTo(439.2, 0);
  },
);

test("each profile keeps its shape, and a stricter one costs more", async () => {
  const instance = known(3);
  const [free, quadratic, constant] = await Promise.all(
    ["free", "quadratic", "constant"].map((profile) => bestCapacities(instance, profile)),
  );
  expect(free.objective).toBeLessThan(quadratic.objective);
  expect(quadratic.objective).toBeLessThan(constant.objective);
  for (const periods of constant.capacities) expect(new Set(periods).size).toBe(1);
  for (const x of quadratic.capacities) {
    x.slice(3).forEach((value, t) =>
      expect(value - 3 * x[t + 2] + 3 * x[t + 1] - x[t]).toBeCloseTo(0, 5),
    );
  }
  expect(await optimum(withCapacities(instance, quadratic.capacities))).toBeCloseTo(
    quadratic.objective,
    5,
  );
});

test.each(["free", "constant", "quadratic"] as const)(
  "the search nears the optimum: %s",
  async (profile) => {
    for (const seed of [1, 2, 3]) {
      const best = await optimum(known(seed), profile);
      const { foresightCost } = await searchCapacities(known(seed), { profile });
      expect(foresightCost / best).toBeGreaterThan(1 - 1e-5);
      expect(foresightCost / best).toBeLessThan(1.01);
    }
  },
);

test("tiered reservations are charged as chosen", async () => {
  const instance = readDrayage(tiny(2, { maxFlow: 9 }));
  const { capacities, objective } = await bestCapacities(instance, "free");
  expect(Math.max(...capacities[0])).toBeGreaterThan(1);
  expect(await optimum(withCapacities(instance, capacities))).toBeCloseTo(objective, 6);
});

test("the regret of the paper's first capacities is what it saves", async () => {
  const instance = load("one-lane-free-start");
  const own = instance.sources.map(({ capacity }) => capacity);
  const { mean } = await capacityRegret(instance, own, choosePaths(formulate(instance).program));
  expect(mean!.mean).toBeCloseTo(557.22 - 439.2, 6);
});
