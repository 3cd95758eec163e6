import { join } from "node:path";
import { haulwise, percentOrNone, type Benchmark } from "./harness/benchmark.js";
import { rowsWith, shown, type Summary, type Table } from "./harness/summary.js";

const YEAR = "benchmarks/cases/year.json.gz";
const TEN_PERIODS = "packages/fleet/test/fixtures/ten-periods.json";

const RUNS: [subproblems: number, file: string, options: string][] = [
  [100, TEN_PERIODS, "--method compact --time-limit 10"],
  [100, TEN_PERIODS, "--method column-generation"],
  [2600, YEAR, "--method first-fit"],
  [2600, YEAR, "--workers 1 --prove-all"],
  [2600, YEAR, "--workers 1"],
  [2600, YEAR, "--workers 2"],
];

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
    ];
  },
} satisfies Benchmark;
