import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { readMps, readSmps, writeMps, type SmpsFiles } from "@haulwise/formats";
import { createSolver, solveOnce, type LinearModel } from "@haulwise/lp";
import { createStream } from "@haulwise/scenarios";
import { timed, type Benchmark, type Table } from "./harness/benchmark.js";

const MEGABYTE = 1e6;
const ENTRIES_A_ROW = 20;
const RANDOM_ROWS = 100;

function sparseModel(rowCount: number): LinearModel {
  const stream = createStream(1);
  const number = (): number => Math.round(1e5 * stream.next()) / 100;
  const columnCount = 4 * rowCount;
  const stride = columnCount / ENTRIES_A_ROW;
  const columns = Array.from({ length: columnCount }, () => ({
    cost: number(),
    lower: 0,
    upper: number(),
  }));
  const rows = Array.from({ length: rowCount }, () => {
    const used = Array.from({ length: ENTRIES_A_ROW }, (_, k) =>
      Math.floor((k + stream.next()) * stride),
    );
    return { lower: number(), upper: Infinity, columns: used, values: used.map(number) };
  });
  return { sense: "min", offset: 0, columns, rows };
}

function scenarioFiles(count: number): SmpsFiles & { stoch: Buffer } {
  const stream = createStream(2);
  const lines = ["STOCH", "SCENARIOS     DISCRETE"];
  for (let scenario = 0; scenario < count; scenario++) {
    lines.push(` SC S${scenario}  ROOT  ${1 / count}  LATER`);
    for (let row = 1; row <= RANDOM_ROWS; row++) {
      lines.push(`    RHS       ${`R${row}`.padEnd(10)}${(1000 * stream.next()).toFixed(4)}`);
    }
  }
  return {
    core: writeMps(sparseModel(RANDOM_ROWS)),
    time: "TIME\nPERIODS\n C1 COST NOW\n C9 R1 LATER\nENDATA",
    stoch: Buffer.from(`${lines.join("\n")}\nENDATA\n`),
  };
}

setFlagsFromString("--expose-gc");
const collect = runInNewContext("gc") as () => void;

async function heldBytes(): Promise<number> {
  // The last match and the compiler's pending work can each keep an earlier file alive.
  /./.exec(" ");
  collect();
  await setTimeout(100);
  collect();
  return process.memoryUsage().heapUsed;
}

async function measure(
  name: string,
  bytes: Buffer,
  read: () => Promise<object>,
): Promise<Table["rows"][0]> {
  const split = await timed(() => {
    let fields = 0;
    for (const line of bytes.toString().split("\n")) fields += line.split(/\s+/).length;
    return fields;
  });
  const kept: object[] = [];
  const reading = await timed(async () => kept.push(await read()));
  const withResult = await heldBytes();
  kept.length = 0;
  const held = withResult - (await heldBytes());
  const size = bytes.length / MEGABYTE;
  return [name, size, size / reading.seconds, reading.seconds / split.seconds, held / bytes.length];
}

async function readingSpeed(): Promise<Table> {
  const rows = [];
  await readSmps(scenarioFiles(100));
  for (const rowCount of [2500, 10_000, 40_000]) {
    const bytes = Buffer.from(writeMps(sparseModel(rowCount), { layout: "fixed" }));
    rows.push(await measure("MPS", bytes, () => readMps(bytes)));
  }
  for (const count of [600, 2400, 9600]) {
    const files = scenarioFiles(count);
    rows.push(await measure("SMPS", files.stoch, () => readSmps(files)));
  }
  return {
    method:
      "Generated files, from bytes in memory to a model. The baseline only decodes the same bytes and " +
      "splits their lines into fields. Memory is what the result holds, in bytes for each byte read.",
    columns: ["Format", "MB", "MB a second", "Time over the baseline's", "Memory"],
    rows,
  };
}

async function netlib(folder: string): Promise<Table> {
  const names = readdirSync(folder).filter((name) => /\.mps(\.gz)?$/.test(name));
  const files = await Promise.all(names.map((name) => readMps(readFileSync(join(folder, name)))));
  const reference = await createSolver("highs");
  const expected = files.map(({ model }) => solveOnce(reference, model));
  const rows = [];
  for (const name of ["highs", "simplex"] as const) {
    const solver = await createSolver(name);
    const { value, seconds } = await timed(() =>
      files.map(({ model }) => solveOnce(solver, model)),
    );
    const agreeing = value.filter((found, k) => {
      const right = expected[k];
      if (found.status !== "optimal" || right.status !== "optimal")
        return found.status === right.status;
      return Math.abs(found.objective - right.objective) <= 1e-7 * (1 + Math.abs(right.objective));
    });
    rows.push([name, files.length, agreeing.length, solver.statistics.handedToHighs, seconds]);
  }
  return {
    method:
      "Each Netlib file once, from cold. Answers agree if their status is HiGHS's, and their objective within 1e-7.",
    columns: ["Solver", "Files", "Agreeing", "Handed to HiGHS", "Seconds in all"],
    rows,
  };
}

export default {
  title: "File formats",
  async run({ data }) {
    const folder = data && join(data, "netlib");
    return [await readingSpeed(), ...(folder && existsSync(folder) ? [await netlib(folder)] : [])];
  },
} satisfies Benchmark;
