import { sum } from "@haulwise/core";
import { createSolver } from "@haulwise/lp";
import { createStream } from "@haulwise/scenarios";
import { describe, expect, it } from "vitest";
import { FEATURE_SETS, featuresOf } from "../src/approximate/train.js";
import { bestLoadByMilp } from "../src/decision/milp.js";
import { LoadSearch } from "../src/decision/search.js";
import {
  countsOf,
  generateConsolidation,
  readConsolidation,
  type FeatureSet,
  type Load,
} from "../src/index.js";
import { countLoads, isFeasible, loadsOf, playDay, randomLoad } from "../src/model/day.js";
import { combine } from "../src/model/layout.js";
import { fixture, randomFile } from "./support.js";

const solver = await createSolver("highs");

/** A random morning under random weights of both signs. */
function question(seed: number, set: FeatureSet, instance = randomInstance(seed)) {
  const features = featuresOf(instance, set);
  const stream = createStream(seed, "weights");
  const size = set === "vfa1" && seed % 2 ? 60 : 600;
  const weights = Array.from({ length: features.size }, () => size * (stream.next() - 0.45));
  const valueOf = (load: Load) => {
    const { cost, state } = playDay(instance, instance.start, load);
    const values = new Float64Array(features.size);
    features.write(0, state, values);
    return values.reduce((sum, value, i) => sum + value * weights[i], cost);
  };
  return { instance, prices: features.prices(weights), valueOf };
}

function randomInstance(seed: number) {
  const terminals = 1 + (seed % 6);
  const shape = {
    terminals,
    releases: 1 + (seed % 3),
    windows: 1 + (seed % 5),
    days: 2,
    arrivals: 1,
  };
  return readConsolidation(
    randomFile(seed, { ...shape, freights: terminals < 3 ? 18 : 12, capacity: 5 }),
  );
}

function everyLoad(instance: ReturnType<typeof randomInstance>) {
  const [out, back] = [0, 1].map((direction) => [...loadsOf(instance, direction, instance.start)]);
  expect(out).toHaveLength(countLoads(instance, 0, instance.start));
  return out.flatMap((a) => back.map((b) => combine(a, b)));
}

describe("the day's decision", () => {
  it.each(FEATURE_SETS)("agrees with enumeration under %s, negative weights included", (set) => {
    for (let seed = 0; seed < 90; seed++) {
      const { instance, prices, valueOf } = question(seed, set);
      const least = Math.min(...everyLoad(instance).map(valueOf));
      const loads = [new LoadSearch(instance).best(instance.start, prices)];
      if (set === "vfa2" || set === "vfa3") {
        if (seed < 18) loads.push(bestLoadByMilp(instance, instance.start, prices, solver));
      }
      for (const load of loads) {
        expect(isFeasible(instance, instance.start, load)).toBe(true);
        expect(valueOf(load), `seed ${seed}`).toBeCloseTo(least, 4);
      }
    }
  });

  it("agrees with the MILP where the loads are too many to list", () => {
    const instance = readConsolidation(generateConsolidation({ network: 3, category: 9 }));
    for (let seed = 0; seed < 2; seed++) {
      const start = combine(instance.start, instance.start);
      const { prices, valueOf } = question(seed, "vfa2", { ...instance, start });
      expect(valueOf(new LoadSearch(instance).best(start, prices))).toBeCloseTo(
        valueOf(bestLoadByMilp(instance, start, prices, solver)),
        4,
      );
    }
  });

  it("is, for myopic, the cheapest today and then the fullest", () => {
    for (let seed = 0; seed < 60; seed++) {
      const instance = randomInstance(seed);
      const search = new LoadSearch(instance);
      const free = new Float64Array(search.terms.size);
      const rank = (load: Load) => playDay(instance, instance.start, load).cost - sum(load) / 100;
      const least = Math.min(...everyLoad(instance).map(rank));
      expect(rank(search.best(instance.start, free)), `seed ${seed}`).toBeCloseTo(least, 8);
      if (seed < 8)
        expect(rank(bestLoadByMilp(instance, instance.start, free, solver))).toBeCloseTo(least, 8);
    }
  });

  it("refuses a MILP for features that are not linear", () => {
    for (const set of ["vfa1", "cost-aware"] as const) {
      const { instance, prices } = question(2, set);
      expect(() => bestLoadByMilp(instance, instance.start, prices, solver)).toThrow(
        /linear features/,
      );
    }
  });

  it("explores only with feasible loads", () => {
    const stream = createStream(1);
    for (let seed = 0; seed < 100; seed++) {
      const instance = randomInstance(seed);
      expect(
        isFeasible(instance, instance.start, randomLoad(instance, instance.start, stream)),
      ).toBe(true);
    }
  });
});

it("has the features of the paper's Table 2", () => {
  const instance = readConsolidation(fixture("single-trip-busy"));
  const state = countsOf(instance, [
    { direction: "delivery", terminal: "T1", release: 0, window: 0, count: 2 },
    { direction: "pickup", terminal: "T3", release: 0, window: 0, count: 1 },
    { direction: "delivery", terminal: "T3", release: 0, window: 1, count: 4 },
  ]);
  const valuesOf = (set: FeatureSet) => {
    const features = featuresOf(instance, set);
    const values = new Float64Array(features.size);
    features.write(0, state, values);
    return [...values];
  };
  expect(valuesOf("vfa3")).toEqual([...state, ...[2, 3], ...[1, 4], ...[0, 0], 7, 1]);
  expect(valuesOf("vfa2")).toEqual([
    ...state,
    ...[2, 3, 1, 0, 1],
    ...[1, 4, 0, 0, 1],
    ...[0, 0, 0, 0, 0],
    7,
    1,
  ]);
  expect(valuesOf("vfa1")).toEqual([
    ...state,
    ...state.map((n) => n * n),
    ...[2, 3, 6],
    ...[1, 4, 4],
    ...[0, 0, 0],
    7,
    1,
  ]);
});
