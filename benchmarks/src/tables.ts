import { exampleOf, readProblem, writeWorkbook } from "@haulwise/planner";
import {
  type Column,
  readHistory,
  readSheets,
  readTable,
  writeCsv,
  writeXlsx,
} from "@haulwise/tables";
import { timed, type Benchmark } from "./harness/benchmark.js";

const SITES = 100;
const COLUMNS: Column[] = [
  { heading: "Date", type: "text" },
  { heading: "Site", type: "text" },
  { heading: "TEU", type: "number" },
  { heading: "Rate", type: "number" },
];

function flows(count: number): (string | number)[][] {
  const day = (row: number): string =>
    new Date(Date.UTC(1990, 0, 1 + Math.floor(row / SITES))).toJSON().slice(0, 10);
  const rows = Array.from({ length: count }, (_, row) => [
    day(row),
    `Site ${row % SITES}`,
    (row * 37) % 900,
    200 + (row % 89) / 4,
  ]);
  return [COLUMNS.map(({ heading }) => heading), ...rows];
}

/** A fleet with this many requests, no two periods alike. */
async function fleet(count: number): Promise<object> {
  const customers = Array.from({ length: SITES }, (_, i) => ({ id: `Customer ${i}` }));
  const periods = Array.from({ length: count / SITES / 10 }, (_, period) => ({
    scenarios: Array.from({ length: 10 }, (_, scenario) => ({
      probability: 0.1,
      requests: customers.map(({ id }, i) => ({
        customer: id,
        trips: (period + scenario + i) % 5,
        duration: 4 + (i % 9),
      })),
    })),
  }));
  return { ...((await exampleOf("fleet")) as object), customers, periods };
}

const csv = (count: number): Uint8Array => new TextEncoder().encode(writeCsv(flows(count)));
const sheets = (bytes: Uint8Array): ReturnType<typeof readSheets> =>
  readSheets({ name: "table", bytes });
const table = async (bytes: Uint8Array): Promise<unknown> =>
  readTable((await sheets(bytes))[0], COLUMNS);

const CASES: [
  string,
  number,
  (count: number) => Uint8Array | Promise<Uint8Array>,
  (bytes: Uint8Array) => Promise<unknown>,
][] = [
  ["A CSV table of 4 columns", 100_000, csv, table],
  [
    "The same as a history of 200 series",
    100_000,
    csv,
    async (bytes) => readHistory(await sheets(bytes)),
  ],
  [
    "The same table as xlsx",
    10_000,
    (count) => writeXlsx([{ name: "Flows", rows: flows(count) }]),
    table,
  ],
  [
    "A fleet's workbook, to a checked instance",
    10_000,
    async (count) => writeWorkbook(await fleet(count)),
    (bytes) => readProblem({ name: "fleet.xlsx", bytes }),
  ],
];

export default {
  title: "Reading tables",
  async run() {
    const rows = [];
    for (const [name, count, write, read] of CASES) {
      const times = [];
      for (const size of [1000, count, 10 * count]) {
        const bytes = await write(size);
        times.push((await timed(() => read(bytes))).seconds);
      }
      const [, few, many] = times;
      rows.push([name, count, few, many, many / few]);
    }
    return [
      {
        method: "From bytes in memory, after one small warm-up.",
        columns: ["File", "Rows", "Seconds", "Seconds for ten times the rows", "Ratio"],
        rows,
      },
    ];
  },
} satisfies Benchmark;
