import { drawPaths, evaluate, programWorld, rollingHorizonPolicy } from "@haulwise/policies";
import { expect, test } from "vitest";
import { dispatcherOf, drayageWorld, formulate, readDrayage } from "../src/index.js";
import { generatePractical } from "../src/index.js";
import { load, optimum, tiny } from "./fixtures.js";

test("the capacity paper's example costs 557.22, and 439.20 with the best capacities", async () => {
  const instance = load("one-lane-free-start");
  const [given, best] = [await optimum(instance), await optimum(instance, "free")];
  expect(given).toBeCloseTo(557.22, 6);
  expect(best).toBeCloseTo(439.2, 6);
  expect(100 * (1 - best / given)).toBeCloseTo(21.2, 1);
  expect(await optimum(load("one-lane-known-flows"))).toBeCloseTo(600.28, 6);
});

test("random rates and full exits give the optimum of an independent formulation", async () => {
  expect(await optimum(load("two-by-two"))).toBeCloseTo(298683.340463, 3);
  expect(await optimum(load("two-by-two"), "free")).toBeCloseTo(272056.413008, 3);
});

test.each([1, 2, 3, 4])("the program charges what the rules say, seed %i", async (seed) => {
  const formulation = formulate(readDrayage(tiny(seed)));
  const { program } = formulation;
  const policy = () => rollingHorizonPolicy(program, { horizon: 2 });
  const byProgram = await evaluate(programWorld(program), await policy());
  const byRules = await evaluate(
    drayageWorld(formulation),
    dispatcherOf(formulation, await policy()),
  );
  expect(byRules.estimate!.mean).toBeCloseTo(byProgram.estimate!.mean, 6);
});

test("laws give a sample to train on, and fresh paths that it does not hold", () => {
  const file = generatePractical({
    entries: 2,
    exits: 2,
    carriers: 2,
    laws: true,
    uncertain: "all",
  });
  const { program, sampler, replicable } = formulate(readDrayage(file), { samples: 7 });
  expect(program.nodes.map(({ outcomes }) => outcomes.length)).toEqual([1, ...Array(12).fill(7)]);
  expect(replicable).toBe(true);
  const [path] = drawPaths(sampler!, 1);
  expect(path.map(({ node }) => node)).toEqual(program.nodes.map((_, node) => node));
  expect(path[1].values).toHaveLength(4 + 2 * 4);
  expect(program.nodes[1].outcomes.map(({ values }) => values)).not.toContainEqual(path[1].values);
});

test("the practical generator follows the paper's ranges", () => {
  const { hubs, sources, lanes, uncertainty } = readDrayage(generatePractical({}, 5));
  expect([hubs.length, sources.length]).toEqual([12, 40]);
  const within = (values: number[], low: number, high: number) =>
    expect(values.filter((value) => !(value >= low && value <= high))).toEqual([]);
  sources.forEach(({ kind, capacity }, source) => {
    const own = lanes.filter((lane) => lane.source === source);
    const rates = own.flatMap(({ rate }) => rate);
    const spot = kind === "spot";
    within(capacity, spot ? 40 : 400, spot ? 40 : 800);
    within(rates, spot ? 3 : 6, spot ? 9 : 8);
    within([own.length], spot ? 36 : 6, 36);
  });
  within(
    uncertainty.periods.flat().flatMap(({ values }) => values),
    1000,
    3000,
  );
  expect(generatePractical({}, 5)).toEqual(generatePractical({}, 5));
});
