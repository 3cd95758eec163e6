import { estimateMean } from "@haulwise/core";
import { capacityRegret, formulate, generateOneLane, readDrayage } from "@haulwise/drayage";
import { searchCapacities } from "@haulwise/drayage";
import { histogramBins } from "@haulwise/figures";
import { choosePaths, createClairvoyant } from "@haulwise/policies";
import { groups, least, mean, quantile, range, sum } from "d3-array";
import { table } from "./tools/figures.js";

const PLANS = 20_000;
const SCENARIOS = 1000;
const RATES = [2.94, 14.7];

function valueSurfaces(rows) {
  const cells = rows.map(({ levels, objective }) => ({
    period: levels.firstPeriod,
    column: String(levels["instance.entries.port.initialStock"]),
    row: String(levels["instance.exits.hub.initialStock"]),
    value: objective,
  }));
  const periods = groups(cells, ({ period }) => period);
  return {
    values: {
      kind: "heatmap",
      title: "Cost by opening stock, in period 1",
      note: "Without reservations. A negative stock is a backlog.",
      column: "Stock at the entry",
      row: "Stock at the exit",
      value: { label: "Cost to the end" },
      cells: periods[0][1].map(({ column, row, value }) => ({ column, row, value })),
    },
    cheapest: table(
      "The cheapest opening stock",
      ["Period", "Entry", "Exit", "Cost"],
      periods.map(([, all]) => Object.values(least(all, ({ value }) => value))),
    ),
  };
}

/** The least cost of the known scenario, and that over the TEU moved and held or over those moved. */
async function costs(file, options) {
  const { program, instance } = formulate(readDrayage(file), options);
  const clairvoyant = await createClairvoyant(program);
  const { total, decision } = clairvoyant.plan(choosePaths(program).paths[0]);
  let [moved, held] = [0, 0];
  program.nodes.forEach(({ subproblem }, stage) => {
    const values = decision(stage);
    if (stage > 0) moved += sum(values.slice(0, instance.lanes.length));
    held += sum(
      subproblem.outgoing.filter((_, k) => !program.states[k].name.startsWith("capacity")),
      (column) => values[column],
    );
  });
  clairvoyant.dispose();
  return { total, perTeu: total / (moved + held), perMove: total / moved };
}

async function randomPlans() {
  const best = await costs(generateOneLane(), { chooseCapacity: "free" });
  const plans = [];
  for (let seed = 1; seed <= PLANS; seed++)
    plans.push(await costs(generateOneLane({ capacities: "random" }, seed)));
  const density = (measure, label) => ({
    kind: "histogram",
    title: `${label} of ${PLANS.toLocaleString("en-US")} random capacity plans`,
    x: { label },
    series: [{ name: label, bins: histogramBins(plans.map((plan) => plan[measure])) }],
    markers: [{ at: best[measure], label: "best plan" }],
  });
  const summary = (measure) => {
    const values = plans.map((plan) => plan[measure]);
    const [low, q1, median, q3, high] = [0, 0.25, 0.5, 0.75, 1].map((p) => quantile(values, p));
    return [measure, best[measure], low, q1, median, mean(values), q3, high];
  };
  return {
    cost: density("total", "Total cost"),
    teu: density("perTeu", "Cost a TEU"),
    plans: table(
      `Random plans. The best costs ${best.perMove.toFixed(2)} a TEU moved`,
      ["Measure", "Best", "Least", "First quartile", "Median", "Mean", "Third quartile", "Most"],
      ["total", "perTeu"].map(summary),
    ),
  };
}

/** Each scenario's regret under the capacities that the paper's search chooses. */
async function regretsAt(contractRate) {
  const instance = readDrayage(generateOneLane({ future: "random", contractRate }));
  const { capacities, scenarios } = await searchCapacities(instance, { samples: SCENARIOS });
  const others = choosePaths(formulate(instance).program, { simulations: SCENARIOS });
  const on = async (set) => (await capacityRegret(instance, capacities, set)).totals;
  return {
    name: `Contract rate ${contractRate}`,
    inside: await on(scenarios),
    outside: await on(others),
  };
}

async function regrets() {
  const cases = await Promise.all(RATES.map(regretsAt));
  const all = cases.flatMap(({ inside, outside }) => [...inside, ...outside]);
  const edges = histogramBins(all);
  const bins = (values) =>
    edges.map(({ from, to }) => ({ from, to, share: mean(values, (v) => +(v >= from && v < to)) }));
  const percentiles = ({ inside, outside }) =>
    range(1, 100).map((p) => ({ x: quantile(inside, p / 100), y: quantile(outside, p / 100) }));
  const top = Math.max(...cases.flatMap(percentiles).map(({ x }) => x));
  return {
    regret: {
      kind: "histogram",
      title: "Density of regret",
      note: "On the 1,000 scenarios that chose the capacities, and on 1,000 others.",
      x: { label: "Regret" },
      series: cases.flatMap(({ name, inside, outside }) => [
        { name: `${name}, in sample`, bins: bins(inside) },
        { name: `${name}, out of sample`, bins: bins(outside) },
      ]),
    },
    samples: {
      kind: "lines",
      title: "Regret in and out of sample",
      note: "A dot for each percentile.",
      x: { label: "Regret in sample" },
      y: { label: "Regret out of sample" },
      series: [
        ...cases.map((one) => ({ name: one.name, points: percentiles(one), scatter: true })),
        { name: "Equal", points: [0, top].map((x) => ({ x, y: x })) },
      ],
    },
  };
}

function chosenCapacities(rows) {
  const cases = groups(rows, ({ levels }) => `${levels.contractRate} ${levels.method}`);
  const over = (runs, read) => Object.values(estimateMean(runs.map(read)));
  return table(
    "Chosen capacities, as means over the seeds",
    [
      "Rate and method",
      "Capacities",
      "Status",
      "Cost",
      "±",
      "Regret out",
      "±out",
      "Regret in",
      "±in",
      "Own objective",
    ],
    cases.map(([name, runs]) => [
      name,
      [
        ...new Set(runs.map((run) => run.result().plan.capacities.carrier.map(Math.round).join())),
      ].join(" or "),
      [...new Set(runs.map(({ status }) => status))].join(" or "),
      ...over(runs, ({ objective }) => objective),
      ...(runs[0].levels.method === "lbfgsb"
        ? [
            ...over(runs, ({ measures }) => measures["statistics.regret"]),
            ...over(runs, ({ measures }) => measures["statistics.inSampleRegret"]),
            mean(runs, ({ measures }) => measures["statistics.foresightCost"]),
          ]
        : [...over(runs, (run) => run.result().plan.regret.mean), null, null, null]),
    ]),
  );
}

export default async ({ experiment }) => ({
  ...valueSurfaces(experiment("drayage-capacity-values-full")),
  chosen: chosenCapacities(experiment("drayage-capacity-regret-full")),
  ...(await regrets()),
  ...(await randomPlans()),
});
