import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readProblem, solve } from "@haulwise/planner";
import type { ExperimentResults } from "@haulwise/planner/experiment";
import {
  inFolder,
  haulwise,
  medians,
  timed,
  type Benchmark,
  type Context,
  type Table,
} from "./harness/benchmark.js";
import { firstRelease } from "./harness/first-release.js";
import { rowsWith, span } from "./harness/summary.js";

const TINY = "apps/cli/test/fixtures/tiny.yaml";
const REPEATS = 9;
const TINY_RUNS = 1000;
const LONG_RUNS = 200;

const SMALL = {
  "Drayage, 2 periods, YAML": TINY,
  "Procurement, JSON": "packages/procurement/test/fixtures/version-1.json",
  "Tender, 1 lane": "packages/tender/test/fixtures/one-lane.json",
  "Cutting stock": "examples/cutting-stock.yaml",
  StochOptFormat: "packages/formats/test/fixtures/kiosk.sof.json",
  MSPFormat: "packages/formats/test/fixtures/silo.problem.json",
  SMPS: "packages/formats/test/fixtures/depot.cor",
  MPS: "packages/formats/test/fixtures/blend.mps",
};
const OVER_NODE = "Over Node's start, s";
const RATIO = "Times as fast";

/** Not by `haulwise`, whose probe of memory would add to so short a run. Infinite if it fails. */
async function secondsOfNode(...args: string[]): Promise<number> {
  const { value, seconds } = await timed(() => spawnSync(process.execPath, args));
  return value.status === 0 ? seconds : Infinity;
}

async function startUp(context: Context): Promise<Table> {
  const commands = [join(context.root, "apps/cli/dist/cli.js"), firstRelease(context).command!];
  const rows: Table["rows"] = [];
  for (const [name, file] of Object.entries(SMALL)) {
    const [bare, now, first] = await medians(REPEATS, [
      () => secondsOfNode("-e", "0"),
      ...commands.map((command) => () => secondsOfNode(command, "solve", join(context.root, file))),
    ]);
    if (now === Infinity) throw new Error(`${file} was not solved.`);
    const before =
      first === Infinity ? ["cannot read it", ""] : [first - bare, (first - bare) / (now - bare)];
    rows.push([name, bare, now - bare, ...before]);
  }
  return {
    method: `\`haulwise solve\` on a tiny file of each kind, from the start of the process to its end, less the time of \`node -e 0\`. The median of ${REPEATS}.`,
    columns: ["File", "Node alone, s", OVER_NODE, "First release, s", RATIO],
    rows,
  };
}

/** The seconds that a sweep takes, from the command's start to its saved report. */
async function sweep(context: Context, spec: object, workers: number): Promise<number> {
  return inFolder(async (folder) => {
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
  });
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
  summarize(tables) {
    const rows = rowsWith(tables, OVER_NODE);
    if (rows.length === 0) return undefined;
    const compared = rows.filter((row) => typeof row[RATIO] === "number");
    const headline = {
      work: "A tiny solve by the command",
      result: `${span(rows, OVER_NODE)} s over Node's own start`,
      baseline: `${span(compared, RATIO)} times as fast as the first release`,
    };
    return {
      headlines: [headline],
      method: "One tiny file of each kind, from the start of the process to its end.",
    };
  },
} satisfies Benchmark;
