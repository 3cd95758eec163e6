import { createStream } from "@haulwise/scenarios";
import { parse } from "@haulwise/schema";
import * as z from "zod";
import type { DrayageFile } from "../reading/schema.js";
import { drawEach, wholeUniform } from "./parts.js";

/** The parameters of `generateOneLane`. */
export const oneLaneParameters = z.strictObject({
  future: z
    .enum(["known", "random"])
    .default("known")
    .describe("The scenario of the paper's Table 1, or 18 outcomes a period"),
  start: z
    .enum(["free", "given"])
    .default("free")
    .describe("The best initial stocks, or 0 at the entry and 8 at the exit"),
  capacities: z
    .enum(["table", "random"])
    .default("table")
    .describe("Those of Table 1, or each drawn from 0 to 10"),
  firstPeriod: z.int().min(1).max(4).default(1).describe("Leaves out the periods before this one"),
  contractRate: z.number().min(0).default(2.94).describe("The paper also uses 14.7"),
});

type Chances = [value: number, probability: number][];

// prettier-ignore
const LAWS: Record<"inflow" | "outflow" | "rate", Chances> = {
  inflow: [[0, 0.4], [4, 0.3], [8, 0.3]],
  outflow: [[0, 0.25], [4, 0.25], [8, 0.5]],
  rate: [[7, 0.4], [22, 0.6]],
};
// prettier-ignore
const TABLE_1 = [[8, 8, 7], [8, 8, 22], [0, 8, 7], [0, 0, 22]];

type Listed = Extract<DrayageFile["uncertainty"], { kind: "outcomes" }>["periods"][number];

function outcome([port, hub, market]: number[], probability: number): Listed[number] {
  return { probability, inflow: { port }, outflow: { hub }, rates: { market } };
}

function everyOutcome(): Listed {
  return LAWS.inflow.flatMap(([inflow, p]) =>
    LAWS.outflow.flatMap(([outflow, q]) =>
      LAWS.rate.map(([rate, r]) =>
        outcome([inflow, outflow, rate], Number((p * q * r).toFixed(9))),
      ),
    ),
  );
}

/** The example of section 5.2 of Vassos, Lusby and Pinson's capacity paper. */
export function generateOneLane(
  given: z.input<typeof oneLaneParameters> = {},
  seed = 1,
): DrayageFile {
  const { future, start, capacities, contractRate, firstPeriod } = parse(oneLaneParameters, given);
  const stream = createStream(seed, "capacities");
  const rest = <Value>(values: Value[]): Value[] => values.slice(firstPeriod - 1);
  const capacity = (table: number[]): number[] =>
    rest(capacities === "table" ? table : drawEach(wholeUniform(0, 10), table.length, stream));
  const stock = (level: number): number | "free" => (start === "free" ? "free" : level);
  const periods = rest(TABLE_1).map((seen) =>
    future === "known" ? [outcome(seen, 1)] : everyOutcome(),
  );
  return {
    model: "drayage",
    version: 1,
    periods: periods.length,
    entries: [{ id: "port", initialStock: stock(0), holdingCost: 15 }],
    exits: [{ id: "hub", initialStock: stock(8), capacity: 10, holdingCost: 12, shortageCost: 24 }],
    sources: [
      {
        id: "carrier",
        kind: "contract",
        capacity: capacity([4, 3, 2, 4]),
        maxCapacity: 10,
        reservationCost: rest([8.52, 4.46, 4.25, 9.7]),
        lanes: [{ from: "port", to: "hub", rate: contractRate }],
      },
      {
        id: "market",
        kind: "spot",
        capacity: capacity([4, 4, 4, 4]),
        maxCapacity: 10,
        lanes: [{ from: "port", to: "hub", rate: 16 }],
      },
    ],
    uncertainty: { kind: "outcomes", periods },
  };
}
