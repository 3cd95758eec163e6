import { readFileSync } from "node:fs";
import { join } from "node:path";
import { amount, percent } from "@haulwise/figures";
import { readProblem, solve, type SolveResult } from "@haulwise/planner";
import { haulwise, percentOrNone, timed, type Benchmark } from "./harness/benchmark.js";
import { rowsWith, shown, type Summary, type Table } from "./harness/summary.js";

interface TenderResult extends SolveResult {
  plan: { alternatives?: { method: string; objective: number; promised?: number }[] } | null;
}

const RUNS: [lanes: number, options: string][] = [
  [30, "--method extensive --gap 0.0001"],
  [30, "--gap 0.0001"],
  [150, "--gap 0.01"],
  [150, "--gap 0.001"],
  [1000, "--gap 0.02 --time-limit 300"],
  [1000, "--gap 0.004 --time-limit 300"],
];

/** From the file's bytes to the first award that keeps the rules. */
async function firstAwardSeconds(name: string): Promise<number> {
  const stop = new AbortController();
  let seconds = NaN;
  const read = await timed(() => readProblem({ name, bytes: readFileSync(name) }));
  await solve(read.value, {
    timeLimit: 300,
    signal: stop.signal,
    onProgress(progress) {
      if (progress.objective === undefined || stop.signal.aborted) return;
      seconds = read.seconds + progress.seconds;
      stop.abort();
    },
  });
  return seconds;
}

function summarize(tables: Table[]): Summary {
  const runs = rowsWith(tables, "First award, s");
  const [middle, large] = ["150", "1,000"].map((lanes) => runs.find((run) => run.Lanes === lanes)!);
  const savings = rowsWith(tables, "Saving");
  return {
    finding: `A synthetic tender of 1,000 lanes and 8,300 bids is awarded in ${shown(large.Seconds)} seconds, within a proven ${large.Gap} of the best award.`,
    headlines: [middle, large].map(({ Lanes, Seconds, Gap }) => ({
      work: `Award a tender of ${Lanes} lanes`,
      result: `${shown(Seconds)} s, to a gap of ${Gap}`,
      baseline: `${savings.find((row) => row.Lanes === Lanes)!.Saving} cheaper than the best simple award`,
    })),
    method:
      "The whole command, on synthetic tenders with 104 outcomes. The savings follow from how the data was made, and say nothing of a real tender's.",
  };
}

export default {
  title: "The tender",
  summarize,
  async run(context) {
    const speeds = [];
    const savings = new Map<number, (string | number)[]>();
    for (const [lanes, options] of RUNS) {
      const file = join(context.root, `benchmarks/cases/tender-${lanes}-lanes.json.gz`);
      const { value, seconds, megabytes } = await haulwise<TenderResult>(
        context,
        "solve",
        file,
        ...options.split(" "),
      );
      const { objective, gap, plan } = value;
      const first = options.includes("extensive") ? "" : await firstAwardSeconds(file);
      speeds.push([
        amount(lanes),
        `\`${options}\``,
        objective === null ? "none" : amount(objective),
        percentOrNone(gap),
        first,
        seconds,
        megabytes,
      ]);
      const [forecast, scorecard] = ["forecast", "scorecard"].map((name) =>
        plan?.alternatives?.find(({ method }) => method === name),
      );
      if (objective === null || !forecast || !scorecard) continue;
      const costs = [forecast.promised!, forecast.objective, scorecard.objective, objective];
      savings.set(lanes, [
        amount(lanes),
        ...costs.map(amount),
        percent(1 - objective / Math.min(forecast.objective, scorecard.objective)),
      ]);
    }
    return [
      {
        method:
          "The whole command, simple awards and rounding included, on synthetic tenders: 30 lanes with 159 bids and 26 outcomes, " +
          "150 with 945 and 104, and 1,000 with 8,300 and 104. The first award is timed in a run of its own.",
        columns: ["Lanes", "Options", "Cost", "Gap", "First award, s", "Seconds", "Peak MB"],
        rows: speeds,
      },
      {
        method:
          "The same synthetic tenders, each award priced exactly on all outcomes. The saving is over the cheaper of the two simple awards. " +
          "It follows from how the data was made, and says nothing of a real tender's.",
        columns: [
          "Lanes",
          "Forecast's award, on paper",
          "Its real cost",
          "Scorecard's award",
          "This award",
          "Saving",
        ],
        rows: [...savings.values()],
      },
    ];
  },
} satisfies Benchmark;
