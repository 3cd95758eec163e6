import { OPTIMALITY_GAP } from "@haulwise/core";
import type { ProgramFile } from "@haulwise/formats";
import { solveExtensive } from "@haulwise/multistage";
import type { Method, Row } from "../row.js";
import { benders } from "./program/benders.js";
import { detailsOf, planInWords, planOf, summaryOf, type Plan } from "./program/plan.js";
import { readProgramFile } from "./program/read.js";
import { sddp } from "./program/sddp.js";

const extensive: Method<ProgramFile, Plan> = {
  name: "extensive",
  unfit: ({ sample }) => (sample ? "there are too many outcomes to list. Use benders or sddp." : null),
  async run({ program }, job) {
    const result = await solveExtensive(program, { ...job, gap: job.gap ?? OPTIMALITY_GAP });
    const [first, second] = result.tree;
    const isCertain = second?.parent !== first?.parent;
    const plan = first ? planOf(program, isCertain ? first.decision : null) : null;
    return { summary: summaryOf(result), plan, details: () => detailsOf(plan!) };
  },
};

export const row: Row<ProgramFile, Plan> = {
  async read(source) {
    const instance = await readProgramFile(source);
    return { instance, warnings: instance.warnings };
  },
  methods: [benders, sddp, extensive],
  describe: (_, plan) => [planInWords(plan)],
  tables: (_, { firstStage }) =>
    firstStage
      ? [
          {
            name: "first stage",
            columns: ["Variable", "Value"],
            rows: firstStage.map(({ name, value }) => [name, value]),
          },
        ]
      : [],
};
