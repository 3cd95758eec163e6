import {
  describeProcurementPlan,
  generateProcurement,
  listAcceptedBids,
  procurementParameters,
  procurementSchema,
  readProcurement,
  readPublishedProcurement,
} from "@haulwise/procurement";
import type { Procurement, ProcurementPlan } from "@haulwise/procurement";
import type { Row } from "../row.js";
import { decider } from "./procurement/decider.js";
import { methods } from "./procurement/methods.js";

export const row: Row<Procurement, ProcurementPlan> = {
  schema: procurementSchema,
  async read(source) {
    const published = source.format === "procurement-text";
    const document = published ? readPublishedProcurement(source.text) : await source.data();
    const instance = readProcurement(document);
    return { instance, document, warnings: instance.warnings };
  },
  methods,
  describe: describeProcurementPlan,
  tables: (instance, plan) => [{ name: "bids", ...listAcceptedBids(instance, plan) }],
  decider,
  generators: [
    {
      name: "network",
      summary: "Suppliers, customers and tiered bids, after Wu, Shan, Adulyasak and Cordeau",
      parameters: procurementParameters,
      make: generateProcurement,
    },
  ],
};
