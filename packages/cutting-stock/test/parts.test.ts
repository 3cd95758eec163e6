import { Run } from "@haulwise/core";
import { createSolver } from "@haulwise/lp";
import fc from "fast-check";
import { expect, it } from "vitest";
import { martelloTothBound } from "../src/bounds.js";
import { ColumnGeneration } from "../src/column-generation.js";
import { fitDecreasing } from "../src/fit.js";
import { Incumbent } from "../src/incumbent.js";
import { toWholeUnits, visitPatterns } from "../src/index.js";
import { loadOf } from "../src/instance.js";
import { Knapsack } from "../src/knapsack.js";
import { singleBundles } from "../src/node.js";
import { searchPairs, singlePieces } from "../src/pair-search.js";
import { searchPatterns } from "../src/pattern-search.js";
import { price } from "../src/pricing.js";
import { dot, fewestBars, smallInstances, vectors } from "./oracles.js";

const seeded = { seed: 2, numRuns: 150 };
const six = (each) => fc.array(each, { minLength: 6, maxLength: 6 });

it.each(["first-fit", "best-fit"] as const)(
  "%s on counts loads bars as it does piece by piece",
  (rule) => {
    const property = fc.property(smallInstances, fc.integer({ min: 1, max: 9 }), (small, times) => {
      const instance = { ...small, demands: small.demands.map((n) => n * times) };
      const loads = [];
      for (const size of singlePieces(instance).sizes) {
        const open = [...loads.keys()].filter((bar) => loads[bar] + size <= instance.capacity);
        if (rule === "best-fit") open.sort((a, b) => loads[b] - loads[a]);
        loads[open[0] ?? loads.push(0) - 1] += size;
      }
      const grouped = fitDecreasing(instance, rule).flatMap(({ pattern, bars }) =>
        Array(bars).fill(loadOf(pattern, instance.sizes)),
      );
      expect(grouped).toEqual(loads);
    });
    fc.assert(property, seeded);
  },
);

it("L2 equals its definition", () => {
  const property = fc.property(smallInstances, (instance) => {
    const { capacity, sizes } = singlePieces(instance);
    const sum = (list) => list.reduce((a, b) => a + b, 0);
    const bounds = Array.from({ length: Math.floor(capacity / 2) + 1 }, (_, least) => {
      const long = sizes.filter((size) => size > capacity / 2);
      const room = sum(long.map((size) => capacity - size).filter((left) => left >= least));
      const short = sum(sizes.filter((size) => size >= least && size <= capacity / 2));
      return long.length + Math.max(0, Math.ceil((short - room) / capacity));
    });
    expect(martelloTothBound(instance)).toBe(Math.max(...bounds));
  });
  fc.assert(property, seeded);
});

it.each([1, 1e7 + 1])(
  "the knapsack finds the best bar under side constraints, in units of 1/%d",
  (unit) => {
    const property = fc.property(
      smallInstances,
      six(fc.nat(50)),
      fc.nat(40),
      fc.nat(30),
      (small, values, waste, penalty) => {
        const [capacity, sizes] = [small.capacity * unit, small.sizes.map((size) => size * unit)];
        const items = sizes.map((size, i) => ({
          size,
          limit: small.demands[i],
          value: values[i],
          conflicts: i < 2 ? [1 - i] : [],
          cuts: i >= 1 && i <= 3 ? [0] : [],
        }));
        const worths = vectors(small.demands)
          .filter(
            (v) =>
              !(v[0] && v[1]) &&
              dot(v, sizes) <= capacity &&
              dot(v, sizes) >= capacity - waste * unit,
          )
          .map((v) => dot(v, values) - (v.slice(1, 4).filter(Boolean).length >= 2 ? penalty : 0));
        const problem = {
          items,
          penalties: [penalty],
          maxWaste: waste * unit,
          threshold: 10,
          accepts: () => true,
        };
        expect(new Knapsack(capacity).solve(problem).bound).toBe(Math.max(10, ...worths));
      },
    );
    fc.assert(property, seeded);
  },
);

it("visitPatterns lists every pattern above a worth, whatever the signs of the values", () => {
  const property = fc.property(
    smallInstances,
    six(fc.integer({ min: -9, max: 20 })),
    (instance, values) => {
      const { capacity, sizes, demands } = instance;
      const listed = [];
      visitPatterns(
        toWholeUnits(capacity, sizes),
        { demands, values, least: 5 },
        ({ items, counts }) => {
          listed.push(sizes.map((_, i) => counts[items.indexOf(i)] ?? 0));
          return 5;
        },
      );
      const wanted = vectors(demands).filter(
        (v) => dot(v, sizes) <= capacity && dot(v, values) > 5,
      );
      expect(listed.sort()).toEqual(wanted.sort());
    },
  );
  fc.assert(property, seeded);
});

it("visits the best pattern whatever the order of the sizes", () => {
  const property = fc.property(
    smallInstances,
    six(fc.integer({ min: 0, max: 9 })),
    (instance, values) => {
      const { capacity } = instance;
      const [sizes, demands] = [instance.sizes.toReversed(), instance.demands.toReversed()];
      let best = 0;
      visitPatterns(
        toWholeUnits(capacity, sizes),
        { demands, values, least: 0 },
        (_, worth) => (best = worth),
      );
      const fitting = vectors(demands).filter((v) => dot(v, sizes) <= capacity);
      expect(best).toBe(Math.max(...fitting.map((v) => dot(v, values))));
    },
  );
  fc.assert(property, seeded);
});

it("Farley's bound holds at any duals", () => {
  const property = fc.property(
    smallInstances,
    six(fc.double({ min: 0, max: 3, noNaN: true })),
    (instance, duals) => {
      const node = {
        demands: instance.demands,
        bundles: singleBundles(instance),
        caps: new Map(),
        allows: () => true,
      };
      const { bars } = price(
        new Knapsack(instance.capacity),
        node,
        [],
        Float64Array.from(duals),
        instance.capacity,
      );
      expect(bars).toBeLessThanOrEqual(fewestBars(instance));
    },
  );
  fc.assert(property, seeded);
});

/** An incumbent that rounds nothing fractional, so that a search must branch all the way down. */
class Unhelpful extends Incumbent {
  bound = 0;
  bars = 30;
  round(batches) {
    if (batches.every(({ bars }) => Math.abs(bars - Math.round(bars)) < 1e-6)) super.round(batches);
  }
}

it.each([
  ["patterns", searchPatterns, (instance) => instance],
  ["pairs", searchPairs, singlePieces],
])("the search on %s is complete by itself", async (_, search, rowsOf) => {
  const solver = await createSolver("simplex");
  let nodes = 0;
  const property = fc.property(smallInstances, (instance) => {
    const best = new Unhelpful(instance);
    Array.from(search(new ColumnGeneration(rowsOf(instance), solver, new Run()), best));
    expect([best.bars, best.bound]).toEqual(Array(2).fill(fewestBars(instance)));
    nodes += best.nodes;
  });
  fc.assert(property, seeded);
  expect(nodes).toBeGreaterThan(1.5 * seeded.numRuns);
});
