import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { readProblem, solve } from "@haulwise/planner";
import type { ExperimentResults } from "@haulwise/planner/experiment";
import {
  haulwise,
  medians,
  timed,
  type Benchmark,
  type Context,
  type Table,
} from "./harness/benchmark.js";

const TINY = "apps/cli/test/fixtures/tiny.yaml";
const REPEATS = 9;
const TINY_RUNS = 1000;
const LONG_RUNS = 200;

async function startUp(context: Context): Promise<Table> {
  const [bare, whole] = await medians(REPEATS, [
    async () => (await timed(() => spawnSync(process.execPath, ["-e", ""]))).seconds,
    async () => (await haulwise(context, "solve", join(context.root, TINY))).seconds,
  ]);
  return {
    method: `A drayage instance of one lane and two periods, in YAML, solved by SDDP from the start of the process to its end. The median of ${REPEATS}.`,
    columns: ["Node alone, s", "`haulwise solve`, s", "Ratio"],
    rows: [[bare, whole, whole / bare]],
  };
}

/** The seconds that a sweep takes, from the command's start to its saved report. */
async function sweep(context: Context, spec: object, workers: number): Promise<number> {
  const folder = mkdtempSync(join(tmpdir(), "haulwise-"));
  try {
    const file = join(folder, "spec.json");
    writeFileSync(file, JSON.stringify(spec));
    const flags = ["--out", folder, "--workers", `${workers}`];
    const { value, seconds } = await haulwise<ExperimentResults>(
      context,
      "experiment",
      file,
      ...flags,
    );
    if (value.rows.some(({ objective }) => objective === null))
      throw new Error("A run has no result.");
    return seconds;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

async function overhead(context: Context): Promise<Table> {
  const name = join(context.root, TINY);
  const problem = await readProblem({ name, bytes: readFileSync(name) });
  const { seconds: loop } = await timed(async () => {
    for (let seed = 1; seed <= TINY_RUNS; seed++) await solve(problem, { seed, workers: 1 });
  });
  const swept = await sweep(context, { instances: [name], seeds: TINY_RUNS }, 1);
  return {
    method: `${TINY_RUNS} seeds of that instance on one worker: \`haulwise experiment\`, which stores each run and draws its report, against a plain loop over \`solve\`.`,
    columns: ["Loop, s", "Experiment, s", "Added, ms a run"],
    rows: [[loop, swept, (1000 * (swept - loop)) / TINY_RUNS]],
  };
}

async function scaling(context: Context): Promise<Table> {
  const spec = {
    instances: [
      { generate: "drayage", parameters: { entries: 3, exits: 3, carriers: 4, periods: 6 } },
    ],
    seeds: LONG_RUNS,
    settings: { iterations: 30, simulations: 50, gap: 0 },
  };
  const one = await sweep(context, spec, 1);
  const two = await sweep(context, spec, 2);
  return {
    method: `An experiment on ${LONG_RUNS} generated drayage instances of 3 × 3 hubs, with 30 iterations of SDDP each.`,
    columns: ["One worker, s", "Two workers, s", "Times as fast"],
    rows: [[one, two, one / two]],
  };
}

export default {
  title: "The command and its experiments",
  run: async (context) => [await startUp(context), await overhead(context), await scaling(context)],
} satisfies Benchmark;
