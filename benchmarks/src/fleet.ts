import { writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Result } from "@haulwise/core";
import { generateFleet, generateRoutedFleet } from "@haulwise/fleet";
import {
  haulwise,
  inFolder,
  percentOrNone,
  type Benchmark,
  type Context,
} from "./harness/benchmark.js";
import { firstRelease } from "./harness/first-release.js";
import { rowsWith, shown, type Summary, type Table } from "./harness/summary.js";

const YEAR = "benchmarks/cases/year.json.gz";
const TEN_PERIODS = "packages/fleet/test/fixtures/ten-periods.json";

const RUNS: [subproblems: number, file: string, options: string][] = [
  [100, TEN_PERIODS, "--method compact --time-limit 10"],
  [100, TEN_PERIODS, "--method column-generation"],
  [2600, YEAR, "--method first-fit"],
  [2600, YEAR, "--workers 1 --prove-all"],
  [2600, YEAR, "--workers 1"],
];

const LARGER: [name: string, make: () => unknown][] = [
  [
    "500 scenarios, 12 customers",
    () => generateFleet({ periods: 52, scenarios: 500, customers: 12 }),
  ],
  [
    "100 scenarios, routes to 8 customers",
    () => generateRoutedFleet({ periods: 52, scenarios: 100, customers: 8 }),
  ],
];

async function secondThread(context: Context): Promise<Table> {
  const rows: Table["rows"] = [];
  await inFolder(async (folder) => {
    const files = LARGER.map(([name, make], k) => {
      const file = join(folder, `${k}.json`);
      writeFileSync(file, JSON.stringify(make()));
      return [name, file];
    });
    for (const [name, file] of [
      ["50 scenarios, 16 customers", join(context.root, YEAR)],
      ...files,
    ]) {
      const solve = (on: Context, workers: string): ReturnType<typeof haulwise<Result>> =>
        haulwise(on, "solve", file, "--workers", workers);
      const [one, two] = [await solve(context, "1"), await solve(context, "2")];
      const first = await solve(firstRelease(context), "2");
      if (JSON.stringify(one.value.plan) !== JSON.stringify(two.value.plan))
        throw new Error(`Two threads changed the plan for ${name}.`);
      const ratios = [one, first].map(({ seconds }) => seconds / two.seconds);
      rows.push([name, one.seconds, two.seconds, ...ratios, two.megabytes]);
    }
  });
  return {
    method:
      "The whole command on synthetic years of 52 periods, with the same plan from one thread and from two. " +
      "On two cores a run of under 3 s starts no worker. The first release has two threads too.",
    columns: [
      ...["Year", "One thread, seconds", "Two, seconds"],
      ...["Times as fast as one", "As the first release", "Peak MB"],
    ],
    rows,
  };
}

function summarize(tables: Table[]): Summary {
  const rows = rowsWith(tables, "Subproblems");
  const [ours, firstFit] = ["`--workers 1`", "`--method first-fit`"].map((options) =>
    rows.find(({ Options }) => Options === options)!,
  );
  const saving = 1 - Number(ours.Cost) / Number(firstFit.Cost);
  return {
    headlines: [
      {
        work: "Size a fleet for 52 periods of 50 scenarios",
        result: `${shown(ours.Seconds)} s, to a gap of ${ours.Gap}`,
        baseline: `${percentOrNone(saving)} cheaper than first fit`,
      },
    ],
    method: "The whole command on one thread, on a synthetic year with 16 customers.",
  };
}

export default {
  title: "Fleet sizing",
  summarize,
  async run(context) {
    const rows = [];
    for (const [subproblems, file, options] of RUNS) {
      const { value, seconds, megabytes } = await haulwise(
        context,
        "solve",
        join(context.root, file),
        ...options.split(" "),
      );
      rows.push([
        `${subproblems}`,
        `\`${options}\``,
        value.objective?.toFixed(2) ?? "none",
        percentOrNone(value.gap),
        seconds,
        megabytes,
      ]);
    }
    return [
      {
        method:
          "The whole command, on 10 periods of 10 scenarios with 4 customers, and on 52 periods of 50 scenarios " +
          "with 16. Wagenaar, Fragkos and Faro report a mean of 1,728 s for the class in which that size is the " +
          "largest, on their own instances and machine. Ours are different instances, from our generator, so the times make no speed ratio.",
        columns: ["Subproblems", "Options", "Cost", "Gap", "Seconds", "Peak MB"],
        rows,
      },
      await secondThread(context),
    ];
  },
} satisfies Benchmark;
