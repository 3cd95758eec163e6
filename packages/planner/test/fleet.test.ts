import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { readProblem, solve } from "../src/index.js";

const file = (name, text) => readProblem({ name, bytes: new TextEncoder().encode(text) });
const example = (name) =>
  file(name, readFileSync(new URL(`../../../examples/${name}`, import.meta.url), "utf8"));

it("solves a BPPLIB file, and says how to cut it", async () => {
  const { result, decision, tables, details } = await solve(
    await file("order.txt", "2\n10\n4 2\n3 4\n"),
    { details: true },
  );
  expect(result).toMatchObject({ model: "cutting-stock", status: "optimal", objective: 2 });
  expect(decision).toEqual(["Cut 2 stock lengths of 10, in 1 pattern.", "Nothing is wasted."]);
  expect(tables[0].rows).toEqual([[1, 2, "1 × 4, 2 × 3", 0]]);
  expect(details.headline.alternative).toMatchObject({ objective: 3, saving: { mean: 1 } });
});

it.each(["fleet.yaml", "fleet-routing.yaml"])(
  "draws a cost curve for %s that is lowest at the plan",
  async (name) => {
    const { result, details, tables } = await solve(await example(name), {
      details: true,
      schedules: true,
    });
    const { points } = details.figures[0].series[0];
    const lowest = points.reduce((a, b) => (b.y < a.y ? b : a));
    expect(lowest).toEqual({ x: result.plan.regularAssets, y: result.objective });
    expect(result).toMatchObject({ status: "optimal", plan: { unprovenShare: 0 } });
    expect(tables.map((table) => table.name)).toEqual(["costs", "assets needed", "schedules"]);
  },
);

it("refuses first fit for routes", async () => {
  await expect(solve(await example("fleet-routing.yaml"), { method: "first-fit" })).rejects.toThrow(
    "does not build routes",
  );
});
