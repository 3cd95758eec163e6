import { solveExtensive } from "@haulwise/multistage";
import { evaluate } from "@haulwise/policies";
import { expect, test } from "vitest";
import { whyNotDp, drayageWorld, formulate, loadDpPolicy, readDrayage } from "../src/index.js";
import { generateBids, solveDp } from "../src/index.js";
import { fileOf, load, optimum, tiny } from "./fixtures.js";

test("no container is lost at the edge of the grid", async () => {
  const formulation = formulate(load("one-lane"));
  const { status, objective, policy } = await solveDp(formulation);
  expect(status).toBe("optimal");
  expect(objective).toBeCloseTo(765.68654243, 6);
  const revived = loadDpPolicy(formulation, JSON.parse(JSON.stringify(policy!.save())));
  const walked = await evaluate(drayageWorld(formulation), revived, { simulations: 2e5 });
  expect(walked.estimate!.mean).toBeCloseTo(765.68654243, 6);
  expect(() => loadDpPolicy(formulate(load("one-lane-known-flows")), policy!.save())).toThrow(
    "not fit",
  );
});

test("a free start is the paper's", async () => {
  expect((await solveDp(formulate(load("one-lane-free-start")))).objective).toBeCloseTo(557.22, 6);
});

test.each([1, 2, 3, 4, 5, 6])("one lane agrees with the extensive form, seed %i", async (seed) => {
  const instance = readDrayage(tiny(seed, { entries: 1, exits: 1, maxFlow: 6, outcomes: 3 }));
  expect((await solveDp(formulate(instance))).objective).toBeCloseTo(await optimum(instance), 6);
});

test.each([1, 2, 4])("four hubs agree with the integer extensive form, seed %i", async (seed) => {
  const formulation = formulate(readDrayage(tiny(seed)));
  const whole = structuredClone(formulation.program);
  for (const { subproblem } of whole.nodes) {
    for (const column of subproblem.model.columns) column.integer = true;
  }
  const { objective } = await solveExtensive(whole);
  expect((await solveDp(formulation)).objective).toBeCloseTo(objective!, 5);
});

test("a sampled operator proves nothing, and its policy is priced apart", async () => {
  const options = { sampling: { samples: 5 }, simulations: 2e5 };
  const { boundKind, objective, bound, status } = await solveDp(
    formulate(load("one-lane")),
    options,
  );
  expect([boundKind, status]).toEqual(["sampled", "evaluated"]);
  expect(objective).toBeGreaterThanOrEqual(765.6865);
  expect(objective).toBeLessThan(1.05 * 765.6865);
  expect(bound).not.toBeCloseTo(objective!);
});

test("a policy from laws acts on flows that its sample never had", async () => {
  const file = generateBids({ entries: 1, exits: 1, laws: true, outcomes: 3 });
  const { objective, halfWidth } = await solveDp(formulate(readDrayage(file)), {
    simulations: 200,
  });
  expect(objective).toBeGreaterThan(0);
  expect(halfWidth).toBeGreaterThan(0);
});

test("what does not fit is refused with the method to use", () => {
  expect(whyNotDp(formulate(load("two-by-two")))).toMatch(/states.*sddp/);
});

test("an entry that cannot be kept within its capacity is infeasible", async () => {
  const file = fileOf("one-lane-known-flows");
  file.entries[0].capacity = 0;
  const { status, reason } = await solveDp(formulate(readDrayage(file)));
  expect(status).toBe("infeasible");
  expect(reason).toMatch(/period \d, outcome 1/);
});

test("a saved policy of version 1 still loads", async () => {
  const formulation = formulate(load("one-lane-known-flows"));
  const saved = fileOf("dp-policy-1");
  expect(() => loadDpPolicy(formulation, { ...saved, version: 2 })).toThrow(/A newer Haulwise/);
  const policy = loadDpPolicy(formulation, saved);
  expect((await evaluate(drayageWorld(formulation), policy)).estimate!.mean).toBeCloseTo(600.28, 6);
});
