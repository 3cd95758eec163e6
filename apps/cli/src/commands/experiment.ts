import { basename, dirname, extname, isAbsolute, join } from "node:path";
import { collectResults, expandExperiment, type Experiment } from "@haulwise/planner/experiment";
import { readData } from "@haulwise/planner/internal";
import { workerCount } from "@haulwise/workers";
import type { Command } from "commander";
import { EXIT } from "../failure.js";
import { number } from "../flags.js";
import { interruption } from "../interrupt.js";
import { statusLine } from "../progress.js";
import { loadProblem, readInput } from "../read.js";
import { runLocally } from "../sweep/local.js";
import { printSummary, saveResults, warnOfMissing } from "../sweep/output.js";
import { RunStore, SUMMARY } from "../sweep/store.js";
import type { Sweep } from "../sweep/sweep.js";
import { note, print, printJson, warn } from "../terminal.js";
import { VERSION } from "../version.js";

interface Flags {
  out?: string;
  workers?: number;
  queue?: string;
  dryRun?: boolean;
  json?: boolean;
}

// Until then, the start of the threads would pass for the pace of the runs.
const WARM_UP_SECONDS = 2;

async function loadExperiment(path: string): Promise<Experiment> {
  return readData(await readInput(path), (spec) =>
    expandExperiment(spec, {
      haulwise: VERSION,
      async load(file) {
        const problem = await loadProblem(isAbsolute(file) ? file : join(dirname(path), file));
        warn(problem.warnings);
        return problem;
      },
    }),
  );
}

function duration(seconds: number): string {
  if (seconds < 100) return `${Math.ceil(seconds)} s`;
  return seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

/** Call the function that this gives after each run. */
function counter(stored: number, toRun: number): () => void {
  const show = statusLine();
  const began = process.uptime();
  let done = 0;
  return () => {
    const elapsed = process.uptime() - began;
    const left = (elapsed / ++done) * (toRun - done);
    const estimate = elapsed < WARM_UP_SECONDS ? "" : `, about ${duration(left)} left`;
    show(() => `${stored + done} of ${stored + toRun} runs${estimate}`);
  };
}

async function run(path: string, { out, queue, dryRun, json, ...flags }: Flags): Promise<void> {
  const workers = workerCount(flags.workers);
  const stem = basename(path, extname(path));
  const folder = out ?? `${stem === "-" ? "experiment" : stem}-results`;
  const experiment = await loadExperiment(path);
  const distinct = new Map(experiment.runs.map((planned) => [planned.key, planned]));
  const store = new RunStore(folder);
  const records = await store.load(distinct.keys());
  const runs = [...distinct.values()].filter(({ key }) => !records.has(key));
  const counts = { runs: distinct.size, stored: records.size, toRun: runs.length };
  const plan = `${counts.runs} runs: ${counts.stored} already in ${folder}, ${counts.toRun} to run.`;
  if (dryRun) return json ? printJson(counts) : print(plan);

  await store.create();
  note(plan);
  const count = counter(counts.stored, counts.toRun);
  const sweep: Sweep = {
    runs,
    files: experiment.files,
    signal: interruption("Stopping. The same command goes on from here."),
    async keep(record) {
      await store.save(record);
      records.set(record.key, record);
      count();
    },
  };
  if (queue === undefined) await runLocally(sweep, workers);
  else if (runs.length > 0) await (await import("../sweep/dispatch.js")).runOnQueue(sweep, queue);

  const results = collectResults({ ...experiment, name: experiment.name ?? stem }, records);
  warnOfMissing(results);
  if (json) printJson(results);
  else printSummary(results);
  await saveResults(folder, results);
  note(`Saved ${join(folder, SUMMARY.table)} and ${join(folder, SUMMARY.report)}.`);
  if (results.rows.some(({ status }) => status === "failed")) process.exitCode = EXIT.noPlan;
  if (sweep.signal.aborted) process.exitCode = EXIT.interrupted;
}

export function define(command: Command): void {
  command
    .argument("<spec>", "A YAML or JSON file of instances, a grid, methods and seeds")
    .option("--out <folder>", "Where runs are stored (default: the spec's name and -results)")
    .option("--workers <number>", "Runs at a time on this machine; by default one a core", number)
    .option("--queue <address>", "Hand the runs to workers through Redis: redis://HOST:6379")
    .option("--dry-run", "Check the spec and count its runs")
    .option("--json", "Print the results as JSON, and nothing else")
    .action(run);
}
