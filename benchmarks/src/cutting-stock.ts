import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import {
  solveCuttingStock,
  type CuttingStockOptions,
  type CuttingStockProblem,
} from "@haulwise/cutting-stock";
import { readBpplib } from "@haulwise/formats";
import { createStream } from "@haulwise/scenarios";
import { peakMegabytes, timed, type Benchmark, type Table } from "./harness/benchmark.js";
import { rowsWith, shown, type Summary } from "./harness/summary.js";

/** BPPLIB's classes by their files' names, with the seconds that each instance may take. */
const CLASSES: [string, RegExp, number][] = [
  ["Falkenauer U", /^Falkenauer_u/, 10],
  ["Falkenauer T", /^Falkenauer_t/, 10],
  ["Scholl 1", /^N\dC/, 10],
  ["Scholl 2", /^N\dW/, 10],
  ["Scholl 3", /^HARD\d/, 30],
  ["Schwerin", /^Schwerin/, 10],
  ["Wäscher", /^Waescher/, 30],
  ["Hard28", /^Hard28/, 60],
];
const BASELINE_SECONDS = 3;

function drawOrder(sizes: number): CuttingStockProblem {
  const stream = createStream(1, "order", sizes);
  const items = Array.from({ length: sizes }, () => ({
    size: 900 + Math.ceil(1800 * stream.next()),
    demand: Math.ceil(10 * stream.next()),
  }));
  return { stockLength: 6000, items };
}

async function againstBaselines(): Promise<Table> {
  await solveCuttingStock(drawOrder(30));
  const rows = [];
  for (const sizes of [10, 40, 160]) {
    const solve = (options: CuttingStockOptions): ReturnType<typeof solveCuttingStock> =>
      solveCuttingStock(drawOrder(sizes), options);
    const ours = await timed(() => solve({ timeLimit: 60 }));
    const compact = await timed(() => solve({ method: "compact", timeLimit: BASELINE_SECONDS }));
    const firstFit = await solve({ method: "first-fit" });
    const [found, baseline] = [ours, compact].map(
      ({ value }) => `${value.objective} (${value.bound})`,
    );
    rows.push([
      sizes,
      firstFit.objective,
      baseline,
      compact.seconds,
      found,
      ours.seconds,
      compact.seconds / ours.seconds,
    ]);
  }
  return {
    method:
      "Random orders of 900 to 2,700 mm from 6 m bars: the bars used, and in brackets the bound. " +
      `The compact MILP on HiGHS is stopped after ${BASELINE_SECONDS} s, so where its gap is open the ratio is a floor.`,
    columns: [
      "Sizes",
      "First fit",
      "Compact",
      "Seconds",
      "Column generation",
      "Seconds",
      "Times as fast",
    ],
    rows,
  };
}

async function onBpplib(folder: string): Promise<Table> {
  const rows = [];
  for (const [name, pattern, timeLimit] of CLASSES) {
    const seconds: number[] = [];
    let [proven, byFirstFit] = [0, 0];
    for (const file of readdirSync(folder).filter((each) => pattern.test(each))) {
      const problem = await readBpplib(readFileSync(join(folder, file)));
      const run = await timed(() => solveCuttingStock(problem, { timeLimit }));
      seconds.push(run.seconds);
      proven += Number(run.value.status === "optimal");
      byFirstFit += Number(
        (await solveCuttingStock(problem, { method: "first-fit" })).status === "optimal",
      );
    }
    if (seconds.length === 0) continue;
    const mean = seconds.reduce((a, b) => a + b) / seconds.length;
    rows.push([name, seconds.length, byFirstFit, proven, mean, Math.max(...seconds), timeLimit]);
  }
  return {
    method: `The BPPLIB files in the data folder, on one thread. Peak memory: ${Math.round(peakMegabytes())} MB.`,
    columns: [
      "Class",
      "Instances",
      "Proven by first fit",
      "Proven",
      "Mean seconds",
      "Most seconds",
      "Limit",
    ],
    rows,
  };
}

function summarize(tables: Table[]): Summary | undefined {
  const rows = rowsWith(tables, "Proven");
  if (rows.length === 0) return;
  const total = (column: string): number => rows.reduce((sum, row) => sum + Number(row[column]), 0);
  const slowest = Math.max(...rows.map((row) => Number(row["Most seconds"])));
  return {
    headlines: [
      {
        work: `Cut ${total("Instances")} instances of BPPLIB`,
        result: `${total("Proven")} proven optimal, the slowest in ${shown(slowest)} s`,
        baseline: `First fit proves ${total("Proven by first fit")}`,
      },
    ],
    method: `A part of that library, from ${rows.length} of its classes, on one thread.`,
  };
}

export default {
  title: "Cutting stock",
  summarize,
  async run({ data }) {
    const folder = data && join(data, "bpplib");
    // First, so that its peak memory is its own.
    const published = folder && existsSync(folder) ? [await onBpplib(folder)] : [];
    return [await againstBaselines(), ...published];
  },
} satisfies Benchmark;
