import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Result } from "@haulwise/core";
import { percent, type Figure } from "@haulwise/figures";
import { readProblem, solve as solveProblem } from "@haulwise/planner";
import { haulwise, inFolder, percentOrNone } from "./harness/benchmark.js";
import type { Benchmark, Context, Table } from "./harness/benchmark.js";
import { firstRelease } from "./harness/first-release.js";
import { GROWTH, procurementUnderLaws, readNetwork } from "./harness/networks.js";
import { rowsWith, shown, type Summary } from "./harness/summary.js";

type Measured = { value: Result; seconds: number; megabytes: number };

/** Today's command, and the first release's. */
type Releases = [now: Context, first: Context];

const NETWORKS: [name: string, file: string, gap: number][] = [
  ["drayage, 45 sites", "5-by-40", 0.01],
  ["drayage, 162 sites", "12-by-150", 0.02],
  ["procurement, 300 bids", "3-by-20", 0.01],
  ["procurement, 900 bids", "5-by-60", 0.02],
];
const FACTORS = [1, 3, 10];
const TRAINING = "--gap 0 --simulations 0";
const GROWTH_ITERATIONS = 2;

function solve(release: Context, instance: object, flags: string): Promise<Measured> {
  return inFolder((folder) => {
    const file = join(folder, "instance.json");
    writeFileSync(file, JSON.stringify(instance));
    return haulwise(release, "solve", file, ...flags.split(" "));
  });
}

async function solveBoth(releases: Releases, instance: object, flags: string): Promise<Measured[]> {
  return [await solve(releases[0], instance, flags), await solve(releases[1], instance, flags)];
}

async function inAMinute(releases: Releases): Promise<Table> {
  const [{ root }] = releases;
  const cases: [string, object, number][] = [
    ...NETWORKS.map(([name, file, gap]): [string, object, number] => [
      name,
      readNetwork(root, file),
      gap,
    ]),
    ["procurement under laws, 150 lanes", procurementUnderLaws(), 0.02],
  ];
  const rows = [];
  for (const [name, instance, gap] of cases) {
    const [now, first] = await solveBoth(releases, instance, `--gap ${gap} --time-limit 60`);
    const [own, before] = [now.value.gap, first.value.gap];
    rows.push([
      name,
      percent(gap),
      percentOrNone(own),
      percentOrNone(before),
      own && before ? own / before : "none",
      now.seconds,
      now.megabytes,
      now.megabytes / first.megabytes,
    ]);
  }
  return {
    method:
      "`haulwise solve … --gap … --time-limit 60` on the synthetic networks in `benchmarks/cases`. Drayage has 26 periods, and procurement 13 stages of 4, with 20 outcomes each. Under laws the bound is `sampled`.",
    columns: [
      "Network",
      "Gap asked",
      "Gap",
      "First release's",
      "Gap ÷ its",
      "Seconds",
      "Peak MB",
      "MB ÷ its",
    ],
    rows,
  };
}

async function inFiveSeconds(releases: Releases): Promise<Table> {
  const [today] = releases;
  const rows = [];
  for (const [name, file] of NETWORKS) {
    const network = readNetwork(today.root, file);
    const problem = await readProblem({
      name: `${file}.json`,
      bytes: Buffer.from(JSON.stringify(network)),
    });
    const costs = [];
    for (const release of releases) {
      const resume = await inFolder(async (folder) => {
        await solve(release, network, `${TRAINING} --time-limit 5 --out ${folder}`);
        return JSON.parse(readFileSync(join(folder, "policy.json"), "utf8"));
      });
      // A run makes one iteration at least, so the policy must seem to have had it.
      resume.policy.iterations ||= 1;
      const evaluating = { resume, iterations: 1, simulations: 30, skipRival: true };
      costs.push((await solveProblem(problem, evaluating)).result.objective);
    }
    const [own, before] = costs;
    rows.push([
      name,
      own ?? "none",
      before ?? "none",
      own && before ? percent(own / before - 1) : "none",
    ]);
  }
  return {
    method:
      "The policy that each release saves after 5 seconds, start-up included. Both are then priced on the same 30 paths.",
    columns: ["Network", "Cost after 5 s", "First release's", "Difference"],
    rows,
  };
}

async function secondCore(releases: Releases): Promise<Table> {
  const network = readNetwork(releases[0].root, "3-by-20");
  const rows = [];
  for (const [k, release] of releases.entries()) {
    const on = async (workers: number): Promise<number> =>
      (await solve(release, network, `${TRAINING} --iterations 150 --workers ${workers}`)).seconds;
    const [one, two] = [await on(1), await on(2)];
    const apart = Math.max(...(await Promise.all([on(1), on(1)])));
    rows.push([k === 0 ? "today" : "first", one, two, one / two, (2 * one) / apart]);
  }
  return {
    method:
      "150 iterations on procurement with 300 bids, start-up included. The last column is what the machine allows: the gain from two runs on one thread each, side by side.",
    columns: ["Release", "One thread, s", "Two, s", "Times as fast", "Two runs at once"],
    rows,
  };
}

async function growth(releases: Releases): Promise<Table> {
  const base = readNetwork(releases[0].root, "5-by-40");
  const flags = `${TRAINING} --iterations ${GROWTH_ITERATIONS} --workers 1 --time-limit 200`;
  const rows = [];
  for (const [name, { grow, size }] of Object.entries(GROWTH)) {
    for (const factor of FACTORS) {
      const network = grow(base, factor);
      const [now, first] = await solveBoth(releases, network, flags);
      const { seconds, megabytes, value } = now;
      const ratios = [seconds / first.seconds, megabytes / first.megabytes];
      const bounds = (value.bound ?? NaN) / (first.value.bound ?? NaN);
      rows.push([name, size(network), factor, seconds, ratios[0], megabytes, ratios[1], bounds]);
    }
  }
  return {
    method: `Drayage with 45 sites, made larger in one way at a time: the whole command for ${GROWTH_ITERATIONS} iterations on one thread. Today's does more in those, which the last column shows.`,
    columns: [
      "Larger in",
      "Size",
      "Times",
      "Seconds",
      "÷ first release's",
      "Peak MB",
      "MB ÷ its",
      "Bound ÷ its",
    ],
    rows,
  };
}

function summarize(tables: Table[]): Summary {
  const networks = rowsWith(tables, "Gap asked").slice(0, NETWORKS.length);
  const sizes = rowsWith(tables, "Larger in");
  const curves = (column: string, label: string, unit: string): Figure => ({
    kind: "lines",
    title: `${label} for ${GROWTH_ITERATIONS} iterations, as a network grows`,
    note: "From 45 sites, 26 periods and 20 outcomes.",
    x: { label: "Times the size", log: true },
    y: { label, unit, log: true },
    series: Object.keys(GROWTH).map((name) => ({
      name,
      points: sizes
        .filter((row) => row["Larger in"] === name)
        .map((row) => ({ x: Number(row.Times), y: Number(row[column]) })),
    })),
  });
  const largest = networks[1];
  return {
    finding: `Half a year of drayage between 162 synthetic sites is planned in a minute, within a proven ${largest.Gap} of the best policy.`,
    headlines: networks.map((row) => ({
      work: `Plan ${row.Network}`,
      result: `${shown(row.Seconds)} s, to a gap of ${row.Gap}`,
      baseline: `The first release's ${row["First release's"]}`,
    })),
    method: "The whole command, on synthetic networks, with a limit of a minute.",
    charts: { time: curves("Seconds", "Time", "s"), memory: curves("Peak MB", "Memory", "MB") },
  };
}

export default {
  title: "Large networks",
  summarize,
  async run(context) {
    const releases: Releases = [context, firstRelease(context)];
    const tables = [];
    for (const measure of [inAMinute, inFiveSeconds, secondCore, growth])
      tables.push(await measure(releases));
    return tables;
  },
} satisfies Benchmark;
