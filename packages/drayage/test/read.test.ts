import { expect, test } from "vitest";
import { generateBids, readDrayage } from "../src/index.js";
import { ratesOf } from "../src/instance.js";
import { fileOf, optimum } from "./fixtures.js";

const first = (file) => file.uncertainty.periods[0][0];

test.each<[string, (file) => unknown, RegExp]>([
  [
    "an unknown hub",
    (f) => (f.sources[0].lanes[0].to = "hub "),
    /lanes\[0\]\.to: .*Did you mean "hub"/,
  ],
  ["a repeated id", (f) => (f.sources[1].id = "carrier"), /sources\[1\]\.id: .*already/],
  ["an exit named as an entry", (f) => (f.exits[0].id = "port"), /exits\[0\]\.id: .*an entry/],
  ["a repeated lane", (f) => f.sources[0].lanes.push(f.sources[0].lanes[0]), /repeats the lane/],
  ["a negative capacity", (f) => (f.sources[1].capacity = -1), /capacity: must be 0 or more/],
  ["a short list", (f) => f.sources[0].capacity.pop(), /has 3 values, but needs 4/],
  ["a missing period", (f) => f.uncertainty.periods.pop(), /3 lists of outcomes, but needs 4/],
  ["odd probabilities", (f) => (first(f).probability = 0.9), /add up to 0.9/],
  ["a missing flow", (f) => (first(f).inflow = {}), /no value for the entry "port"/],
  ["too many rates", (f) => (first(f).rates.market = [1, 2]), /one for each lane/],
  ["an overfull exit", (f) => (f.exits[0].initialStock = 11), /above the capacity of 10/],
  ["a low maximum", (f) => (f.sources[0].maxCapacity = 3), /below the capacity of 4 in period 1/],
  ["overflow of nothing", (f) => (f.entries[0].overflowCost = 1), /needs a capacity/],
  ["a discount", (f) => (f.exits[0].holdingTiers = [{ above: 2, cost: 1 }]), /must be 12 or more/],
])("%s is refused with its place", (_, spoil, message) => {
  const file = fileOf("one-lane-known-flows");
  spoil(file);
  expect(() => readDrayage(file)).toThrow(message);
});

test("laws need an overflow cost, and a series for every hub", () => {
  const file = generateBids({ laws: true });
  file.entries[0].capacity = 9;
  expect(() => readDrayage(file)).toThrow(/needs an overflowCost/);
  file.entries[0].overflowCost = 5;
  file.uncertainty.series.shift();
  expect(() => readDrayage(file)).toThrow(/no series called "E1"/);
});

test("an outcome's rates may be one number, one a lane, or left to the lanes", () => {
  const file = fileOf("two-by-two");
  const [a, b, c] = file.uncertainty.periods[0];
  a.rates = { "spot-1": 5 };
  b.rates = { "spot-1": [1, 2, 3, 4] };
  delete c.rates;
  const instance = readDrayage(file);
  const seen = instance.uncertainty.periods[0].map(({ values }) =>
    ratesOf(instance, 0, values).filter((_, lane) => instance.lanes[lane].source === 3),
  );
  const listed = file.sources[3].lanes.map(({ rate }) => rate[0]);
  expect(seen.slice(0, 3)).toEqual([[5, 5, 5, 5], [1, 2, 3, 4], listed]);
});

test("any text may be an id", async () => {
  const text = JSON.stringify(fileOf("one-lane-known-flows"))
    .replaceAll('"port"', '"__proto__"')
    .replaceAll('"market"', '"constructor"');
  expect(await optimum(readDrayage(JSON.parse(text)))).toBeCloseTo(600.28, 6);
});
