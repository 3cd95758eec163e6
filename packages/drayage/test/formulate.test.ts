import { solveExtensive } from "@haulwise/multistage";
import { expect, test } from "vitest";
import { formulate } from "../src/index.js";
import { load } from "./fixtures.js";

const optimum = async (instance, chooseCapacity?) =>
  (await solveExtensive(formulate(instance, { chooseCapacity }).program)).objective!;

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
