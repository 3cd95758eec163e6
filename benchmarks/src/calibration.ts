import { solveBenders } from "@haulwise/benders";
import { readConsolidation, solveConsolidation } from "@haulwise/consolidation";
import type { Estimate, Summary } from "@haulwise/core";
import { percent } from "@haulwise/figures";
import { runSddpForLaws } from "@haulwise/model-kit";
import { solveExtensive, type Program } from "@haulwise/multistage";
import { choosePaths, drawIndex, evaluate, meanOf, myopicPolicy } from "@haulwise/policies";
import { pairedDifference, policyTotals, programWorld, type Policy } from "@haulwise/policies";
import { loadPolicy, solveSddp } from "@haulwise/sddp";
import type { Benchmark } from "./harness/benchmark.js";
import { demands, depot, depotTree, everyDemand, sampledDepot } from "./harness/depot.js";
import type { Demands, Law } from "./harness/depot.js";
import { rowsWith, span, type Summary as Findings, type Table } from "./harness/summary.js";

/** What one seed reported, and the truth. */
interface Trial {
  interval?: { estimate: Estimate; truth: number };
  limit?: { bound: number; optimum: number };
}

type Case = [name: string, seeds: number, make: () => Promise<(seed: number) => Promise<Trial>>];

const SEEDS = Number(process.env.CALIBRATION_SEEDS ?? 200);
const WEEKS = { listed: 7, laws: 4 };
const EXACTLY = { simulations: 1e6 };
const ROUNDING = 1e-9;

const withPeak = (chance: number): Demands =>
  demands([3.3, 8.7, 41], [(1 - chance) / 2, (1 - chance) / 2, chance]);
const listed = (week: Demands): Program => depot(new Array<Demands>(WEEKS.listed).fill(week));
const LEVELS = [3.3, 8.7, 15.1];
const independent: Law = () => demands(LEVELS, [0.45, 0.45, 0.1]);
const persistent: Law = (before = LEVELS[1]) =>
  demands(
    LEVELS,
    LEVELS.map((level) => (level === before ? 0.6 : 0.2)),
  );

const estimateOf = ({ objective, halfWidth }: Summary): Estimate => ({
  mean: objective!,
  halfWidth,
});

async function exactCost(program: Program, policy: Policy): Promise<number> {
  return (await evaluate(programWorld(program), policy, EXACTLY)).estimate!.mean;
}

const bySddp =
  (week: Demands, gap: number): Case[2] =>
  async () =>
  async (seed) => {
    const program = listed(week);
    const result = await solveSddp(program, { seed, gap, workers: 1 });
    const policy = await loadPolicy(program, result.policy!);
    const truth = await exactCost(program, policy);
    policy.dispose();
    return { interval: { estimate: estimateOf(result), truth } };
  };

const plainly =
  (chance: number): Case[2] =>
  async () => {
    const program = listed(withPeak(chance));
    const policy = await myopicPolicy(program);
    const truth = await exactCost(program, policy);
    return async (seed) => {
      const { estimate } = await evaluate(programWorld(program), policy, {
        seed,
        simulations: 200,
      });
      return { interval: { estimate: estimate!, truth } };
    };
  };

const saving: Case[2] = async () => {
  const program = listed(withPeak(0.01));
  const { policy: saved } = await solveSddp(program, { workers: 1 });
  const [ours, theirs] = [await loadPolicy(program, saved!), await myopicPolicy(program)];
  const truth = (await exactCost(program, theirs)) - (await exactCost(program, ours));
  return async (seed) => {
    const [world, set] = [programWorld(program), choosePaths(program, { seed, simulations: 200 })];
    const totals = [await policyTotals(world, theirs, set), await policyTotals(world, ours, set)];
    return { interval: { estimate: pairedDifference(totals[0], totals[1])!, truth } };
  };
};

const underLaw =
  (law: Law): Case[2] =>
  async () => {
    const optimum = (await solveExtensive(depotTree(law, WEEKS.laws))).objective!;
    return async (seed) => {
      const restage = (samples: number): ReturnType<typeof sampledDepot> =>
        sampledDepot(law, WEEKS.laws, samples, seed);
      const job = { seed, gap: 0.08, timeLimit: Infinity, workers: 1 };
      const { stages, found } = await runSddpForLaws(restage(6), job, restage);
      const world = programWorld(stages.program);
      const totals = await policyTotals(world, (await found.open())!, everyDemand(law, WEEKS.laws));
      await found.dispose?.();
      return {
        interval: { estimate: estimateOf(found.summary), truth: meanOf(totals)!.mean },
        limit: { bound: found.summary.bound!, optimum },
      };
    };
  };

const byBenders: Case[2] = async () => {
  const week = withPeak(0.01);
  const program = depot([week]);
  const optimum = (await solveExtensive(program)).objective!;
  const recourse = await myopicPolicy(program);
  return async (seed) => {
    const result = await solveBenders(program, {
      ...{ seed, gap: 0.3, workers: 1 },
      sample: (_, count, stream) =>
        Array.from({ length: count }, () => ({
          ...week[drawIndex(week, stream)],
          probability: 1 / count,
        })),
    });
    const truth = await exactCost(program, {
      memoryless: true,
      decide: (seen) => (seen.node === 0 ? result.firstStage : recourse.decide(seen)),
    });
    return {
      interval: { estimate: estimateOf(result), truth },
      limit: { bound: result.bound!, optimum },
    };
  };
};

const byAdp: Case[2] = async () => {
  const instance = readConsolidation({
    ...{ model: "consolidation", version: 1, days: 4, capacity: 2 },
    terminals: [
      { id: "Near", handlingCost: 45, truckCost: 420 },
      { id: "Far", handlingCost: 60, truckCost: 680 },
    ],
    visitRule: { fixedCost: 250, callCost: 200 },
    deliveries: { count: [0.2, 0.5, 0.3], terminal: { Near: 0.4, Far: 0.6 }, window: [0.4, 0.6] },
    freights: [{ direction: "delivery", terminal: "Far", window: 1 }],
  });
  const optimum = (await solveConsolidation(instance, { method: "dp" })).objective!;
  return async (seed) => {
    const options = { seed, iterations: 50, simulations: 100 };
    const { bound } = await solveConsolidation(instance, { ...options, method: "adp" });
    return { limit: { bound: bound!, optimum } };
  };
};

const CASES: Case[] = [
  ["SDDP, even outcomes, gap 0.1%", SEEDS, bySddp(demands(LEVELS, [1 / 3, 1 / 3, 1 / 3]), 1e-3)],
  ["SDDP, a 1% event, gap 0.1%", SEEDS, bySddp(withPeak(0.01), 1e-3)],
  ["SDDP, a 0.01% event, gap 0.01%", SEEDS, bySddp(withPeak(1e-4), 1e-4)],
  ["`myopic`, a 1% event, 200 paths", 5 * SEEDS, plainly(0.01)],
  ["`myopic`, a 0.01% event, 200 paths", 5 * SEEDS, plainly(1e-4)],
  ["A paired saving, a 1% event, 200 paths", 5 * SEEDS, saving],
  ["Sampled Benders, a 1% event", SEEDS, byBenders],
  ["SDDP under a law", SEEDS / 2, underLaw(independent)],
  ["SDDP under a law with memory", SEEDS / 2, underLaw(persistent)],
  ["`adp`", SEEDS, byAdp],
];

/** How often a claim held, and its median size as a share of the truth. */
function score(claims: { held: boolean; size: number }[]): string[] {
  if (claims.length === 0) return ["", ""];
  const sizes = claims.map(({ size }) => size).sort((a, b) => a - b);
  const held = claims.filter(({ held }) => held).length;
  return [`${((100 * held) / claims.length).toFixed(1)}%`, percent(sizes[sizes.length >> 1])];
}

function summarize(tables: Table[]): Findings {
  const rows = rowsWith(tables, "Interval held");
  const least = (column: string): string =>
    `${Math.min(...rows.flatMap((row) => (row[column] ? parseFloat(`${row[column]}`) : [])))}%`;
  return {
    headlines: [
      {
        work: "Give 95% intervals and bounds",
        result: `At worst, intervals held in ${least("Interval held")} of runs, and bounds in ${least("Bound held")}`,
        baseline: "The exact cost and optimum",
      },
    ],
    method: `Small synthetic problems in ${rows.length} cases, each solved afresh with ${span(rows, "Seeds")} seeds.`,
  };
}

export default {
  title: "Calibration",
  summarize,
  async run() {
    const rows: string[][] = [];
    for (const [name, seeds, make] of CASES) {
      const attempt = await make();
      const trials: Trial[] = [];
      for (let seed = 1; seed <= seeds; seed++) trials.push(await attempt(seed));
      const intervals = trials
        .flatMap(({ interval }) => interval ?? [])
        .map(({ estimate: { mean, halfWidth }, truth }) => ({
          held: Math.abs(mean - truth) <= halfWidth + ROUNDING * truth,
          size: halfWidth / truth,
        }));
      const bounds = trials
        .flatMap(({ limit }) => limit ?? [])
        .map(({ bound, optimum }) => ({
          held: bound !== null && bound <= optimum * (1 + ROUNDING),
          size: 1 - bound / optimum,
        }));
      rows.push([name, `${seeds}`, ...score(intervals), ...score(bounds)]);
    }
    return [
      {
        method:
          "Each seed solves a small synthetic problem afresh. Its policy is then priced on every path, and its statistical bound is set against the exact optimum. Both should hold in 95% of runs or more. The problem is a depot that reserves capacity and then meets weekly demand, or for `adp` a barge with two terminals. Sizes are medians, as shares of the true figure.",
        columns: [
          "Method",
          "Seeds",
          "Interval held",
          "Half-width",
          "Bound held",
          "Below the optimum by",
        ],
        rows,
      },
    ];
  },
} satisfies Benchmark;
