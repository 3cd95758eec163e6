import {
  bidsParameters,
  drayageSchema,
  generateBids,
  generateOneLane,
  generatePractical,
  generateSmall,
  oneLaneParameters,
  practicalParameters,
  readDrayage,
  smallParameters,
} from "@haulwise/drayage";
import type { Drayage } from "@haulwise/drayage";
import type { Row } from "../row.js";
import { decider } from "./drayage/decider.js";
import { methods } from "./drayage/methods.js";
import { describe, tables, type DrayagePlan } from "./drayage/plan.js";

export const row: Row<Drayage, DrayagePlan> = {
  schema: drayageSchema,
  async read(source) {
    const document = await source.data();
    const instance = readDrayage(document);
    return { instance, document, warnings: instance.warnings };
  },
  methods,
  describe,
  tables,
  decider,
  generators: [
    {
      name: "practical",
      summary: "Six entries, six exits and twenty carriers, after the SDDP paper's section 4.2",
      parameters: practicalParameters,
      make: generatePractical,
    },
    {
      name: "bids",
      summary:
        "Random bids, their winners and normal rates, after the capacity paper's section 5.1",
      parameters: bidsParameters,
      make: generateBids,
    },
    {
      name: "small",
      summary: "Two entries, two exits and two carriers, after the SDDP paper's section 4.1",
      parameters: smallParameters,
      make: generateSmall,
    },
    {
      name: "one-lane",
      summary: "The example of the capacity paper's section 5.2",
      parameters: oneLaneParameters,
      make: generateOneLane,
    },
  ],
};
