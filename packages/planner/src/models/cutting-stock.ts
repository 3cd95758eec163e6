import {
  CUTTING_METHODS,
  cuttingStockSchema,
  readCuttingStock,
  solveCuttingStock,
} from "@haulwise/cutting-stock";
import type { CuttingPlan, CuttingStockProblem } from "@haulwise/cutting-stock";
import type { Row } from "../row.js";
import { detailsOf } from "./cutting-stock/details.js";
import { uniform } from "./cutting-stock/generator.js";
import { describe, tables } from "./cutting-stock/words.js";

export const row: Row<CuttingStockProblem, CuttingPlan> = {
  schema: cuttingStockSchema,
  async read(source) {
    const document =
      source.format === "bpplib"
        ? {
            model: "cutting-stock",
            version: 1,
            ...(await (await import("@haulwise/formats")).readBpplib(source.text)),
          }
        : await source.data();
    return { instance: readCuttingStock(document), document };
  },
  methods: CUTTING_METHODS.map((name) => ({
    name,
    blocks: name === "compact",
    async run(problem, job) {
      const { plan, iterations, statistics, ...summary } = await solveCuttingStock(problem, {
        ...job,
        method: name,
      });
      return {
        summary,
        plan,
        statistics: { iterations, ...statistics },
        details: () => detailsOf(problem, plan),
      };
    },
  })),
  describe,
  tables,
  generators: [uniform],
};
