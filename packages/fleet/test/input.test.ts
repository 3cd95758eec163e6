import { describe, expect, it } from "vitest";
import { generateFleet, generateRoutedFleet, readFleet, solveFleet } from "../src/index.js";

const fileWith = (requests, more = {}) => ({
  model: "fleet",
  version: 1,
  periodLength: 2,
  regularCost: 1,
  spotCost: 2,
  customers: [{ id: "Venlo", location: { x: 0.25, y: 0 } }],
  periods: [{ scenarios: [{ probability: 1, requests }] }],
  ...more,
});
const trip = { customer: "Venlo", trips: 1, duration: 0.5 };
const routing = { days: 2 };

describe("reading", () => {
  it.each([
    [
      [{ ...trip, duration: 2.5 }],
      {},
      'requests[0].duration: a trip to "Venlo" takes 2.5, but a period is only 2 long',
    ],
    [[{ ...trip, customer: "Venloo" }], {}, 'Did you mean "Venlo"?'],
    [[{ ...trip, trips: 1.5 }], {}, "requests[0].trips"],
    [[{ ...trip, trips: 2e12 }], {}, "more than 10^12"],
    [[{ ...trip, trips: 3 }], { routing }, "one visit a day, so 2 at most"],
    [
      [{ ...trip, duration: 0.6 }],
      { routing },
      'a visit to "Venlo" takes 1.1 with the drive, but a day is only 1 long',
    ],
    [[trip, trip], { routing }, "listed twice"],
    [[trip], { routing, customers: [{ id: "Venlo" }] }, "customers[0]: needs a location"],
    [[trip], { routing: { ...routing, travelTimes: [[0]] } }, "needs 2 rows of 2 times"],
  ])("names the fault in %j %j", (requests, more, message) => {
    expect(() => readFleet(fileWith(requests, more))).toThrow(message);
  });

  it.each([{}, { routing }])("leases nothing where nothing is asked for, with %j", async (more) => {
    const fleet = readFleet(fileWith([{ ...trip, trips: 0, duration: 9 }], more));
    expect(await solveFleet(fleet)).toMatchObject({
      objective: 0,
      status: "optimal",
      plan: { regularAssets: 0, oneFewer: null },
    });
  });
});

describe("generating", () => {
  const mean = (list) => list.reduce((a, b) => a + b) / list.length;
  const scores = (list) => {
    const centre = mean(list);
    const deviation = Math.sqrt(mean(list.map((x) => (x - centre) ** 2)));
    return { centre, deviation, scores: list.map((x) => (x - centre) / deviation) };
  };

  it.each([-0.8, 0, 0.8])("draws the laws asked for, at correlation %d", (correlation) => {
    const { periods } = generateFleet({
      customers: 50,
      meanDuration: 0.1,
      correlation,
      loadFactor: 0.6,
    });
    const requests = periods.flatMap(({ scenarios }) => scenarios.flatMap((s) => s.requests));
    const [trips, durations] = ["trips", "duration"].map((key) =>
      scores(requests.map((r) => r[key])),
    );
    expect(trips.centre).toBeCloseTo(20, 0);
    expect(durations.centre).toBeCloseTo(0.1, 2);
    expect(durations.deviation / durations.centre).toBeCloseTo(0.31, 1);
    expect(mean(trips.scores.map((z, k) => z * durations.scores[k]))).toBeCloseTo(correlation, 1);
    expect(periods[0].spotAvailable / (0.6 * 50 * 20)).toBeCloseTo(1, 1);
  });

  it("makes valid files at the edges of its parameters, the same for a seed", () => {
    for (const durationLaw of ["lognormal", "uniform"] as const) {
      for (const durationVariation of [0, 3]) {
        readFleet(
          generateFleet({ meanDuration: 1, tripSpread: 1, durationVariation, durationLaw }),
        );
        readFleet(
          generateFleet({
            meanDuration: 0.001,
            tripSpread: 0,
            correlation: 1,
            durationVariation,
            durationLaw,
          }),
        );
        readFleet(
          generateRoutedFleet({
            meanDuration: 0.7,
            radius: 0.14,
            days: 1,
            durationVariation,
            durationLaw,
          }),
        );
      }
    }
    expect(generateFleet({}, 5)).toEqual(generateFleet({}, 5));
    expect(generateFleet({}, 5)).not.toEqual(generateFleet({}, 6));
  });
});
