import { solveBenders } from "@haulwise/benders";
import { solveExtensive, type Program } from "@haulwise/multistage";
import { formulate, generateProcurement, readProcurement } from "@haulwise/procurement";
import { twoStageProgram } from "@haulwise/procurement";
import { peakMegabytes, percentOrNone, timed, type Benchmark } from "./harness/benchmark.js";
import { rowsWith, shown, type Summary, type Table } from "./harness/summary.js";

const GAP = 1e-3;
/** HiGHS is stopped once it has taken this many times as long as Benders. */
const CAP = 12;

function program(scenarios: number): Program {
  const file = generateProcurement({ customers: 3, stages: 3, outcomes: 50 });
  return twoStageProgram(formulate(readProcurement(file)), scenarios);
}

function summarize(tables: Table[]): Summary {
  const { Scenarios, Seconds, Gap } = rowsWith(tables, "Passes")[1];
  const [{ "Benders is sooner by": ratio }] = rowsWith(tables, "Benders is sooner by");
  return {
    headlines: [
      {
        work: `Solve two stages with ${Scenarios} scenarios`,
        result: `${shown(Seconds)} s, to a gap of ${Gap}`,
        baseline: `Sooner than the extensive form by ${ratio}`,
      },
    ],
    method:
      "One generated instance, on one thread. The extensive form goes to HiGHS in WebAssembly, which is slower than native HiGHS.",
  };
}

export default {
  title: "Benders",
  summarize,
  async run() {
    await solveBenders(program(20), { gap: GAP, workers: 1 });
    const runs = [];
    for (const scenarios of [100, 1000, 10_000]) {
      const problem = program(scenarios);
      const run = await timed(() => solveBenders(problem, { gap: GAP, workers: 1 }));
      runs.push({ ...run, scenarios, megabytes: peakMegabytes() });
    }
    const benders = runs[1];
    const timeLimit = CAP * benders.seconds;
    const highs = await timed(() =>
      solveExtensive(program(benders.scenarios), { gap: GAP, solver: "highs", timeLimit }),
    );
    const ratio = highs.seconds / benders.seconds;
    const finished = highs.value.status !== "time-limit";
    return [
      {
        method:
          "The two-stage procurement model of a generated network (3 customers, 27 bids, 18 periods), " +
          "solved to a gap of 0.1% on one thread. Memory is the process's peak so far.",
        columns: ["Scenarios", "Seconds", "Milliseconds a scenario", "Passes", "Gap", "MB"],
        rows: runs.map(({ scenarios, seconds, value, megabytes }) => [
          scenarios.toLocaleString("en-US"),
          seconds,
          (1000 * seconds) / scenarios,
          value.iterations,
          percentOrNone(value.gap),
          megabytes,
        ]),
      },
      {
        method: `One generated instance only: HiGHS in WebAssembly, which is slower than native HiGHS, on the extensive form of the same 1,000 scenarios, stopped at ${CAP} times Benders' time.`,
        columns: ["Seconds", "Gap", "Benders is sooner by"],
        rows: [
          [
            highs.seconds,
            percentOrNone(highs.value.gap),
            `${finished ? "" : "more than "}${ratio.toFixed(1)} times`,
          ],
        ],
      },
    ];
  },
} satisfies Benchmark;
