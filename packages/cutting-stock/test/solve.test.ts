import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { CUTTING_METHODS, readCuttingStock, PatternPool, solveCuttingStock } from "../src/index.js";
import { expectExactPlan, fewestBars, problemOf, smallInstances, triplets } from "./oracles.js";

const order = (stockLength, ...pairs) => ({
  stockLength,
  items: pairs.map(([size, demand]) => ({ size, demand })),
});
const barsFor = async (problem, options?) => (await solveCuttingStock(problem, options)).objective;

describe("against brute force", () => {
  it.each(CUTTING_METHODS)("%s gives an exact plan and a true bound", async (method) => {
    const property = fc.asyncProperty(smallInstances, async (instance) => {
      const result = await solveCuttingStock(problemOf(instance), { method });
      const optimum = fewestBars(instance);
      expectExactPlan(problemOf(instance), result);
      expect(result.bound).toBeLessThanOrEqual(optimum);
      if (!method.endsWith("fit"))
        expect(result).toMatchObject({ objective: optimum, status: "optimal" });
    });
    await fc.assert(property, { seed: 1, numRuns: method === "compact" ? 10 : 150 });
  });
});

describe("the search", () => {
  it("proves an optimum above the rounded-up linear bound", async () => {
    const result = await solveCuttingStock(order(132, [44, 2], [33, 3], [12, 6]));
    expect(result).toMatchObject({ objective: 3, bound: 3, status: "optimal" });
  });

  it("proves it with billions of full bars added", async () => {
    // Only 5 may be wasted in all, and no patterns that waste so little leave these remainders.
    const problem = order(132, [44, 2 + 3e9], [33, 3 + 4e9], [12, 6 + 11e9]);
    const result = await solveCuttingStock(problem, { iterations: 2000 });
    expect(result).toMatchObject({ objective: 3e9 + 3, bound: 3e9 + 3 });
    expectExactPlan(problem, result);
  });

  it.each(["simplex", "highs"] as const)("finds a packing with no waste on %s", async (solver) => {
    const problem = triplets(30, 4);
    const result = await solveCuttingStock(problem, { solver });
    expect(result).toMatchObject({ objective: 30, status: "optimal" });
    expect(await barsFor(problem, { method: "first-fit" })).toBeGreaterThan(32);
    expectExactPlan(problem, result);
  });

  it("finds it where the stock is a billion units long", async () => {
    const items = triplets(12, 5).items.map(({ size }, k) => ({
      size: size * 1e6 - (k % 7),
      demand: 1,
    }));
    expect(await barsFor({ stockLength: 1e9, items })).toBe(12);
  });

  it("needs fewer solves after a like problem", async () => {
    const [pool, problem] = [new PatternPool(), triplets(20, 2)];
    const doubled = { ...problem, items: problem.items.map(({ size }) => ({ size, demand: 2 })) };
    await solveCuttingStock(problem, { pool });
    const [warm, cold] = [
      await solveCuttingStock(doubled, { pool }),
      await solveCuttingStock(doubled),
    ];
    expect([warm.objective, cold.objective]).toEqual([40, 40]);
    expect(warm.iterations).toBeLessThan(cold.iterations / 4);
  });
});

describe("when stopped", () => {
  const problem = triplets(40, 3);
  it.each([
    [{ timeLimit: 0 }, "time-limit"],
    [{ iterations: 3 }, "iteration-limit"],
    [{ signal: AbortSignal.abort() }, "interrupted"],
    [{ gap: 0.2 }, "gap-reached"],
    [{ enough: 50 }, "gap-reached"],
  ])("%o gives a plan and a bound", async (options, status) => {
    const result = await solveCuttingStock(problem, options);
    expect(result).toMatchObject({ status, bound: 40 });
    expectExactPlan(problem, result);
  });

  it("does not call one bar too many optimal, even among billions", async () => {
    const result = await solveCuttingStock(order(10, [10, 3e9], [4, 2], [3, 4]), {
      method: "first-fit",
    });
    expect(result).toMatchObject({ objective: 3e9 + 3, bound: 3e9 + 2, status: "stalled" });
  });
});

describe("lengths", () => {
  it("are exact decimals", async () => {
    expect(await barsFor(order(0.3, [0.1, 5], [0.2, 5]))).toBe(5);
    expect(await barsFor(order(3e-9, [1e-9, 5], [2e-9, 5]))).toBe(5);
    expect(await barsFor(order(0.3, [0.1, 1], [0.2000001, 1]))).toBe(2);
  });

  it("may have more digits than the search can hold", async () => {
    const thirds = await solveCuttingStock(order(1, [1 / 3, 9], [1 / 7, 7]));
    expect(thirds).toMatchObject({ objective: 4, status: "optimal" });
    const over = await solveCuttingStock(order(1, [0.5000000000000001, 1], [0.5, 1]));
    expect(over.objective).toBe(2);
    expect(over.bound).toBeLessThanOrEqual(2);
  });

  it("lose a kerf between pieces, and none after the last", async () => {
    expect(await barsFor({ ...order(100, [32, 3]), kerf: 2 })).toBe(1);
    expect(await barsFor({ ...order(100, [32, 3]), kerf: 2.001 })).toBe(2);
    expect(await barsFor({ ...order(100, [100, 2]), kerf: 5 })).toBe(2);
  });
});

describe("input", () => {
  it("fits an item as long as the stock, and ignores one that is not asked for", async () => {
    const { plan } = await solveCuttingStock(order(7, [7, 2], [3, 0], [9, 0]));
    expect(plan.patterns).toEqual([{ count: 2, items: [{ size: 7, count: 1 }] }]);
  });

  it("names an item longer than the stock", async () => {
    const items = [
      { size: 1, demand: 1 },
      { id: "beam", size: 7.5, demand: 1 },
    ];
    await expect(solveCuttingStock({ stockLength: 7, items })).rejects.toThrow(
      'items[1].size: item "beam" is 7.5 long, but the stock is only 7.',
    );
  });

  it("solves a demand of three billion", async () => {
    const problem = order(10, [4, 3e9], [3, 6e9]);
    const result = await solveCuttingStock(problem);
    expect(result).toMatchObject({ objective: 3e9, status: "optimal" });
    expectExactPlan(problem, result);
    await expect(solveCuttingStock(problem, { method: "compact" })).rejects.toMatchObject({
      code: "limit-exceeded",
    });
  });

  it.each(CUTTING_METHODS)("%s cuts nothing for an empty order", async (method) => {
    expect(await solveCuttingStock(order(5), { method })).toMatchObject({
      objective: 0,
      status: "optimal",
    });
  });

  it("keeps apart items of one size that have ids", async () => {
    const items = [
      ["a", 5],
      ["__proto__", 4],
      ["a", 2],
      [undefined, 1],
    ].map(([id, demand]) => ({ id, size: 3, demand }));
    const problem = { stockLength: 10, items: [...items, { size: 4, demand: 6 }] };
    const result = await solveCuttingStock(problem);
    expect(result.objective).toBe(6);
    expectExactPlan(problem, result);
  });

  it("reads version 1 of the file", async () => {
    const text = readFileSync(new URL("fixtures/version-1.json", import.meta.url), "utf8");
    expect(await barsFor(readCuttingStock(JSON.parse(text)))).toBe(3);
  });
});
