import { estimateMean } from "@haulwise/core";
import { formulate, generatePractical, readDrayage } from "@haulwise/drayage";
import { histogramBins } from "@haulwise/figures";
import { choosePaths, foresightTotals, graphSampler, pathSequence } from "@haulwise/policies";
import { policyTotals, pricePath, programWorld } from "@haulwise/policies";
import { loadPolicy, solveSddp } from "@haulwise/sddp";
import { groups, max, mean, min } from "d3-array";
import { table } from "./tools/figures.js";

const SEEDS = [1, 2, 3];
const STEPS = [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 1500];
const REGRET_PATHS = 100;
// These are priced with control variates, so a few give a narrow interval.
const GAP_PATHS = 64;
const TABLE_4_1 = [
  [500, 0.355, 0.215],
  [1000, 0.218, 0.133],
  [1500, 0.157, 0.096],
];
// The one number that is fitted to that table.
const IDLE_PASSES = 10;

/** The same costs, with stock charged as the paper does: in the period that opens with it. */
function chargedOnOpening(program) {
  const nodes = program.nodes.map((node, stage) => {
    const { model, incoming, outgoing } = node.subproblem;
    const columns = model.columns.map((column) => ({ ...column }));
    for (const column of outgoing) columns[column].cost = 0;
    const before = program.nodes[stage - 1]?.subproblem;
    before?.outgoing.forEach((column, state) => {
      columns[incoming[state]].cost += before.model.columns[column].cost;
    });
    return { ...node, subproblem: { ...node.subproblem, model: { ...model, columns } } };
  });
  return { ...program, nodes };
}

/** Trains on one instance. At each step it gives the policy's gap and regret, and the passes so far. */
async function train(flows, seed, iterations) {
  const file = generatePractical({ laws: true, flows, correlation: 0.5, outcomes: 10 }, seed);
  const formulation = formulate(readDrayage({ ...file, chargeFinalStock: false }), { seed });
  const program = chargedOnOpening(formulation.program);
  const world = programWorld(program);
  const sets = [];
  for (const sampler of [undefined, formulation.sampler]) {
    const set = choosePaths(program, { simulations: REGRET_PATHS, sampler, seed });
    sets.push({ set, best: (await foresightTotals(program, set, { solver: "highs" })).totals });
  }

  // What a forward pass costs: the policy as it stands, on a new path of the training outcomes.
  const passes = [];
  const paths = pathSequence(graphSampler(program), seed, "passes");
  const priceUpTo = (iteration, policy) => {
    while (passes.length <= iteration)
      passes.push(pricePath(world, policy, paths.next().value).cost);
    return null;
  };
  const stopping = [(training) => priceUpTo(training.iteration, training.policy())];

  const steps = [];
  let resume;
  for (const step of [0, ...STEPS.filter((step) => step <= iterations)]) {
    const simulations = step === 0 ? 0 : GAP_PATHS;
    const options = { seed, workers: 1, gap: 0, iterations: step, simulations, resume, stopping };
    const {
      policy: saved,
      bound,
      objective,
      halfWidth,
      iterations: done,
    } = await solveSddp(program, options);
    if (done !== step) throw new Error(`Training ended after ${done} of ${step} iterations.`);
    const policy = await loadPolicy(program, (resume = saved));
    priceUpTo(step, policy);
    const regrets = [];
    for (const { set, best } of sets) {
      const { totals } = await policyTotals(world, policy, set);
      regrets.push(totals.map((total, path) => total / best[path] - 1));
    }
    policy.dispose();
    const gap = (objective + halfWidth - bound) / objective;
    if (step > 0) steps.push({ step, bound, gap, regrets, passes: passes.slice(0, step) });
  }
  return steps;
}

/** The paper's two measures: the mean of all passes against the bound, and its half-width. */
function paperMeasures({ passes, bound }, idle = 1) {
  const costs = passes.map((cost, pass) => (pass < idle ? passes[0] : cost));
  const { mean, halfWidth } = estimateMean(costs);
  return { bias: 1 - bound / mean, ratio: halfWidth / mean };
}

async function convergence() {
  const over = async (flows, iterations) => {
    const runs = [];
    for (const seed of SEEDS) runs.push(...(await train(flows, seed, iterations)));
    return groups(runs, ({ step }) => step);
  };
  const [poisson, uniform] = [await over("poisson", 1500), await over("uniform", 500)];
  const curve = (name, steps, measure, from = 0) => ({
    name,
    points: steps.filter(([x]) => x >= from).map(([x, runs]) => ({ x, y: mean(runs, measure) })),
  });
  const x = { label: "Iterations", log: true };
  const both = [
    ["Poisson", poisson],
    ["Uniform", uniform],
  ];
  const lastRegrets = (steps) =>
    steps.find(([step]) => step === 500)[1].flatMap(({ regrets }) => regrets[1]);
  return {
    bias: {
      kind: "lines",
      title: "The paper's bias, beside the gap of the policy",
      note: "Bias sets the mean of all training passes against the bound. Poisson flows; means of 3 instances.",
      x,
      y: { label: "Share of the cost", unit: "%" },
      series: [
        curve("Our gap", poisson, ({ gap }) => gap, 10),
        curve("Our bias", poisson, (run) => paperMeasures(run).bias, 10),
        curve(
          "Our bias with ten idle passes",
          poisson,
          (run) => paperMeasures(run, IDLE_PASSES).bias,
          10,
        ),
        {
          name: "The paper's Table 4.1",
          scatter: true,
          points: TABLE_4_1.map(([x, y]) => ({ x, y })),
        },
      ],
    },
    gap: {
      kind: "lines",
      title: "The gap of the policy",
      note: "From the bound to the top of the cost's 95% interval, on the training outcomes. Means of 3 instances.",
      x,
      y: { label: "Gap, in percent", log: true },
      series: both.map(([name, steps]) => curve(`${name} flows`, steps, ({ gap }) => 100 * gap)),
    },
    regret: {
      kind: "histogram",
      title: "Regret out of sample, after 500 iterations",
      note: "Poisson flows: 100 fresh paths on each of 3 instances.",
      x: { label: "Regret, in millionths of the cost with foresight" },
      series: [
        {
          name: "Regret",
          bins: histogramBins(lastRegrets(poisson).map((share) => 1e6 * Math.max(0, share))),
        },
      ],
    },
    steps: table(
      "By iterations, in percent",
      [
        "Flows",
        "Iterations",
        "Gap",
        "Regret in",
        "Regret out",
        "Bias",
        "Ratio",
        "Bias, ten idle",
        "Ratio, ten idle",
      ],
      both.flatMap(([name, steps]) =>
        steps.map(([step, runs]) => [
          name,
          step,
          ...[
            ({ gap }) => gap,
            ...[0, 1].map((set) => (run) => mean(run.regrets[set])),
            ...[1, IDLE_PASSES].flatMap((idle) =>
              ["bias", "ratio"].map((key) => (run) => paperMeasures(run, idle)[key]),
            ),
          ].map((measure) => 100 * mean(runs, measure)),
        ]),
      ),
    ),
    idle: table(
      "The first pass, as a multiple of the last bound",
      ["Multiple"],
      poisson.at(-1)[1].map(({ passes, bound }) => [passes[0] / bound]),
    ),
  };
}

function allocation(rows) {
  const excess = groups(rows, ({ seed }) => seed).map(([, runs]) => {
    const cost = Object.fromEntries(
      runs.map(({ levels, objective }) => [levels.method, objective]),
    );
    return {
      sddp: Math.abs(cost.sddp / cost.extensive - 1),
      myopic: cost.myopic / cost.extensive - 1,
    };
  });
  return table(
    "Cost above the extensive form's, in percent",
    ["Method", "Mean", "Most"],
    ["sddp", "myopic"].map((method) => [
      method,
      ...[mean, max].map((of) => 100 * of(excess, (one) => one[method])),
    ]),
  );
}

function sensitivity(rows) {
  const share = ({ measures, objective }) => measures["statistics.deviation"] / objective;
  const kinds = groups(rows, ({ levels }) =>
    levels.uncertain === "inflows" ? "Inflows" : "Spot rates",
  );
  return {
    sensitivity: {
      kind: "lines",
      title: "How far cost varies with the future",
      note: "Over 100 draws of the inflows alone, or of the spot rates alone.",
      x: { label: "Instance" },
      y: { label: "Standard deviation of cost, in percent of its mean", log: true },
      series: kinds.map(([name, runs]) => ({
        name,
        scatter: true,
        points: runs.map((run) => ({ x: run.seed, y: 100 * share(run) })),
      })),
    },
    deviations: table(
      "Standard deviation of cost, in percent of its mean",
      ["Uncertain", "Least", "Most"],
      kinds.map(([name, runs]) => [name, 100 * min(runs, share), 100 * max(runs, share)]),
    ),
  };
}

export default async ({ experiment }) => ({
  allocation: allocation(experiment("drayage-sddp-allocation-full")),
  ...sensitivity(experiment("drayage-sddp-sensitivity")),
  ...(await convergence()),
});
