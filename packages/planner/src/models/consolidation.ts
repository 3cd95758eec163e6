import {
  consolidationParameters,
  consolidationSchema,
  describeConsolidationPlan,
  generateConsolidation,
  readConsolidation,
} from "@haulwise/consolidation";
import type { Consolidation, ConsolidationPlan } from "@haulwise/consolidation";
import type { Row } from "../row.js";
import { decider } from "./consolidation/decider.js";
import { methods } from "./consolidation/methods.js";
import { freightTable } from "./consolidation/table.js";

export const row: Row<Consolidation, ConsolidationPlan> = {
  schema: consolidationSchema,
  async read(source) {
    const document = await source.data();
    const instance = readConsolidation(document);
    return { instance, document, warnings: instance.warnings };
  },
  methods,
  describe: (_, plan) => describeConsolidationPlan(plan),
  tables: (_, plan) => ("states" in plan ? [] : [freightTable(plan)]),
  generators: [
    {
      name: "barge",
      summary:
        "The twelve instances of Pérez Rivera and Mes, with a first day of a chosen category",
      parameters: consolidationParameters,
      make: generateConsolidation,
    },
  ],
  decider,
};
