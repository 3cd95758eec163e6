import { expect, it } from "vitest";
import { nearestCorrelation } from "../src/copula/matrix.js";
import {
  type CopulaOptions,
  CorrelationError,
  createCopula,
  createStream,
  type Law,
} from "../src/index.js";
import { column, correlation, mean, times, variance } from "./helpers.js";

const poisson = (mean: number): Law => ({ kind: "poisson", mean });

function sample(options: CopulaOptions, count = 60_000) {
  const [copula, stream] = [createCopula(options), createStream(1)];
  const rows = times(count, () => copula.draw(stream));
  return options.laws.map((_, i) => column(rows, i));
}

function refusal(options: CopulaOptions): CorrelationError {
  try {
    createCopula(options);
  } catch (error) {
    if (error instanceof CorrelationError) return error;
  }
  throw new Error("The correlation was accepted.");
}

it.each<[Law, Law, number]>([
  [poisson(0.3), poisson(0.5), 0.7],
  [poisson(1), poisson(2), -0.7],
  [poisson(2000), poisson(2000), 0.5],
  [
    { kind: "negative-binomial", mean: 5, variance: 30 },
    { kind: "lognormal", mean: 9, deviation: 6 },
    -0.5,
  ],
])("gives %j and %j the correlation %d", (first, second, wanted) => {
  const [a, b] = sample({ laws: [first, second], correlation: wanted });
  expect(Math.abs(correlation(a, b) - wanted)).toBeLessThan(0.01);
});

it("calibrates to the closed forms for uniform and for two-point laws", () => {
  const scores = (law: Law) =>
    createCopula({ laws: [law, law], correlation: 0.6 }).scoreCorrelation[0][1];
  expect(scores({ kind: "uniform", min: 0, max: 1 })).toBeCloseTo(2 * Math.sin(0.1 * Math.PI), 3);
  expect(scores({ kind: "empirical", values: [0, 1] })).toBeCloseTo(Math.sin(0.3 * Math.PI), 6);
});

it("keeps Poisson margins by waiting times, with counts less correlated than the waits' scores", () => {
  const [a, b, none] = sample(
    { laws: [poisson(6), poisson(6), poisson(0)], correlation: 0.7, method: "waiting-time" },
    30_000,
  );
  expect(mean(a)).toBeCloseTo(6, 1);
  expect(variance(b) / 6).toBeCloseTo(1, 1);
  expect(mean(none)).toBe(0);
  expect(correlation(a, b)).toBeGreaterThan(0.55);
  expect(correlation(a, b)).toBeLessThan(0.68);
});

it.each(["calibrated", "gaussian", "waiting-time"] as const)(
  "takes equal means with correlation 1: %s",
  (method) => {
    const [a, b] = sample({ laws: [poisson(30), poisson(30)], correlation: 1, method }, 500);
    expect(a).toEqual(b);
    expect(variance(a)).toBeGreaterThan(20);
  },
);

it("takes a singular matrix, under which three counts add up to nearly a constant", () => {
  const [a, b, c] = sample({ laws: times(3, () => poisson(2000)), correlation: -0.5 }, 2000);
  expect(variance(a.map((value, i) => value + b[i] + c[i]))).toBeLessThan(2);
});

it("refuses five series correlated -0.5, and offers a matrix that works", () => {
  const laws = times(5, () => poisson(2000));
  const error = refusal({ laws, correlation: -0.5 });
  expect(error.message).toMatch(/Not a correlation matrix.* -0\.25 for every pair/);
  expect(createCopula({ laws, correlation: error.nearest }).scoreCorrelation[3][1]).toBeCloseTo(
    -0.25,
    3,
  );
});

it("refuses what the laws cannot reach, with their limit", () => {
  // Rare counts that avoid each other altogether have a covariance of minus the product of their means.
  const laws = [poisson(0.1), poisson(0.4)];
  const error = refusal({ laws, correlation: -0.9 });
  expect(error.message).toContain("out of reach");
  expect(error.nearest[0][1]).toBe(-0.2);
  expect(createCopula({ laws, correlation: error.nearest }).scoreCorrelation[0][1]).toBeLessThan(
    -0.8,
  );
});

it("refuses a matrix that is lopsided or of the wrong size", () => {
  const laws = [poisson(1), poisson(1)];
  expect(
    refusal({
      laws,
      correlation: [
        [1, 0.2],
        [0.6, 1],
      ],
    }).nearest[0][1],
  ).toBe(0.4);
  expect(() => createCopula({ laws, correlation: [[1]] })).toThrow("2 rows of 2 numbers");
});

it("finds Higham's published nearest correlation matrix", () => {
  const [[, near, far]] = nearestCorrelation([
    [1, 1, 0],
    [1, 1, 1],
    [0, 1, 1],
  ]);
  expect([near.toFixed(4), far.toFixed(4)]).toEqual(["0.7607", "0.1573"]);
});
