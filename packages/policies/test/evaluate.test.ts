import { describe, expect, it } from "vitest";
import { drawPaths, evaluate, graphSampler, policyTotals, simulate } from "../src/index.js";

const COIN = [
  { probability: 0.25, values: [1] },
  { probability: 0.75, values: [0] },
];

/** Each stage tosses a coin, and costs what the policy says. The state counts the heads. */
function tosses(stages, discount = 1) {
  const nodes = Array.from({ length: stages }, (_, stage) => ({
    name: `toss ${stage + 1}`,
    outcomes: COIN,
    edges: stage + 1 < stages ? [{ to: stage + 1, probability: discount }] : [],
  }));
  return {
    graph: { roots: [{ to: 0, probability: 1 }], nodes },
    initialState: [0],
    settle: ({ state, values }, cost) => ({ cost, state: [state[0] + values[0]] }),
  };
}

const payHeads = { memoryless: true, decide: ({ state, values }) => state[0] + values[0] };
const expected = (stages, discount = 1) =>
  Array.from({ length: stages }, (_, t) => 0.25 * (t + 1) * discount ** t).reduce((a, b) => a + b);

describe("an exact walk", () => {
  it("merges equal states, so that a million paths take a few hundred decisions", async () => {
    let decisions = 0;
    const counting = { ...payHeads, decide: (seen) => (decisions++, payHeads.decide(seen)) };
    const { estimate, exact } = await evaluate(tosses(20), counting, { simulations: 2 ** 20 });
    expect([exact, estimate.halfWidth, decisions]).toEqual([true, 0, 420]);
    expect(estimate.mean).toBeCloseTo(expected(20), 9);
  });

  it("replays each history for a policy that remembers", async () => {
    let heads;
    const remembering = {
      memoryless: false,
      begin: () => (heads = 0),
      decide: ({ values }) => (heads += values[0]),
    };
    const { estimate } = await evaluate(tosses(6, 0.9), remembering);
    expect(estimate.mean).toBeCloseTo(expected(6, 0.9), 9);
  });
});

describe("a simulation", () => {
  it("has an interval that covers the truth about 95 times in 100", async () => {
    let covered = 0;
    for (let seed = 1; seed <= 200; seed++) {
      const { estimate } = await evaluate(tosses(12, 0.9), payHeads, { simulations: 200, seed });
      covered += Math.abs(estimate.mean - expected(12, 0.9)) <= estimate.halfWidth ? 1 : 0;
    }
    expect(covered).toBeGreaterThan(180);
    expect(covered).toBeLessThan(199);
  });

  it("has no noise left with a perfect outlook, and no bias with a useless one", async () => {
    const perfect = ({ node, state, values }) =>
      (12 - node) * (state[0] + values[0]) + 0.125 * (11 - node) * (12 - node);
    const sharp = await evaluate(tosses(12), { ...payHeads, outlook: perfect });
    expect(sharp.estimate.mean).toBeCloseTo(expected(12), 9);
    expect(sharp.estimate.halfWidth).toBeGreaterThan(0);
    expect(new Set(sharp.costs).size).toBeGreaterThan(20);
    const { estimate } = await evaluate(
      tosses(12, 0.8),
      { ...payHeads, outlook: ({ values }) => 7 - 5 * values[0] },
      { simulations: 4000 },
    );
    expect(Math.abs(estimate.mean - expected(12, 0.8))).toBeLessThan(1.5 * estimate.halfWidth);
  });

  it("draws as many paths as a precision needs, and the same ones for every policy", async () => {
    const world = tosses(12);
    const { estimate, costs } = await evaluate(world, payHeads, { precision: 0.02 });
    expect(estimate.halfWidth).toBeLessThanOrEqual(0.02 * estimate.mean);
    const first = drawPaths(graphSampler(world.graph), 70).map(
      (path) => simulate(world, payHeads, path).cost,
    );
    expect(costs.slice(0, 70)).toEqual(first);
  });
});

it.each([3, 12])(
  "a path with no decision is reported, never dropped, in %d stages",
  async (stages) => {
    const fragile = {
      memoryless: true,
      decide: ({ node, values }) => (node === 2 && values[0] ? null : 1),
    };
    const { estimate, reason, infeasiblePaths } = await evaluate(tosses(stages), fragile);
    expect(estimate).toBeNull();
    expect(infeasiblePaths).toBeGreaterThan(0);
    expect(reason).toMatch(/toss 3, outcome 1/);
  },
);

it("a given path of the wrong shape is told what was expected", () => {
  const run = (path) => () => simulate(tosses(2), payHeads, path);
  const step = (node) => ({ node, values: [1] });
  expect(run([step(1)])).toThrow(/step 1 of the path: expected node 0 \("toss 1"\), but found 1/);
  expect(run([0, 1, 2].map(step))).toThrow(/ends after 2 steps, but the path has 3/);
  expect(run([{ node: 0, values: [1, 2] }])).toThrow(/expects 1 finite values/);
});

it("stops in the middle of a path, which then counts for nothing", async () => {
  const world = tosses(20);
  const paths = drawPaths(graphSampler(world.graph), 10);
  const whole = paths.map((path) => simulate(world, payHeads, path).cost);
  const works = [
    async (policy, options) => (await evaluate(world, policy, options)).costs,
    async (policy, options) => (await policyTotals(world, policy, { paths }, options)).totals,
  ];
  for (const work of works) {
    const controller = new AbortController();
    let decisions = 0;
    const decide = (seen) => (++decisions === 45 && controller.abort(), payHeads.decide(seen));
    const totals = await work({ memoryless: true, decide }, { signal: controller.signal });
    expect([totals, decisions]).toEqual([whole.slice(0, 2), 45]);
  }
});
