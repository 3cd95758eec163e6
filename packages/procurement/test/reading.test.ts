import { readFileSync } from "node:fs";
import { InputError } from "@haulwise/core";
import { createStream } from "@haulwise/scenarios";
import { describe, expect, it } from "vitest";
import {
  generateProcurement,
  readProcurement,
  formulate,
  readPublishedProcurement,
} from "../src/index.js";

const fixture = (name: string) =>
  readFileSync(new URL(`fixtures/${name}`, import.meta.url), "utf8");
const published = fixture("two-suppliers.txt");
const own = () => JSON.parse(fixture("version-1.json"));

describe("the published format", () => {
  it("gives demand as a positive amount, and periods from 1", () => {
    const file = readPublishedProcurement(published);
    expect(file.bids?.[1]).toMatchObject({
      from: "S0",
      to: "C0",
      rate: 3.99,
      departures: [1, 3, 5],
    });
    expect(file.uncertainty).toHaveProperty("stages.0.0.demand.C1", [80, 74, 56]);
  });

  it.each([
    ["a byte-order mark and Windows line ends", `\uFEFF${published.replaceAll("\n", "\r\n")}`],
    ["comments that end in a lone carriage return", published.replaceAll("\n", " // x; {\r")],
    ["block comments and spaces", published.replaceAll(",", " , /* 1, */ ")],
    ["trailing commas", published.replaceAll("};", ",};")],
    ["rows padded with zeros", published.replace("{5,6,7},{8,9", "{5,6,7,0,0,0,0,0},{8,9")],
  ])("reads the same with %s", (_, text) => {
    expect(text).not.toBe(published);
    expect(readPublishedProcurement(text)).toEqual(readPublishedProcurement(published));
  });

  it.each([
    [published.slice(0, 700), /line 17: the file ends .* cut short/],
    [published.slice(0, published.indexOf("int SHets")), /without declaring SHets/],
    [published.replace("{0.2,0.3,0.5}", "{0.2,0.3,0.4}"), /line 14, PRO\[0\]: adds up to 0.9/],
    [published.replace("{71,", "{-71,"), /line 19, ubiv\[0\]: is -71, but must be 0 or more/],
    [published.replace("{60,31,45,57}", "{60,31,45}"), /iniv: has 3 values, but I is 4/],
    [published.replace("-66", "66"), /sup\[2\]\[0\]\[0\]\[0\].*0 or less at a customer/],
    [published.replace("{6,7}}}", "{6,6}}}"), /LBset\[1\]\[1\]\[1\].*not listed already/],
    [published.replace("T = 9", "T = 10"), /T: must be 9/],
    [`${published}int P = 2;`, /P was declared on line 3 too/],
    [`int x = ${"{".repeat(1e6)}`, /nests more than 4/],
  ])("names the line and the cause, case %#", (text, message) => {
    expect(() => readPublishedProcurement(text)).toThrow(message);
  });

  it("says once which bids can never be accepted", () => {
    const text = published.replace("{25,32,", "{99,99,");
    const { bids, warnings } = readProcurement(readPublishedProcurement(text));
    expect(bids).toHaveLength(6);
    expect(warnings.map(({ message }) => message)).toEqual([
      expect.stringMatching(/"B0" and "B1" can never/),
    ]);
  });

  it("gives a program or an InputError for any mutation", () => {
    const stream = createStream(1, "fuzz");
    const below = (count: number) => Math.floor(stream.next() * count);
    const pieces = [..."{},;=[]-.0179e", "", "/*", "//", "1e999", "99999999999", "\0", "{}", "int"];
    let read = 0;
    for (let round = 0; round < 1500; round++) {
      let text = published;
      for (let edits = 1 + below(2); edits > 0; edits--) {
        const at = below(text.length);
        text = text.slice(0, at) + pieces[below(pieces.length)] + text.slice(at + below(3) ** 3);
      }
      try {
        formulate(readProcurement(readPublishedProcurement(text)));
        read++;
      } catch (error) {
        expect(error, text).toBeInstanceOf(InputError);
      }
    }
    expect(read).toBeGreaterThan(20);
    expect(read).toBeLessThan(750);
  });
});

describe("our own format", () => {
  it("reads version 1", () => {
    const { periods, bids, uncertainty, warnings } = readProcurement(own());
    expect([periods, warnings]).toEqual([4, []]);
    expect(bids[0].shipments).toEqual([
      { departure: 0, arrival: 1 },
      { departure: 2, arrival: 3 },
    ]);
    expect(uncertainty).toHaveProperty("stages.0.0.values", [40, 10, 5, 0, 10, 5]);
    expect(uncertainty).toHaveProperty("stages.1.1.values", [30, 20, 9, 0, 25, 9]);
  });

  it("reports all of a file's faults at once", () => {
    const file = own();
    file.bids.push(
      { ...file.bids[0], to: "Dpot" },
      { ...file.bids[0], id: "late", departures: [4] },
    );
    file.uncertainty.stages[0][0].demand.Depot = [1, 2, 3];
    file.uncertainty.stages[1][0].probability = 0.1;
    delete file.suppliers[0].overflowCost;
    const messages = [
      /suppliers\[0\].overflowCost: is missing/,
      /bids\[1\].id: .* already/,
      /bids\[1\].to: no customer is called "Dpot". Did you mean "Depot"/,
      /bids\[2\].departures: .* arrives in period 5/,
      /stages\[0\]\[0\].demand.Depot: has 3 values, but needs 2/,
      /stages\[1\]: the probabilities add up to 0.6/,
    ];
    for (const message of messages) expect(() => readProcurement(file)).toThrow(message);
  });

  it("keeps any id as text", () => {
    const file = JSON.parse(fixture("version-1.json").replaceAll("Depot", "__proto__"));
    expect(readProcurement(file).uncertainty).toEqual(readProcurement(own()).uncertainty);
  });

  it("refuses an endless horizon at once", () => {
    const file = { ...own(), stages: 10_000, periodsPerStage: 10_000 };
    expect(() => readProcurement(file)).toThrow(/periods, and the limit is 10,000/);
    const bids = Array.from({ length: 200 }, (_, id) => ({ ...own().bids[0], id }));
    const busy = { ...own(), periodsPerStage: 5000, bids };
    expect(() => readProcurement(busy)).toThrow(/shipments and stocks to plan, and the limit/);
  });

  it("needs an overflow cost under laws", () => {
    const series = ["Plant", "Depot"].map((name) => ({ name, law: { kind: "poisson", mean: 9 } }));
    const file = { ...own(), uncertainty: { kind: "laws", series } };
    expect(() => readProcurement(file)).toThrow(/customers\[0\].overflowCost: is missing/);
  });
});

describe("the generator", () => {
  it("keeps the network whatever the horizon and deviation", () => {
    const [short, long] = [
      generateProcurement(),
      generateProcurement({ stages: 6, deviation: 0.5 }),
    ];
    expect({ ...long, stages: 3, uncertainty: null }).toEqual({ ...short, uncertainty: null });
    expect(generateProcurement({}, 2).lanes).not.toEqual(short.lanes);
  });

  it("keeps demand within the deviation", () => {
    const instance = readProcurement(
      generateProcurement({ customers: 1, deviation: 0.1, outcomes: 50 }),
    );
    if (instance.uncertainty.kind !== "outcomes") throw new Error("Outcomes should be listed.");
    const demands = instance.uncertainty.stages.flat().map(({ values }) => values[1]);
    const mean = instance.customers[0].initialStock;
    expect(Math.max(...demands) / mean).toBeCloseTo(1.1, 1.7);
    expect(Math.min(...demands) / mean).toBeCloseTo(0.9, 1.7);
  });

  it("makes valid instances at its extremes, and refuses huge ones", () => {
    for (const options of [
      { stages: 1, periodsPerStage: 1 },
      { suppliers: 3, deviation: 1, maxTransitTime: 20 },
      { bidsPerLane: 0 },
    ]) {
      expect(readProcurement(generateProcurement(options)).warnings).toEqual([]);
    }
    expect(() => generateProcurement({ customers: 1000, outcomes: 1000 })).toThrow(/the limit is/);
  });
});
