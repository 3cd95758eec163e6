import { evaluate } from "@haulwise/policies";
import { describe, expect, it } from "vitest";
import {
  commonMornings,
  consolidationWorld,
  freightsOf,
  generateConsolidation,
  loadConsolidationPolicy,
  reachableStates,
  readConsolidation,
  solveConsolidation,
} from "../src/index.js";
import { countArrivals, listArrivals } from "../src/model/arrivals.js";
import { combine } from "../src/model/layout.js";
import { bruteForce, fixture, randomFile } from "./support.js";

describe("dp", () => {
  it.each([
    [1, 3245.209933, 3958.680615],
    [2, 3446.594859, 4144.692109],
    [3, 4227.517287, 4612.381509],
    [4, 2920.934149, 3662.421041],
    [5, 4405.130953, 4768.58575],
    [6, 2974.563629, 3780.354579],
  ])(
    "gives the mean of the paper's Table 5 for instance %i, and myopic's",
    async (network, optimum, myopic) => {
      const instance = readConsolidation(generateConsolidation({ size: "small", network }));
      const { plan, ...result } = await solveConsolidation(instance, { allStates: true });
      expect(plan).toEqual({ states: 19321 });
      expect(result.status).toBe("optimal");
      expect(result.objective).toBeCloseTo(optimum, 5);
      const benchmark = await solveConsolidation(instance, { allStates: true, method: "myopic" });
      expect(benchmark).toMatchObject({ status: "evaluated", bound: null, halfWidth: 0 });
      expect(benchmark.objective).toBeCloseTo(myopic, 5);
    },
  );

  it("lists the states that the paper's Table F.10 counts, in the order of their costs", async () => {
    const file = generateConsolidation({ size: "small", network: 2, days: 2 });
    const instance = readConsolidation(file);
    const states = reachableStates(instance).map((counts) => freightsOf(instance, counts));
    const categories = Array(9).fill(0);
    for (const freights of states) {
      const count = freights.reduce((sum, each) => sum + each.count, 0);
      const terminals = new Set(freights.map(({ terminal }) => terminal)).size;
      categories[3 * Math.max(0, count - 4) + terminals - 1]++;
    }
    expect(categories).toEqual([282, 2244, 1416, 150, 2940, 4008, 75, 2550, 5656]);
    const { price } = await solveConsolidation(instance, { allStates: true });
    const alone = await solveConsolidation(readConsolidation({ ...file, freights: states[7777] }));
    expect(price.costs[7777]).toBeCloseTo(alone.objective!, 8);
  });

  it("starts a category from a common morning of its levels", () => {
    const instance = readConsolidation(generateConsolidation({ size: "small", category: 1 }));
    const { levels } = commonMornings(instance).find(
      ({ counts }) => `${counts}` === `${instance.start}`,
    )!;
    expect(levels).toEqual([0, 0]);
  });

  it("solves single trips and release days", async () => {
    const single = readConsolidation(fixture("single-trip-busy"));
    expect((await solveConsolidation(single)).objective).toBeCloseTo(2619.53952136, 6);
    expect((await solveConsolidation(single, { allStates: true })).plan).toEqual({ states: 2884 });
    const announced = await solveConsolidation(readConsolidation(fixture("announced")));
    expect(announced.objective).toBeCloseTo(1830.5082222, 6);
  });

  it("agrees with brute force", async () => {
    for (let seed = 0; seed < 24; seed++) {
      const shape = [
        { terminals: 2, releases: 1, windows: 2, days: 4, arrivals: 1 },
        { terminals: 1, releases: 3, windows: 2, days: 3, arrivals: 1 },
        { terminals: 3, releases: 1, windows: 2, days: 2, arrivals: 2 },
        { terminals: 2, releases: 2, windows: 1, days: 3, arrivals: 1 },
        { terminals: 3, releases: 2, windows: 3, days: 1, arrivals: 1 },
      ][seed % 5];
      const file = randomFile(seed, { ...shape, freights: 3, capacity: 2 });
      const result = await solveConsolidation(readConsolidation(file), { method: "dp" });
      expect(result.objective, `seed ${seed}`).toBeCloseTo(bruteForce(file), 7);
    }
  });

  it("pairs a delivery state only with pickup states of the same day", async () => {
    const law = { count: [0, 1], terminal: { t0: 1 }, release: [0, 1], window: [1] };
    const shape = {
      terminals: 1,
      releases: 1,
      windows: 1,
      days: 2,
      arrivals: 1,
      freights: 0,
      capacity: 1,
    };
    const instance = readConsolidation({ ...randomFile(1, shape), deliveries: law, pickups: law });
    expect((await solveConsolidation(instance, { allStates: true })).plan).toEqual({ states: 2 });
  });

  it.each(["dp", "adp", "myopic"] as const)(
    "prices %s as the evaluator's walk of the tree does",
    async (method) => {
      const instance = readConsolidation({ ...fixture("announced"), days: 3 });
      const { policy, ...result } = await solveConsolidation(instance, { method, iterations: 100 });
      const world = consolidationWorld(instance);
      const outcomes = listArrivals(instance, 0).flatMap((out) =>
        listArrivals(instance, 1).map((back) => ({
          probability: out.probability * back.probability,
          values: combine(out.values, back.values),
        })),
      );
      for (const node of world.graph.nodes.slice(1)) node.outcomes = outcomes;
      const revived = loadConsolidationPolicy(instance, JSON.parse(JSON.stringify(policy)));
      const { estimate, exact } = await evaluate(world, revived, { simulations: 1e4 });
      expect(exact).toBe(true);
      expect(result.objective).toBeCloseTo(estimate!.mean, 7);
    },
  );

  it("draws arrivals by the probabilities that it lists", async () => {
    const instance = readConsolidation(fixture("single-trip-busy"));
    expect(listArrivals(instance, 0)).toHaveLength(countArrivals(instance, 0));
    const { policy, ...result } = await solveConsolidation(instance, { method: "myopic" });
    const world = consolidationWorld(instance);
    const { estimate } = await evaluate(world, loadConsolidationPolicy(instance, policy), {
      sampler: world.sampler,
      simulations: 4000,
    });
    expect(Math.abs(estimate!.mean - result.objective!)).toBeLessThan(1.5 * estimate!.halfWidth);
  });

  it("refuses a large instance, with the size that the paper gives", async () => {
    const large = readConsolidation({ ...generateConsolidation(), days: 2 });
    await expect(solveConsolidation(large, { method: "dp" })).rejects.toMatchObject({
      code: "limit-exceeded",
      message: expect.stringMatching(/at least \d\.\de27 states.*adp/),
    });
  });

  it("when stopped, gives the myopic plan and claims nothing", async () => {
    const { plan, warnings, ...result } = await solveConsolidation(
      readConsolidation(fixture("announced")),
      { timeLimit: 0 },
    );
    expect(result).toMatchObject({ status: "time-limit", objective: null, bound: null });
    expect(plan).toHaveProperty("sail");
    expect(warnings[0].message).toMatch(/myopic plan/);
  });
});
