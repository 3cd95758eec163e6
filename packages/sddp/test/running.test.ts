import { readFileSync } from "node:fs";
import { createSolver } from "@haulwise/lp";
import { solveExtensive } from "@haulwise/multistage";
import {
  evaluate,
  evaluateBySimulation,
  graphSampler,
  pricePath,
  programWorld,
  simulate,
} from "@haulwise/policies";
import { threads } from "@haulwise/workers";
import { describe, expect, it } from "vitest";
import { boundStalled, loadPolicy, solveSddp } from "../src/index.js";
import { Network } from "../src/network.js";
import { prepare } from "../src/prepare/prepare.js";
import { expectClose, inventory, inventoryValues, randomProgram } from "./programs.js";

const long = randomProgram(3, { stages: 9, simple: true });

describe("evaluation", () => {
  it.each([{ simple: true }, { markov: true, discount: 0.8, simple: true }])(
    "the control variate is unbiased for a half-trained policy: %o",
    async (traits) => {
      const program = randomProgram(4, traits);
      const policy = await loadPolicy(
        program,
        (await solveSddp(program, { iterations: 3 })).policy,
      );
      const world = programWorld(program);
      const exact = (await evaluate(world, policy)).estimate.mean;
      expect(exact).toBeGreaterThan((await solveExtensive(program)).objective + 0.1);
      const price = (paths) => paths.map((path) => pricePath(world, policy, path));
      const { estimate, costs } = await evaluateBySimulation(program, price, { simulations: 3000 });
      expect(estimate.halfWidth).toBeGreaterThan(0.001);
      expect(Math.abs(estimate.mean - exact)).toBeLessThan(1.5 * estimate.halfWidth);
      const spread =
        Math.sqrt(costs.reduce((sum, cost) => sum + (cost - exact) ** 2, 0)) / costs.length;
      expect(estimate.halfWidth).toBeLessThan(spread);
    },
  );

  it("brackets an exact DP's optimum on a tree too large to walk", async () => {
    const optimum = inventoryValues(12)[1];
    const result = await solveSddp(inventory(12), { gap: 1e-4, workers: 1 });
    expect(result).toMatchObject({ status: "gap-reached", evaluation: { exact: false } });
    expect(result.bound).toBeLessThanOrEqual(optimum + 1e-7);
    expectClose(result.objective, optimum, 1e-4);
  });

  it("labels the bound as sampled when the cost comes from elsewhere", async () => {
    const program = inventory(3);
    const draw = graphSampler(program);
    const sampler = (stream) =>
      draw(stream).map(({ node, values }) => ({ node, values: [values[0] + 1] }));
    const result = await solveSddp(program, { sampler, workers: 1 });
    expect(result).toMatchObject({ boundKind: "sampled", status: "stalled" });
    expect(result.objective - result.halfWidth).toBeGreaterThan(result.bound);
  });
});

describe("workers", () => {
  it("share the work, keep the bound valid, and repeat their result", async () => {
    const options = { iterations: 300, gap: 0, simulations: 300 };
    const [alone, first, second] = [
      await solveSddp(long, { ...options, workers: 1 }),
      await solveSddp(long, { ...options, workers: threads(2) }),
      await solveSddp(long, { ...options, workers: threads(2) }),
    ];
    expect(first.policy).toEqual(second.policy);
    expect(first.objective).toBe(second.objective);
    expect(first.policy.cuts).not.toEqual(alone.policy.cuts);
    expect(first.iterations).toBe(300);
    expectClose(first.bound, alone.bound, 1e-3);
    expect(first.bound).toBeLessThanOrEqual(alone.objective + 2 * alone.halfWidth + 1e-6);
  });

  it("evaluate a saved policy as one thread does, and count their solves", async () => {
    const { policy } = await solveSddp(long, { iterations: 20, simulations: 0, workers: 1 });
    const options = { resume: policy, iterations: 0, simulations: 300 };
    const alone = await solveSddp(long, { ...options, workers: 1 });
    const shared = await solveSddp(long, { ...options, workers: threads(2) });
    expect(Math.abs(shared.objective - alone.objective)).toBeLessThan(alone.halfWidth + 1e-6);
    expectClose(shared.statistics.solves, alone.statistics.solves, 0.01);
  });
});

describe("stopping", () => {
  it("returns an evaluated policy and a bound when interrupted", async () => {
    const control = new AbortController();
    const onProgress = ({ iteration }) => iteration >= 5 && control.abort();
    const result = await solveSddp(long, { signal: control.signal, onProgress, gap: 0 });
    expect(result).toMatchObject({ status: "interrupted", iterations: 5 });
    expect(result.bound).toBeLessThan(result.objective + 2 * result.halfWidth);
  });

  it("returns with no time at all", async () => {
    expect(await solveSddp(long, { timeLimit: 0 })).toMatchObject({
      status: "time-limit",
      objective: null,
      policy: null,
    });
  });

  it("obeys a rule, and skips evaluation on request", async () => {
    const stopping = [boundStalled({ iterations: 3, tolerance: 0.05 })];
    const result = await solveSddp(long, { stopping, simulations: 0, gap: 0 });
    expect(result).toMatchObject({ status: "stalled", objective: null, gap: null });
    expect(result.iterations).toBeLessThan(30);
  });
});

it("cut selection drops idle cuts, and keeps the one that binds", async () => {
  const solver = await createSolver();
  const design = { cuts: "single", lifted: false, costToGoBound: null };
  const network = new Network(prepare(inventory(2), design, solver), solver);
  for (let k = 0; k < 20; k++) {
    network.stage(0).addCut({ group: 0, intercept: k === 3 ? 50 : k, slopes: [0] });
    network.selectCuts(() => Infinity);
  }
  const { value } = network.choose(0, [1], [2]);
  network.selectCuts(() => 3);
  expect(network.cuts()[0].map(({ intercept }) => intercept)).toEqual([50, 18, 19]);
  expect(network.choose(0, [1], [2]).value).toBe(value);
});

describe("a saved policy", () => {
  it("survives saving, loading and saving, with the same cuts and decisions", async () => {
    const program = randomProgram(1, { incomplete: true });
    const result = await solveSddp(program);
    const stored = JSON.parse(JSON.stringify(result.policy));
    const again = await solveSddp(program, { resume: stored, iterations: 0, simulations: 0 });
    expect(again.policy.cuts).toEqual(stored.cuts);
    expect(again.policy.firstStage).toEqual(stored.firstStage);
    const { estimate } = await evaluate(programWorld(program), await loadPolicy(program, stored));
    expectClose(estimate.mean, result.objective);
  });

  it("goes on from a checkpoint", async () => {
    let checkpoint;
    const first = await solveSddp(long, {
      iterations: 6,
      simulations: 0,
      onCheckpoint: (save) => void (checkpoint = save()),
    });
    const second = await solveSddp(long, { resume: checkpoint, iterations: 12, simulations: 0 });
    expect(second.history[0].iteration).toBe(7);
    expect(second.history[0].bound).toBeGreaterThanOrEqual(first.bound);
  });

  it("of version 1 still opens, shows its value function and runs on a given path", async () => {
    const saved = JSON.parse(
      readFileSync(new URL("fixtures/policy-1.json", import.meta.url), "utf8"),
    );
    const program = inventory(3);
    const policy = await loadPolicy(program, saved);
    const exact = inventoryValues(1);
    const { value, slopes } = policy.costToGo(1, [0.5]);
    expectClose(value, (exact[0] + exact[1]) / 2);
    expectClose(slopes[0], exact[1] - exact[0]);
    const path = [1, 4, 3].map((demand, node) => ({ node, values: [demand] }));
    const { visits } = simulate(programWorld(program), policy, path);
    expect([...visits[2].action].slice(0, 2)).toEqual([2, 1]);
    expect(() => simulate(programWorld(program), policy, [{ node: 0, values: [] }])).toThrow(
      /expects 1 finite/,
    );
  });

  it("is refused for another program, from a newer version, or damaged", async () => {
    const { policy } = await solveSddp(inventory(3));
    await expect(loadPolicy(inventory(3, { reward: 1 }), policy)).rejects.toThrow(
      /another program/,
    );
    await expect(loadPolicy(inventory(3), { ...policy, version: 3 })).rejects.toThrow(/version 3/);
    await expect(loadPolicy(inventory(3), { ...policy, cuts: [[{}]] })).rejects.toThrow(/damaged/);
  });
});
