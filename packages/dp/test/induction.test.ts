import { createStream } from "@haulwise/scenarios";
import { describe, expect, it } from "vitest";
import { gridSpace, solveMdp, type Mdp, type MdpOptions } from "../src/index.js";
import { inventory } from "./inventory.js";

const solve = async (mdp: Mdp<number>, options?: MdpOptions) =>
  (await solveMdp(mdp, options)).values!;

function randomMdp(seed: number): Mdp<number> {
  const draw = (...key: number[]) => createStream(seed, ...key).next();
  const noise = Array.from({ length: 97 }, (_, i) => draw(i));
  const at = (...key: number[]) =>
    noise[key.reduce((hash, part) => (hash * 31 + part + 5) % 97, 1)];
  return {
    stages: 3,
    information: seed % 2 ? "before-action" : "after-action",
    discount: 0.5 + noise[0] / 2,
    states: () => gridSpace([-1, 0], [1, 1]),
    outcomes: (stage) => [
      { probability: at(stage), values: [0] },
      { probability: 1 - at(stage), values: [1] },
    ],
    actions: () => [0, 1, 2],
    step(stage, [x, y], action, [w], next) {
      const u = at(stage, x, y, action, w);
      next[0] = (Math.floor(u * 1000) % 3) - 1;
      next[1] = Math.floor(u * 100) % 2;
      return u > 0.9 ? Infinity : 10 * u - 3;
    },
    terminalCost: ([x, y]) => 4 * x - y,
  };
}

function expectimin(mdp: Mdp<number>, stage: number, state: number[]): number {
  if (stage === mdp.stages) return mdp.terminalCost!(state);
  const total = (action: number, values: readonly number[]) => {
    const next = [0, 0];
    return (
      mdp.step(stage, state, action, values, next) +
      mdp.discount! * expectimin(mdp, stage + 1, next)
    );
  };
  const mean = (f: (values: readonly number[]) => number) =>
    mdp.outcomes!(stage).reduce((sum, { probability, values }) => sum + probability * f(values), 0);
  const least = (f: (action: number) => number) => Math.min(...[0, 1, 2].map(f));
  return mdp.information === "before-action"
    ? mean((w) => least((a) => total(a, w)))
    : least((a) => mean((w) => total(a, w)));
}

describe("backward induction", () => {
  it("gives Bertsekas's inventory values and orders", async () => {
    const values = await solve(inventory());
    [3.7, 2.7, 2.818].forEach((cost, stock) =>
      expect(values.value(0, [stock])).toBeCloseTo(cost, 9),
    );
    expect([0, 1, 2].map((stock) => values.choose(0, [stock])!.action)).toEqual([1, 0, 0]);
    expect(values.value(0, [3])).toBeUndefined();
  });

  it("agrees with a walk of the whole tree, under either order of information", async () => {
    for (let seed = 0; seed < 20; seed++) {
      const mdp = randomMdp(seed);
      expect((await solve(mdp)).value(0, [-1, 1])).toBeCloseTo(expectimin(mdp, 0, [-1, 1]), 9);
    }
  });

  it("reports a dead end", async () => {
    const values = await solve(inventory({ terminalCost: () => Infinity }));
    expect(values.value(0, [0])).toBe(Infinity);
    expect(values.choose(0, [0])).toBeNull();
  });

  it("never drops a state at the edge of the grid", async () => {
    await expect(solve(inventory({ actions: () => [2] }))).rejects.toThrow(
      /stage 2.*\[3\], outside/,
    );
  });

  it("names a faulty cost or distribution", async () => {
    await expect(solve(inventory({ step: () => NaN }))).rejects.toThrow(/costs NaN/);
    const outcomes = () => [{ probability: 0.9, values: [1] }];
    await expect(solve(inventory({ outcomes }))).rejects.toThrow(/stage 0.*add up to 0.9/);
  });

  it("refuses what will not fit, naming the alternative", async () => {
    const states = () => gridSpace([0, 0, 0], [999, 999, 999]);
    await expect(solve(inventory({ states }), { alternative: "Use sddp." })).rejects.toMatchObject({
      code: "limit-exceeded",
      message: expect.stringMatching(/4,000,000,000 states and 32 GB.*Use sddp/),
    });
  });

  it("stops when asked", async () => {
    expect(await solveMdp(inventory(), { signal: AbortSignal.abort() })).toEqual({
      status: "interrupted",
      values: null,
    });
    expect((await solveMdp(inventory(), { timeLimit: 0 })).status).toBe("time-limit");
  });
});

describe("the sampled operator", () => {
  it("converges with equal weights, which weighing draws by probability would not", async () => {
    const values = await solve(inventory(), { sampling: { samples: 40000 } });
    expect(Math.abs(values.value(0, [0])! - 3.7)).toBeLessThan(0.02);
  });

  it("is exact once the distinct outcomes are all drawn", async () => {
    const values = await solve(inventory(), { sampling: { samples: 200, weights: "probability" } });
    expect(values.value(0, [0])).toBeCloseTo(3.7, 9);
  });

  it("draws from a sampler, repeatably", async () => {
    const mdp = inventory({
      outcomes: undefined,
      sample: (_, stream) => [Math.floor(3 * stream.next())],
    });
    const value = async (seed: number) =>
      (await solve(mdp, { sampling: { samples: 9 }, seed })).value(0, [0]);
    expect(await value(1)).toBe(await value(1));
    expect(await value(1)).not.toBe(await value(2));
  });
});
