import { readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { FitResult } from "@haulwise/planner";
import { createStream } from "@haulwise/scenarios";
import { type Cell, writeCsv, writeXlsx } from "@haulwise/tables";
import { haulwise, inFolder, timed, type Benchmark } from "./harness/benchmark.js";
import { rowsWith, shown, type Summary, type Table } from "./harness/summary.js";

const DEPOTS = 20;
const DAYS = 1456;
const DAY = 86_400_000;
const LOG = ["--date", "Delivered", "--by", "Depot", "--column", "Pallets", "--period", "week"];

function shipments(count: number, asText: boolean): Cell[][] {
  const stream = createStream(1, "log");
  const below = (most: number): number => Math.floor(most * stream.next());
  const rows = Array.from({ length: count }, (_, i): Cell[] => {
    const time = new Date(Date.UTC(2021, 0, 4) + 1000 * below((DAYS * DAY) / 1000));
    const [depot, carrier] = [`Depot ${below(DEPOTS)}`, `Carrier ${below(50)}`];
    const mode = ["Road", "Rail", "Barge"][below(3)];
    return [
      `S${i}`,
      asText ? time.toJSON() : time,
      depot,
      carrier,
      mode,
      1 + below(33),
      below(2e5) / 100,
    ];
  });
  return [["Shipment", "Delivered", "Depot", "Carrier", "Mode", "Pallets", "Cost"], ...rows];
}

function summarize(tables: Table[]): Summary {
  const [csv] = rowsWith(tables, "Times the baseline");
  return {
    headlines: [
      {
        work: `Fit a log of ${shown(csv.Rows)} shipments`,
        result: `${shown(csv.Seconds)} s, in ${shown(csv["Peak memory, MB"])} MB`,
        baseline: `${shown(csv["Times the baseline"])} times as long as only splitting the file`,
      },
    ],
    method: "The whole command, on a synthetic, unsorted CSV file.",
  };
}

export default {
  title: "Shipment logs",
  summarize,
  async run(context) {
    const rows: Table["rows"] = [];
    await inFolder(async (folder) => {
      for (const [name, count] of [
        ["log.csv", 1_000_000],
        ["log.xlsx", 500_000],
      ] as const) {
        const file = join(folder, name);
        const isCsv = name.endsWith("csv");
        const log = shipments(count, isCsv);
        writeFileSync(file, isCsv ? writeCsv(log) : await writeXlsx([{ name: "Log", rows: log }]));
        const { value, seconds, megabytes } = await haulwise<FitResult>(
          context,
          "fit",
          file,
          ...LOG,
        );
        const pallets = log.slice(1).reduce((sum, row) => sum + Number(row[5]), 0);
        if (value.series.reduce((sum, { total }) => sum + total, 0) !== pallets)
          throw new Error(`The series of ${name} do not add up to its pallets.`);
        const split = isCsv
          ? await timed(() =>
              readFileSync(file, "utf8")
                .split("\n")
                .map((line) => line.split(",")),
            )
          : null;
        const size = statSync(file).size / 2 ** 20;
        rows.push([name, count, size, seconds, split ? seconds / split.seconds : "", megabytes]);
      }
    });
    return [
      {
        method: `\`haulwise fit\` on a synthetic, unsorted log of 7 columns, added up by week for ${DEPOTS} depots over four years, from the start of the process to its end. The baseline only splits the CSV file at its line ends and commas.`,
        columns: ["File", "Rows", "Size, MB", "Seconds", "Times the baseline", "Peak memory, MB"],
        rows,
      },
    ];
  },
} satisfies Benchmark;
