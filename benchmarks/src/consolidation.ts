import { writeFileSync } from "node:fs";
import { join } from "node:path";
import {
  consolidationSchema,
  decideDay,
  generateConsolidation,
  readConsolidation,
  solveConsolidation,
} from "@haulwise/consolidation";
import type { DecideOptions, FeatureSet } from "@haulwise/consolidation";
import { createSolver } from "@haulwise/lp";
import {
  inFolder,
  haulwise,
  timed,
  type Benchmark,
  type Context,
  type Table,
} from "./harness/benchmark.js";
import { rowsWith, span, type Summary } from "./harness/summary.js";

type Save = (name: string, data: unknown) => string;

const NETWORKS = [1, 2, 3, 4, 5, 6];
const CATEGORIES = [1, 2, 3, 4, 5, 6, 7, 8, 9];
// Pérez Rivera and Mes (2016), Table 5.
const PAPER_SECONDS = [823, 820, 796, 843, 850, 843];

async function smallInstances(context: Context, save: Save): Promise<Table> {
  const rows = [];
  for (const network of NETWORKS) {
    const file = save(`small-${network}`, generateConsolidation({ size: "small", network }));
    const exact = await haulwise(context, "solve", file, "--all-states", "--method", "dp");
    const learned = await haulwise(context, "solve", file, "--all-states", "--method", "adp");
    rows.push([network, exact.seconds, PAPER_SECONDS[network - 1], learned.seconds]);
  }
  return {
    method:
      "The paper's six small instances over all 19,321 states, by the command, start-up included. " +
      "`adp` makes 10,000 passes. The paper's seconds are from its own machine. [The study](studies/consolidation.md) has the gaps and the savings.",
    columns: ["Instance", "dp, seconds", "The paper's", "adp, seconds"],
    rows,
  };
}

async function largeTraining(context: Context, save: Save): Promise<Table> {
  const rows = [];
  for (const network of [1, 6]) {
    const file = save(`large-${network}`, generateConsolidation({ network, category: 9 }));
    const { seconds, megabytes } = await haulwise(context, "solve", file);
    rows.push([network, seconds, megabytes]);
  }
  return {
    method: "A large instance in category 9, trained and priced by the command with its defaults.",
    columns: ["Instance", "Seconds", "Peak MB"],
    rows,
  };
}

async function decisions(): Promise<Table> {
  const files = CATEGORIES.map((category) => generateConsolidation({ network: 3, category }));
  const instance = readConsolidation(files[4]);
  const milp = await createSolver("highs");
  const rows = [];
  for (const features of ["cost-aware", "vfa1", "vfa3"] satisfies FeatureSet[]) {
    const { policy } = await solveConsolidation(instance, {
      features,
      iterations: 500,
      simulations: 0,
    });
    const slowest = async (options: DecideOptions): Promise<number> => {
      const seconds = [];
      for (const file of [files[0], ...files]) {
        const morning = { day: 2, freights: consolidationSchema.parse(file).freights };
        seconds.push((await timed(() => decideDay(instance, policy, morning, options))).seconds);
      }
      // The first warms the code up.
      return 1000 * Math.max(...seconds.slice(1));
    };
    const search = await slowest({});
    const byMilp = features === "vfa3" ? await slowest({ milp }) : null;
    rows.push([features, search, byMilp ?? "not linear", byMilp ? byMilp / search : ""]);
  }
  return {
    method:
      "Milliseconds for the slowest of nine mornings, one of each category, on large instance 3. " +
      "Each is a whole `decideDay`, which also checks and revives the policy.",
    columns: ["Features", "Exact search", "MILP on HiGHS", "Times as fast"],
    rows,
  };
}

function summarize(tables: Table[]): Summary {
  const rows = rowsWith(tables, "dp, seconds");
  return {
    headlines: [
      {
        work: "Solve a barge's 19,321 states exactly",
        result: `${span(rows, "dp, seconds")} s`,
        baseline: `The paper's ${span(rows, "The paper's")} s`,
      },
    ],
    method:
      "The whole command, on the six small instances of Pérez Rivera and Mes. Their seconds are from their own machine.",
  };
}

export default {
  title: "Barge consolidation",
  summarize,
  async run(context) {
    return inFolder(async (folder) => {
      const save: Save = (name, data) => {
        const path = join(folder, `${name}.json`);
        writeFileSync(path, JSON.stringify(data));
        return path;
      };
      return [
        await smallInstances(context, save),
        await largeTraining(context, save),
        await decisions(),
      ];
    });
  },
} satisfies Benchmark;
