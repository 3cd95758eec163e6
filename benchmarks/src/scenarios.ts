import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fit } from "@haulwise/planner";
import {
  type CopulaMethod,
  createCopula,
  createProcess,
  createStream,
  fitUncertainty,
  type Observed,
} from "@haulwise/scenarios";
import { percentOrNone, timed, type Benchmark, type Table } from "./harness/benchmark.js";

const SERIES = 12;

async function countsASecond(method: CopulaMethod, draws: number): Promise<number> {
  const laws = Array.from({ length: SERIES }, () => ({ kind: "poisson", mean: 2000 }) as const);
  const { seconds } = await timed(() => {
    const [copula, stream] = [createCopula({ laws, correlation: 0.5, method }), createStream(1)];
    for (let draw = 0; draw < draws; draw++) copula.draw(stream);
  });
  return (SERIES * draws) / seconds;
}

function history(periods: number): Observed[] {
  const season = Array.from({ length: 12 }, (_, month) => 240 * Math.sin((month * Math.PI) / 6));
  const law = {
    kind: "intensity",
    family: "negative-binomial",
    dispersion: 0.01,
    intercept: 600,
    pastIntensity: 0.3,
    pastValue: 0.4,
    season,
  } as const;
  const series = Array.from({ length: SERIES }, (_, i) => ({ name: `flow ${i + 1}`, law }));
  const path = createProcess(
    { kind: "laws", series, copula: "gaussian", correlation: 0.4 },
    { periods },
  ).draw(createStream(1));
  return series.map(({ name }, i) => ({ name, values: path.map((values) => values[i]) }));
}

async function drawing(): Promise<Table> {
  const [waiting, quantiles] = [
    await countsASecond("waiting-time", 400),
    await countsASecond("calibrated", 1_000_000),
  ];
  return {
    method: `${SERIES} Poisson counts of mean 2,000 with correlation 0.5, on one thread, calibration included.`,
    columns: ["Method", "Counts a second", "Times as fast"],
    rows: [
      ["Waiting times", waiting, 1],
      ["Calibrated quantiles", quantiles, quantiles / waiting],
    ],
  };
}

async function fitting(): Promise<Table> {
  const rows: [number, number, number][] = [];
  for (const periods of [200, 2000]) {
    const observed = history(periods);
    const { seconds } = await timed(() => fitUncertainty(observed, { seasonLength: 12 }));
    rows.push([periods, seconds, seconds / (rows[0]?.[1] ?? seconds)]);
  }
  return {
    method: `Fitting ${SERIES} seasonal, autoregressive series, with the choice of model, the held-out test and the copula.`,
    columns: ["Periods", "Seconds", "Times the first"],
    rows,
  };
}

async function ports(folder: string): Promise<Table> {
  const rows = [];
  for (const name of readdirSync(folder).sort()) {
    const { series } = await fit({ name, bytes: readFileSync(join(folder, name)) });
    const [{ periods, diagnostics }] = series.toSorted((a, b) => b.total - a.total);
    if (!diagnostics?.holdout) continue;
    const { model, seasonalNaive: naive } = diagnostics.holdout;
    const ratios = [
      model.meanAbsoluteError / naive.meanAbsoluteError,
      model.meanAbsoluteErrorAtOnce / naive.meanAbsoluteErrorAtOnce,
    ];
    rows.push([
      name.replace(/\.\w+$/, "").replaceAll("_", " "),
      periods,
      ...ratios,
      percentOrNone(model.coverage95),
      percentOrNone(naive.coverage95),
    ]);
  }
  return {
    method:
      "The largest series of each file of Hong Kong's and Vancouver's port statistics, on its last fifth, held out. " +
      "Mean absolute errors are ratios to those of the seasonal-naive forecast, so below 1 is better.",
    columns: [
      "History",
      "Months",
      "Error, a month ahead",
      "Error, all at once",
      "In the 95% interval",
      "Naive in its own",
    ],
    rows,
  };
}

export default {
  title: "Scenarios",
  async run({ data }) {
    return [await drawing(), await fitting(), ...(data ? [await ports(join(data, "flows"))] : [])];
  },
} satisfies Benchmark;
