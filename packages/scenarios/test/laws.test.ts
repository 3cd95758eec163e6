import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { createDistribution, createStream, type Law } from "../src/index.js";
import reference from "./fixtures/scipy-1.17-laws.json";
import { correlation, mean, times, variance } from "./helpers.js";

const draws = (count: number, ...key: Parameters<typeof createStream>) => {
  const stream = createStream(...key);
  return times(count, () => stream.next());
};

describe("streams", () => {
  it("repeat for a key, and differ for seeds 0, 2³² and 2³³ and for labels", () => {
    expect(draws(5, 7, "path", 3)).toEqual(draws(5, 7, "path", 3));
    const keys: Parameters<typeof createStream>[] = [
      [0],
      [2 ** 32],
      [2 ** 33],
      [-1],
      [0, 0],
      [0, "0"],
      [0, "a", "b"],
      [0, "ab"],
    ];
    expect(new Set(keys.map((key) => draws(1, ...key)[0])).size).toBe(keys.length);
  });

  it("are uniform, and unrelated to their neighbours", () => {
    const [a, b] = [draws(20_000, 1, 0), draws(20_000, 1, 1)];
    expect(mean(a)).toBeCloseTo(0.5, 2);
    expect(variance(a)).toBeCloseTo(1 / 12, 2);
    expect(Math.abs(correlation(a, b))).toBeLessThan(0.025);
  });
});

it.each(reference)("agrees with SciPy from 1e-100 to the upper tail: $law", (row) => {
  const law = createDistribution(row.law as Law);
  const close = (found: number, wanted: number) =>
    expect(Math.abs(found - wanted)).toBeLessThanOrEqual(1e-9 * Math.abs(wanted));
  close(law.mean, row.mean);
  close(law.variance, row.variance);
  close(law.cdf(row.cdf[0]), row.cdf[1]);
  for (const [probability, value] of row.quantiles) close(law.quantile(probability), value);
});

it.each<Law>([
  { kind: "poisson", mean: 0 },
  { kind: "poisson", mean: 750 },
  { kind: "poisson", mean: 604_800 },
  { kind: "negative-binomial", mean: 40, variance: 900 },
  { kind: "discrete", values: [8, 0, 4, 99], probabilities: [0.5, 0.2, 0.3, 0] },
  { kind: "uniform", min: 2, max: 5, whole: true },
  { kind: "uniform", min: -2, max: 5 },
  { kind: "normal", mean: 1, deviation: 3, min: 0, max: 7 },
  { kind: "lognormal", mean: 100, deviation: 60, min: 50, max: 300 },
  { kind: "empirical", values: [3, 3, 10] },
])("draws with the stated mean and variance, within its range: %j", (spec) => {
  const law = createDistribution(spec);
  const values = times(40_000, (i) => law.quantile((i + 0.5) / 40_000));
  expect(Math.abs(mean(values) - law.mean)).toBeLessThanOrEqual(1e-3 * Math.sqrt(law.variance));
  expect(Math.abs(variance(values) - law.variance)).toBeLessThanOrEqual(2e-3 * law.variance);
  expect(values[0]).toBeGreaterThanOrEqual(law.min);
  expect(values.at(-1)).toBeLessThanOrEqual(law.max);
  if ("variance" in spec || spec.kind === "poisson") expect(law.mean).toBe(spec.mean);
});

it("gives the least count that reaches a probability, by search and by table alike", () => {
  const property = fc.property(
    fc.integer({ min: -40, max: 60 }),
    fc.integer({ min: -80, max: 30 }),
    fc.nat(),
    (size, excess, seed) => {
      const mean = 10 ** (size / 10);
      const law = createDistribution({
        kind: "negative-binomial",
        mean,
        variance: mean * (1 + 10 ** (excess / 10)),
      });
      const shares = draws(150, seed);
      const counts = shares.map((share) => law.quantile(share));
      expect(shares.map((share) => law.quantile(share))).toEqual(counts);
      expect(
        counts.every((count, i) => law.cdf(count - 1) < shares[i] && shares[i] <= law.cdf(count)),
      ).toBe(true);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 80 });
});

it("reaches an upper tail that no probability can name", () => {
  // The chance of more than 28 is 4.3e-32, and of more than 27 it is 1.2e-30; the score's tail is 6.6e-31.
  expect(createDistribution({ kind: "poisson", mean: 1 }).atScore(11.5)).toBe(28);
});

it.each<[Law, string]>([
  [{ kind: "poisson", mean: -1 }, "mean: must be from 0"],
  [{ kind: "negative-binomial", mean: 5, variance: 4 }, "variance: must be at least the mean"],
  [{ kind: "discrete", values: [1, 2], probabilities: [0.5, 0.4] }, "add up to 0.9"],
  [{ kind: "uniform", min: 2, max: 1 }, "max: must be"],
  [{ kind: "normal", mean: 0, deviation: 1, min: 50 }, "almost no weight"],
])("refuses %j", (law, message) => {
  expect(() => createDistribution(law)).toThrow(message);
});
