import { sum } from "@haulwise/core";
import { replayOf } from "@haulwise/freight";
import type { ModelDefinition } from "@haulwise/model-kit";
import { generateProcurement, procurementParameters } from "../generate.js";
import type { Procurement } from "../instance.js";
import type { ProcurementPlan } from "../plan.js";
import { readPublishedProcurement } from "../published/read.js";
import { readProcurement } from "../reading/read.js";
import { procurementSchema, type ParsedFile } from "../reading/schema.js";
import { describeProcurementPlan } from "../report/words.js";
import { decider } from "./decider.js";
import { example } from "./example.js";
import { holder } from "./holder.js";
import { levers } from "./levers.js";
import { methods } from "./methods.js";
import { planTables } from "./tables.js";
import { foresightOf, stagesOf } from "./staging.js";

export const definition: ModelDefinition<Procurement, ProcurementPlan> = {
  schema: procurementSchema,
  async read(source) {
    const published = source.format === "procurement-text";
    const document = published ? readPublishedProcurement(source.text) : await source.data();
    const instance = readProcurement(document);
    return { instance, document, warnings: instance.warnings };
  },
  methods,
  describe: describeProcurementPlan,
  tables: planTables,
  program: (instance, settings) => stagesOf(instance, settings).program,
  decider,
  holder,
  levers,
  backtester: {
    outline: ({ stages, periodsPerStage: lengths, suppliers, customers }: ParsedFile) => ({
      periods: Array.isArray(lengths) ? sum(lengths) : stages * lengths,
      sites: [...suppliers, ...customers].map(({ id }) => id),
    }),
    prepare(document, settings) {
      const formulation = stagesOf(readProcurement(document), settings);
      return {
        ...replayOf(formulation, formulation.stages),
        foresight: foresightOf(formulation).program,
      };
    },
  },
  example,
  generators: [
    {
      name: "network",
      summary: "Suppliers, customers and tiered bids, after Wu, Shan, Adulyasak and Cordeau",
      parameters: procurementParameters,
      make: generateProcurement,
    },
  ],
};
