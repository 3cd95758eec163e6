import { describe, expect, it } from "vitest";
import { generateConsolidation, readConsolidation, solveConsolidation } from "../src/index.js";
import { fixture } from "./support.js";

const file = fixture("announced");

describe("bad input is named", () => {
  const freight = { direction: "pickup", terminal: "north", window: 0 };
  const rule = (...distances: object[]) => ({ visitRule: { distances } });
  it.each([
    [
      { pickups: { ...file.pickups, window: [0.3, 0.5] } },
      /pickups.window: the probabilities add up to 0.8/,
    ],
    [
      { deliveries: { ...file.deliveries, terminal: { nord: 0.5, south: 0.5 } } },
      /^deliveries.terminal.nord: no terminal.*"north"\?$/,
    ],
    [
      { freights: [{ ...freight, terminal: "east" }] },
      /freights\[0\].terminal: no terminal is called "east"/,
    ],
    [
      { freights: [{ ...freight, window: 2 }] },
      /freights\[0\].window: is 2, but the longest window .* is 1/,
    ],
    [{ freights: [{ ...freight, release: 5 }] }, /freights\[0\].release: is 5/],
    [{ visitCosts: file.visitCosts.slice(0, 2) }, /no cost for a visit to "north" and "south"/],
    [
      { visitCosts: [...file.visitCosts, { terminals: ["south", "north"], cost: 1 }] },
      /visitCosts\[3\].terminals: repeats/,
    ],
    [{ visitCosts: undefined }, /visitCosts: is missing/],
    [rule({ from: "origin", to: "north", distance: 1 }), /no distance between "north" and "south"/],
    [{ terminals: [file.terminals[0], file.terminals[0]] }, /already the id/],
    [{ capacity: 1.5 }, /capacity/],
    [{ version: 2 }, /version/],
  ])("%j", (change, message) => {
    expect(() => readConsolidation({ ...file, ...change })).toThrow(message);
  });
});

it("rescales rounded probabilities, with a warning", () => {
  const { warnings, arrivals } = readConsolidation({
    ...file,
    pickups: { ...file.pickups, window: [0.33333, 0.66666] },
  });
  expect(warnings).toHaveLength(1);
  expect(arrivals[1].window[0]).toBeCloseTo(1 / 3, 12);
});

it("prices trips by a rule, with exceptions from the table", () => {
  const { visitCosts } = readConsolidation({
    ...file,
    terminals: [file.terminals[0], { ...file.terminals[1], callCost: 40 }],
    visitCosts: [{ terminals: ["north"], cost: 7 }],
    visitRule: {
      fixedCost: 100,
      callCost: 10,
      distanceCost: 2,
      origin: "home",
      distances: [
        { from: "home", to: "north", distance: 5 },
        { from: "home", to: "south", distance: 8 },
        { from: "north", to: "south", distance: 9 },
        { from: "south", to: "north", distance: 4 },
      ],
    },
  });
  expect([...visitCosts]).toEqual([0, 7, 100 + 40 + 2 * 16, 100 + 50 + 2 * (8 + 4 + 5)]);
});

it("gives the same optimum whatever the terminals are called, and in whatever order", async () => {
  const renamed = JSON.parse(JSON.stringify(file).replaceAll("north", "__proto__"));
  renamed.terminals.reverse();
  expect((await solveConsolidation(readConsolidation(renamed))).objective).toBeCloseTo(
    1830.5082222,
    6,
  );
});

describe("the generator", () => {
  it("keeps to the paper's ranges", () => {
    const { visitCosts, terminals, capacity } = readConsolidation(
      generateConsolidation({ network: 2 }, 7),
    );
    expect([Math.min(...visitCosts.slice(1)), Math.max(...visitCosts)]).toEqual([250, 2150]);
    expect([terminals.length, ...capacity]).toEqual([12, 10, 10]);
    for (const { handlingCost, truckCost } of terminals) {
      expect(Math.abs(handlingCost - 100)).toBeLessThanOrEqual(50);
      expect(Math.abs(truckCost - 550)).toBeLessThanOrEqual(250);
    }
  });

  it("orders the categories by released freights, then by their terminals", () => {
    const [few, spread, many] = [1, 3, 7].map((category) => {
      const released = generateConsolidation({ category }).freights!.filter(
        ({ release }) => release === 0,
      );
      return {
        freights: released.reduce((sum, { count }) => sum + count!, 0),
        terminals: new Set(released.map(({ terminal }) => terminal)).size,
      };
    });
    expect(spread.terminals).toBeGreaterThan(few.terminals + 1);
    expect(many.freights).toBeGreaterThan(spread.freights + 2);
    expect(many.terminals).toBeLessThan(spread.terminals);
  });
});
