import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { formulate, generatePractical, readDrayage } from "@haulwise/drayage";
import type { Program } from "@haulwise/multistage";
import { solveSddp, type SddpOptions, type StoppingRule } from "@haulwise/sddp";
import { haulwise, medians, percentOrNone, timed } from "./harness/benchmark.js";
import type { Benchmark, Context, Table } from "./harness/benchmark.js";
import { rowsWith, shown, span, type Summary } from "./harness/summary.js";

const VOLATILE = "benchmarks/cases/six-by-six-volatile.json";
const REPEATS = 3;
const TRAINING_ONLY: SddpOptions = { gap: 0, simulations: 0 };

/** Wu, Shan, Adulyasak and Cordeau's best gap on each instance, and the seconds that it took them. */
const PUBLISHED: [file: string, gap: number, seconds: number][] = [
  ["Dev30/3P10S/LR1_DR08-C01", 0.00334, 4738],
  ["Dev50/3P20S/LR1_DR08-C02", 0.0077, 4761],
  ["Dev10/3P50S/LR1_DR08-C04", 0.00346, 4753],
  ["Dev50/6P10S/LR1_DR08-C01", 0.01612, 9497],
  ["Dev10/6P20S/LR1_DR08-C02", 0.00705, 9518],
  ["Dev30/6P50S/LR1_DR08-C04", 0.01741, 9578],
  ["Dev10/9P10S/LR1_DR08-C01", 0.00886, 14114],
  ["Dev30/9P20S/LR1_DR08-C02", 0.01193, 14213],
  ["Dev50/9P50S/LR1_DR08-C04", 0.01925, 16177],
  ["Dev30/12P10S/LR1_DR08-C01", 0.01807, 19330],
  ["Dev50/12P20S/LR1_DR08-C02", 0.02474, 19424],
  ["Dev10/12P50S/LR1_DR08-C04", 0.00995, 19794],
];

async function gapAgainstTime(context: Context): Promise<Table> {
  const rows = [];
  for (const gap of [0.02, 0.01, 0.005, 0.002]) {
    const file = join(context.root, VOLATILE);
    const { value, seconds, megabytes } = await haulwise(context, "solve", file, "--gap", `${gap}`);
    rows.push([percentOrNone(gap), percentOrNone(value.gap), seconds, megabytes]);
  }
  return {
    method: `\`haulwise solve ${VOLATILE} --gap …\`: 6 × 6 hubs, 40 sources, 12 periods and 20 outcomes each. Start-up and the evaluation of the policy are included.`,
    columns: ["Gap asked", "Gap proven", "Seconds", "Peak MB"],
    rows,
  };
}

async function threads(program: Program): Promise<Table> {
  const { policy } = await solveSddp(program, { ...TRAINING_ONLY, iterations: 20 });
  const jobs: [string, SddpOptions][] = [
    ["Training, 300 iterations", { ...TRAINING_ONLY, iterations: 300 }],
    ["Evaluation, 1,000 paths", { resume: policy ?? undefined, iterations: 0, simulations: 1000 }],
  ];
  const rows = [];
  for (const [name, options] of jobs) {
    const on = (workers: number) => async (): Promise<number> =>
      (await timed(() => solveSddp(program, { ...options, workers }))).seconds;
    const [one, two] = await medians(REPEATS, [on(1), on(2)]);
    rows.push([name, one, two, one / two]);
  }
  return {
    method: `The same instance on one thread and on two, the second's start included. The median of ${REPEATS}.`,
    columns: ["Work", "One, s", "Two, s", "Times as fast"],
    rows,
  };
}

const COLD_ITERATIONS = 200;

function scaleRates({ nodes }: Program, factor: number): void {
  for (const { model } of new Set(nodes.map(({ subproblem }) => subproblem))) {
    model.columns.forEach((column, j) => (column.cost *= j % 3 === 0 ? factor : 1));
  }
}

const CHANGES: Record<string, (program: Program) => void> = {
  "Opening stocks 40% lower": ({ states }) => states.forEach((state) => (state.initial *= 0.6)),
  "A third of the rates 10% higher": (program) => scaleRates(program, 1.1),
  "A third of the rates 10% lower": (program) => scaleRates(program, 0.9),
  "Every outcome 5% higher": ({ nodes }) => {
    for (const outcome of new Set(nodes.flatMap(({ outcomes }) => outcomes)))
      outcome.values = outcome.values.map((value) => 1.05 * value);
  },
};

async function warmStarts(program: Program): Promise<Table> {
  const options = { ...TRAINING_ONLY, iterations: COLD_ITERATIONS, workers: 1 };
  const from = { program, policy: (await solveSddp(program, options)).policy! };
  const rows = [];
  for (const [name, change] of Object.entries(CHANGES)) {
    const changed = structuredClone(program);
    change(changed);
    const cold = await timed(() => solveSddp(changed, options));
    const caughtUp: StoppingRule = ({ bound }) =>
      (bound ?? -Infinity) >= cold.value.bound! ? "stalled" : null;
    const warm = await timed(() => solveSddp(changed, { ...options, from, stopping: [caughtUp] }));
    const solves = warm.value.statistics.solves / cold.value.statistics.solves;
    rows.push([name, cold.seconds, warm.seconds, warm.seconds / cold.seconds, solves]);
  }
  return {
    method: `The same instance, changed after ${COLD_ITERATIONS} iterations. Training on one thread, until a start \`from\` that run has the bound of ${COLD_ITERATIONS} cold iterations.`,
    columns: ["Change", "Cold, s", "Warm, s", "Share of the time", "Share of the solves"],
    rows,
  };
}

async function growth(): Promise<Table> {
  const base = { periods: 5, outcomes: 10, carriers: 10 };
  const millisecondsAnIteration = async (parameters: typeof base): Promise<number> => {
    const { program } = formulate(readDrayage(generatePractical(parameters)));
    const { history } = await solveSddp(program, { ...TRAINING_ONLY, iterations: 30, workers: 1 });
    const [from, to] = [history[9], history[history.length - 1]];
    return (1000 * (to.seconds - from.seconds)) / (to.iteration - from.iteration);
  };
  const sizes = ["periods", "outcomes", "carriers"] as const;
  const cases = [base, ...sizes.map((size) => ({ ...base, [size]: 10 * base[size] }))];
  const [small, ...large] = await medians(
    REPEATS,
    cases.map((parameters) => () => millisecondsAnIteration(parameters)),
  );
  const rows = sizes.map((size, k) => [
    `${size}, ${base[size]} to ${10 * base[size]}`,
    small,
    large[k],
    large[k] / small,
  ]);
  return {
    method: `Generated drayage with 6 × 6 hubs, with one size made ten times as large. Milliseconds for each of iterations 11 to 30, on one thread. The median of ${REPEATS}.`,
    columns: ["Size", "Before", "After", "Ratio"],
    rows,
  };
}

async function published(context: Context): Promise<Table> {
  const rows = [];
  for (const [name, theirGap, theirSeconds] of PUBLISHED) {
    const file = join(context.data ?? "", "procurement", `${name}.txt`);
    if (!context.data || !existsSync(file)) continue;
    const flags = ["--gap", `${theirGap}`, "--time-limit", "200"];
    const { value, seconds, megabytes } = await haulwise(context, "solve", file, ...flags);
    rows.push([
      name,
      percentOrNone(theirGap),
      theirSeconds,
      percentOrNone(value.gap),
      seconds,
      megabytes,
    ]);
  }
  return {
    method:
      "The published procurement instances, each solved to the best gap that its authors reached. Their seconds are the published ones of a fixed budget on one thread, with CPLEX on another machine. They are not a time to reach that gap, so the two columns of seconds make no speed ratio. `6P20S` is 6 stages of 20 outcomes.",
    columns: ["Instance", "Their gap", "Their seconds", "Our gap", "Our seconds", "Peak MB"],
    rows,
  };
}

function summarize(tables: Table[]): Summary {
  const theirs = rowsWith(tables, "Their seconds");
  const tightest = rowsWith(tables, "Gap asked").at(-1)!;
  const drayage = {
    work: "Plan drayage: 12 hubs, 40 sources, 12 volatile periods",
    result: `${shown(tightest.Seconds)} s, to a gap of ${tightest["Gap proven"]}`,
  };
  const method = "The whole command, with the pricing of its policy. The drayage is synthetic.";
  if (theirs.length === 0) return { headlines: [drayage], method };
  const seconds = span(theirs, "Our seconds");
  const sizes = theirs.map((row) => {
    const [, stages, outcomes] = /(\d+)P(\d+)S/.exec(`${row.Instance}`)!.map(Number);
    return { outcomes, x: stages, y: Number(row["Our seconds"]) };
  });
  return {
    finding: `Each of ${theirs.length} published procurement instances reaches its authors' best gap in ${seconds} seconds.`,
    headlines: [
      {
        work: `Reach the best published gaps on ${theirs.length} procurement instances`,
        result: `${seconds} s, in ${span(theirs, "Peak MB")} MB`,
        baseline: `Their authors' fixed budgets of ${span(theirs, "Their seconds")} s`,
      },
      drayage,
    ],
    method: `${method} The authors' seconds are a budget on one thread, with CPLEX on their own machine. They are not a time to reach the gap, and make no speed ratio.`,
    charts: {
      published: {
        kind: "lines",
        title: "Time to the best published gap, on the procurement instances",
        note: "Each point is one instance. Their volatility and their gaps differ too.",
        x: { label: "Stages" },
        y: { label: "Time", unit: "s" },
        series: [...new Set(sizes.map(({ outcomes }) => outcomes))].map((count) => ({
          name: `${count} outcomes a stage`,
          points: sizes.filter(({ outcomes }) => outcomes === count).map(({ x, y }) => ({ x, y })),
        })),
      },
    },
  };
}

export default {
  title: "SDDP",
  summarize,
  async run(context) {
    const file = JSON.parse(readFileSync(join(context.root, VOLATILE), "utf8"));
    const { program } = formulate(readDrayage(file));
    return [
      await published(context),
      await gapAgainstTime(context),
      await threads(program),
      await warmStarts(program),
      await growth(),
    ];
  },
} satisfies Benchmark;
