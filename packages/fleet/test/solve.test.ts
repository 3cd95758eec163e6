import { readFileSync } from "node:fs";
import { threads } from "@haulwise/workers";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { generateFleet, generateRoutedFleet, readFleet, solveFleet } from "../src/index.js";
import { sharingPatterns, SubproblemService } from "../src/service.js";
import { costs, maybe, smallFiles } from "./arbitraries.js";
import { costByBruteForce, expectSoundSchedules, routedByBruteForce } from "./oracles.js";

const fixture = (name) =>
  JSON.parse(readFileSync(new URL(`fixtures/${name}.json`, import.meta.url), "utf8"));
const solve = (file, options = {}) =>
  solveFleet(readFleet(file), { workers: 1, schedules: true, ...options });

describe("where the paper's shortcuts fail", () => {
  it.each([
    ["two-customers", 9],
    ["long-trips", 7],
    ["exact-fit", 5],
    ["scarce-spot", 0.4],
    ["outsourcing-packing", 2.5],
    ["outsourcing-extra-asset", 2.8],
  ])("%s costs %d", async (name, cost) => {
    for (const method of ["column-generation", "compact"]) {
      const result = await solve(fixture(name), { method });
      expect(result).toMatchObject({ status: "optimal", objective: expect.closeTo(cost, 9) });
      expectSoundSchedules(fixture(name), result);
    }
  });

  it("first fit costs 3.5 times the optimum when spot assets are scarce, and its bound says so", async () => {
    const result = await solve(fixture("scarce-spot"), { method: "first-fit" });
    expect(result).toMatchObject({
      objective: expect.closeTo(1.4),
      bound: expect.closeTo(0.4),
      status: "stalled",
    });
  });
});

describe.each([
  ["without", fc.constant(undefined)],
  ["with", maybe(costs(6))],
])("%s charges by trip, against brute force", (_, outsourcingCost) => {
  it.each([
    ["column-generation", 80],
    ["compact", 15],
    ["first-fit", 20],
    ["best-fit", 20],
  ])("%s", async (method, numRuns) => {
    const property = fc.asyncProperty(smallFiles(outsourcingCost), async (file) => {
      const result = await solve(file, { method });
      const truth = Array.from({ length: 8 }, (_, regular) => costByBruteForce(file, regular));
      const optimum = Math.min(...truth);
      expectSoundSchedules(file, result);
      expect(result.bound).toBeLessThan(optimum + 1e-7);
      if (method.endsWith("fit")) return;
      expect(result).toMatchObject({ status: "optimal", objective: expect.closeTo(optimum, 7) });
      if (method === "compact") return;
      const { regularAssets, oneMore, oneFewer } = result.plan;
      expect(oneMore).toBeCloseTo(truth[regularAssets + 1] - optimum, 7);
      expect(oneFewer ?? Infinity).toBeCloseTo((truth[regularAssets - 1] ?? Infinity) - optimum, 7);
    });
    await fc.assert(property, { seed: 3, numRuns });
  });
});

it("routes need as few assets as brute force finds", async () => {
  let improved = 0;
  for (let seed = 1; seed <= 25; seed++) {
    const shape = { customers: 5, days: 2 + (seed % 2), periods: 1, scenarios: 2, radius: 0.14 };
    const file = generateRoutedFleet({ ...shape, meanDuration: 0.15 + 0.05 * (seed % 5) }, seed);
    const result = await solve(file, { proveAll: true });
    const assets = ({ plan }) => plan.schedules.map(({ assetsUsed }) => assetsUsed);
    expect(assets(result)).toEqual(
      file.periods[0].scenarios.map((s) => routedByBruteForce(file, s.requests)),
    );
    expect(result.status).toBe("optimal");
    expectSoundSchedules(file, result);
    improved += Number(`${assets(await solve(file, { timeLimit: 0 }))}` !== `${assets(result)}`);
  }
  expect(improved).toBeGreaterThan(0);
});

it("a route may pass a customer to avoid a slow road", async () => {
  const travelTimes = [
    [0, 1, 9],
    [1, 0, 1],
    [9, 1, 0],
  ];
  const requests = [{ customer: "B", trips: 1, duration: 1 }];
  const file = { ...fixture("two-customers"), periodLength: 5, routing: { days: 1, travelTimes } };
  expect(
    (await solve({ ...file, periods: [{ scenarios: [{ probability: 1, requests }] }] })).objective,
  ).toBe(1);
});

describe("on ten periods", () => {
  const file = fixture("ten-periods");

  it("skips subproblems without changing the answer", async () => {
    const [lazy, full] = [await solve(file), await solve(file, { proveAll: true })];
    expect(lazy.statistics.searched).toBeLessThan(full.statistics.searched);
    const { regularAssets, oneMore, oneFewer } = full.plan;
    expect(lazy).toMatchObject({
      objective: expect.closeTo(196.7679, 6),
      plan: { regularAssets, oneMore, oneFewer },
    });
    expect([full.plan.unprovenShare, lazy.plan.unprovenShare > 0]).toEqual([0, true]);
    expect(
      full.plan.assetsNeeded.reduce((sum, { probability }) => sum + probability, 0),
    ).toBeCloseTo(1, 12);
    expect(full.scheduleOf(3, 7)).toEqual(full.plan.schedules[26]);
  });

  it.each([
    [{ timeLimit: 0 }, "time-limit"],
    [{ signal: AbortSignal.abort() }, "interrupted"],
    [{ gap: 0.2 }, "gap-reached"],
  ])("%o still gives a plan and a bound", async (options, status) => {
    const result = await solve(file, options);
    expect(result.status).toBe(status);
    expect(result.bound).toBeLessThan(196.7679);
    expectSoundSchedules(file, result);
  });
});

it("sizes a fleet for billions of trips", async () => {
  const file = fixture("outsourcing-extra-asset");
  for (const { requests } of file.periods[0].scenarios)
    for (const request of requests) request.trips *= 2e9;
  // 2e9 leased assets make all the trips to A. With probability 0.1, 4e9 to B go out singly at 4.
  const { objective, status } = await solve(file, { schedules: false });
  expect([objective / 1e9, status]).toEqual([expect.closeTo(5.6, 6), "optimal"]);
});

it("gives the same plan on workers", async () => {
  // Enough requests for a transport's workers to start at once, on any machine.
  const file = generateFleet({ customers: 12, periods: 14, scenarios: 30, meanTrips: 4 });
  const alone = await solve(file);
  const shared = await solve(file, { workers: threads(2) });
  // A worker that fails leaves a warning, and its work to this thread.
  expect([shared.plan, shared.warnings]).toEqual([alone.plan, undefined]);
});

it("gives the same answers however a round is cut into calls", async () => {
  // The same durations recur, so that a scenario's packing depends on the patterns that it is lent.
  const file = generateFleet({ customers: 8, periods: 1, scenarios: 48 });
  const [{ requests: first }] = file.periods[0].scenarios;
  for (const { requests } of file.periods[0].scenarios)
    requests.forEach((request, r) => (request.duration = first[r].duration));
  const { terms, scenarios } = readFleet(file);
  const tasks = scenarios.map((scenario) => ({ scenario, enough: 0 }));
  const service = new SubproblemService();
  await service.load({ terms });
  const inCallsOf = async (size) => {
    const answers = [];
    for (let at = 0; at < tasks.length; at += size) {
      const brief = { effort: 1, deadline: Infinity, first: at };
      answers.push(...(await service.needs(tasks.slice(at, at + size), brief)));
    }
    return answers;
  };
  const inGroups = await inCallsOf(sharingPatterns(terms, 1));
  expect(await inCallsOf(tasks.length)).toEqual(inGroups);
  expect(await inCallsOf(1)).not.toEqual(inGroups);
});
