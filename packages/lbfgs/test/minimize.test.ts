import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { minimize, type Objective } from "../src/index.js";

const rosenbrock: Objective = (x, gradient) => {
  let value = 0;
  for (let i = 0; i + 1 < x.length; i++) {
    const valley = x[i + 1] - x[i] ** 2;
    value += 100 * valley ** 2 + (1 - x[i]) ** 2;
    gradient[i] += -400 * x[i] * valley - 2 * (1 - x[i]);
    gradient[i + 1] += 200 * valley;
  }
  return value;
};

/** Exact gradients are tedious for these, and central differences are good to nine digits. */
const differenced =
  (f: (x: number[]) => number): Objective =>
  (point, gradient) => {
    const x = [...point];
    x.forEach(
      (value, i) =>
        (gradient[i] = (f(x.with(i, value + 1e-6)) - f(x.with(i, value - 1e-6))) / 2e-6),
    );
    return f(x);
  };

describe("Hock and Schittkowski's bounded problems", () => {
  const none = -Infinity;
  it.each([
    { name: "1", f: rosenbrock, start: [-2, 1], lower: [none, -1.5], best: 0 },
    { name: "2", f: rosenbrock, start: [2, 1], lower: [none, 1.5], best: 0.0504261879 },
    {
      name: "3",
      f: differenced(([a, b]) => b + 1e-5 * (b - a) ** 2),
      start: [10, 1],
      lower: [none, 0],
      best: 0,
    },
    {
      name: "4",
      f: differenced(([a, b]) => (a + 1) ** 3 / 3 + b),
      start: [1.125, 0.125],
      lower: [1, 0],
      best: 8 / 3,
    },
    {
      name: "5",
      f: differenced(([a, b]) => Math.sin(a + b) + (a - b) ** 2 - 1.5 * a + 2.5 * b + 1),
      start: [0, 0],
      lower: [-1.5, -3],
      upper: [4, 3],
      best: -Math.sqrt(3) / 2 - Math.PI / 3,
    },
    {
      name: "38",
      f: differenced(
        ([a, b, c, d]) =>
          100 * (b - a * a) ** 2 +
          (1 - a) ** 2 +
          90 * (d - c * c) ** 2 +
          (1 - c) ** 2 +
          10.1 * ((b - 1) ** 2 + (d - 1) ** 2) +
          19.8 * (b - 1) * (d - 1),
      ),
      start: [-3, -1, -3, -1],
      lower: -10,
      upper: 10,
      best: 0,
    },
    {
      name: "45",
      f: differenced((x) => 2 - x.reduce((a, b) => a * b) / 120),
      start: [2, 2, 2, 2, 2],
      lower: 0,
      upper: [1, 2, 3, 4, 5],
      best: 1,
    },
    {
      name: "110",
      f: differenced(
        (x) =>
          x.reduce((sum, v) => sum + Math.log(v - 2) ** 2 + Math.log(10 - v) ** 2, 0) -
          x.reduce((a, b) => a * b) ** 0.2,
      ),
      start: new Array(10).fill(9),
      lower: 2.001,
      upper: 9.999,
      best: -45.77846971,
    },
  ])("solves number $name", async ({ f, start, lower, upper, best }) => {
    const found = await minimize(f, start, { lower, upper });
    expect(found.value).toBeCloseTo(best, 7);
    expect(["converged", "stalled"]).toContain(found.stopped);
    expect(found.evaluations).toBeLessThan(200);
  });
});

it("agrees with coordinate descent on bounded least squares, and never leaves the box", async () => {
  const entry = fc.integer({ min: -5, max: 5 });
  const vector = fc.array(entry, { minLength: 6, maxLength: 6 });
  const property = fc.asyncProperty(
    fc.array(vector, { maxLength: 8 }),
    vector,
    vector,
    vector,
    async (rows, pull, a, b) => {
      const [lower, upper] = [Math.min, Math.max].map((pick) => a.map((v, i) => pick(v, b[i])));
      const hessian = a.map((_, i) =>
        a.map((_, j) => rows.reduce((sum, row) => sum + row[i] * row[j], Number(i === j))),
      );
      const slope = (x: ArrayLike<number>, i: number) =>
        hessian[i].reduce((sum, h, j) => sum + h * x[j], -10 * pull[i]);
      const expected = [...lower];
      for (let step = 0; step < 60_000; step++) {
        const i = step % 6;
        expected[i] = Math.max(
          lower[i],
          Math.min(upper[i], expected[i] - slope(expected, i) / hessian[i][i]),
        );
      }
      const quadratic: Objective = (x, gradient) => {
        expect(x.every((v, i) => v >= lower[i] && v <= upper[i])).toBe(true);
        x.forEach((_, i) => (gradient[i] = slope(x, i)));
        return x.reduce((sum, v, i) => sum + (v * (gradient[i] - 10 * pull[i])) / 2, 0);
      };
      const { x } = await minimize(quadratic, pull, { lower, upper, valueTolerance: 0 });
      x.forEach((v, i) => expect(v).toBeCloseTo(expected[i], 4));
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 60 });
});

it("solves a long Rosenbrock chain with few evaluations a step", async () => {
  const found = await minimize(rosenbrock, new Array(100).fill(-1.2), { upper: 2 });
  expect(found.value).toBeLessThan(1e-8);
  expect(found.evaluations).toBeLessThan(1.5 * found.iterations);
});

it("steps back from where the function is undefined", async () => {
  const found = await minimize(
    ([x], gradient) => ((gradient[0] = 100 - 1 / x), 100 * x - Math.log(x)),
    [0.9],
  );
  expect(found.x[0]).toBeCloseTo(0.01, 7);
});

describe("the reason for stopping", () => {
  it("is not convergence on a kink", async () => {
    const kinked: Objective = ([x], gradient) => (
      (gradient[0] = x < 0.3 ? -1 : 2),
      Math.max(0.3 - x, 2 * (x - 0.3))
    );
    const found = await minimize(kinked, [5]);
    expect(found.x[0]).toBeCloseTo(0.3, 6);
    expect(["stalled", "line-search-failed"]).toContain(found.stopped);
  });

  it("names a wrong gradient, an endless descent and each limit", async () => {
    const reason = async (...call: Parameters<typeof minimize>) =>
      (await minimize(...call)).stopped;
    expect(await reason(([x], gradient) => ((gradient[0] = -2 * x), x * x), [1])).toBe(
      "line-search-failed",
    );
    expect(await reason(([x], gradient) => ((gradient[0] = 1), x), [1])).toBe("unbounded");
    expect(await reason(rosenbrock, [-1, 1], { iterations: 2 })).toBe("iteration-limit");
    expect(await reason(rosenbrock, [-1, 1], { timeLimit: 0 })).toBe("time-limit");
    expect(await reason(rosenbrock, [-1, 1], { signal: AbortSignal.abort() })).toBe("interrupted");
  });
});

it("refuses crossed bounds and an undefined start", async () => {
  await expect(minimize(rosenbrock, [0, 0], { lower: [0, 2], upper: 1 })).rejects.toThrow(
    "lower[1]",
  );
  await expect(minimize(() => NaN, [0])).rejects.toThrow("start");
});
