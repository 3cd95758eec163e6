import fc from "fast-check";
import { expect } from "vitest";

/** Every vector of counts within the limits. */
export function vectors(limits) {
  return limits.reduce(
    (all, limit) => all.flatMap((v) => Array.from({ length: limit + 1 }, (_, n) => [...v, n])),
    [[]],
  );
}

export const dot = (a, b) => a.reduce((sum, x, i) => sum + x * b[i], 0);

/** The fewest bars, by trying every way to fill the bar of the first piece that is left. */
export function fewestBars({ capacity, sizes, demands }) {
  const patterns = vectors(demands).filter((v) => dot(v, sizes) <= capacity);
  const known = new Map();
  const solve = (left) => {
    const first = left.findIndex(Boolean);
    if (first < 0) return 0;
    if (!known.has(`${left}`)) {
      const usable = patterns.filter((v) => v[first] && v.every((n, i) => n <= left[i]));
      known.set(`${left}`, 1 + Math.min(...usable.map((v) => solve(left.map((n, i) => n - v[i])))));
    }
    return known.get(`${left}`);
  };
  return solve(demands);
}

/** Sizes from a sixth of the bar to just over half, where first fit and simple bounds go wrong. */
export const smallInstances = fc.integer({ min: 20, max: 150 }).chain((capacity) =>
  fc
    .uniqueArray(fc.integer({ min: Math.ceil(capacity / 6), max: Math.ceil(capacity * 0.55) }), {
      minLength: 2,
      maxLength: 6,
    })
    .chain((sizes) =>
      fc.record({
        capacity: fc.constant(capacity),
        sizes: fc.constant(sizes.sort((a, b) => b - a)),
        demands: fc.tuple(...sizes.map(() => fc.integer({ min: 1, max: 4 }))),
      }),
    ),
);

export function problemOf({ capacity, sizes, demands }) {
  return { stockLength: capacity, items: sizes.map((size, i) => ({ size, demand: demands[i] })) };
}

/** Fails unless the plan fits and cuts exactly the demand. Sizes must be whole. */
export function expectExactPlan({ stockLength, kerf = 0, items }, { plan, objective }) {
  const owed = new Map();
  const owe = ({ id, size }, n) => owed.set(`${id} ${size}`, (owed.get(`${id} ${size}`) ?? 0) + n);
  for (const item of items) owe(item, item.demand);
  for (const pattern of plan.patterns) {
    const length = pattern.items.reduce(
      (sum, { size, count }) => sum + (size + kerf) * count,
      -kerf,
    );
    expect(length).toBeLessThanOrEqual(stockLength);
    expect(Math.min(pattern.count, ...pattern.items.map(({ count }) => count))).toBeGreaterThan(0);
    for (const item of pattern.items) owe(item, -item.count * pattern.count);
  }
  expect([...owed].filter(([, n]) => n !== 0)).toEqual([]);
  expect(plan.patterns.reduce((sum, { count }) => sum + count, 0)).toBe(objective);
}

/** Bars of 1,000 cut into three pieces each, as Falkenauer made them: the optimum is `bars`. */
export function triplets(bars, seed) {
  const draws = fc.sample(fc.noBias(fc.nat(9999)), { numRuns: 2 * bars, seed });
  const items = Array.from({ length: bars }, (_, k) => {
    const first = 380 + (draws[2 * k] % 111);
    const second = 250 + (draws[2 * k + 1] % Math.floor((502 - first) / 2));
    return [first, second, 1000 - first - second].map((size) => ({ size, demand: 1 }));
  });
  return { stockLength: 1000, items: items.flat() };
}
