// Pérez Rivera and Mes (2016): Tables 4 to 7, D.8 and F.10, and Figure D.1.
import {
  commonMornings,
  freightsOf,
  generateConsolidation,
  reachableStates,
  readConsolidation,
  solveConsolidation,
} from "@haulwise/consolidation";
import { flatGroup, flatRollup, max, mean, min, quantile, range } from "d3-array";
import { table } from "./tools/figures.js";

const NETWORKS = range(1, 7);
/** By instance: Table 4's gaps with `vfa3`, and Table 7's mean savings. */
const PAPER = {
  gaps: [0.04, 0.059, 0.02, 0.035, 0.013, 0.065],
  savings: [0.059, 0.086, 0.079, 0.086, 0.012, 0.075],
};
const SHARE = { unit: "%" };

const instanceOf = (parameters) => readConsolidation(generateConsolidation(parameters));
const rounded = (share, digits) => Number(share.toFixed(digits)) + 0;
const statistic = (name) => (row) => row.measures[`statistics.${name}`];
const published = (series, values) =>
  values.map((value, k) => ({ label: `Instance ${k + 1}`, series, mean: value, halfWidth: 0 }));

function gaps(rows) {
  const ours = ["vfa3", "cost-aware"].flatMap((name) =>
    rows
      .filter(({ levels }) => levels.instance === "round trips" && levels.method === name)
      .map((row) => ({
        ...{ label: `Instance ${row.levels.network}`, series: `Ours, ${name}` },
        ...{ mean: rounded(statistic("meanGap")(row), 4), halfWidth: 0 },
      })),
  );
  return {
    kind: "intervals",
    title: "Distance from the optimum on the small instances",
    note: "The mean over all 19,321 states. Ours are exact, and the paper's simulated.",
    category: "Instance",
    value: { label: "Gap", ...SHARE },
    intervals: [...published("The paper, vfa3", PAPER.gaps), ...ours],
  };
}

function features(rows) {
  const measures = ["meanGap", "meanSquaredError", "rSquared"];
  return table(
    "Feature sets, as means over the six instances",
    ["Instances", "Features", ...measures],
    flatGroup(
      rows.filter(({ levels }) => levels.method !== "dp"),
      ({ levels }) => levels.instance,
      ({ levels }) => levels.method,
    ).map(([set, method, own]) => [set, method, ...measures.map((m) => mean(own, statistic(m)))]),
  );
}

/** Table F.10. These limits give its count of states in every category. */
async function gapsByCategory() {
  const instance = instanceOf({ size: "small", network: 2 });
  const costsOf = async (options) =>
    (await solveConsolidation(instance, { allStates: true, ...options })).price.costs;
  const best = await costsOf({ method: "dp" });
  const learned = await costsOf({ method: "adp", features: "vfa3", iterations: 4000 });
  const states = reachableStates(instance).map((counts, k) => {
    const terminals = new Set(freightsOf(instance, counts).map(({ terminal }) => terminal)).size;
    const freights = counts.reduce((a, b) => a + b);
    return { category: 3 * Math.max(0, freights - 4) + terminals, gap: learned[k] / best[k] - 1 };
  });
  const summary = (own) => {
    const values = own.map(({ gap }) => gap);
    return [values.length, min(values), mean(values), quantile(values, 0.95), max(values)];
  };
  return table(
    "The gap of vfa3 on small instance 2, by category",
    ["Category", "States", "Least", "Mean", "95th percentile", "Most"],
    flatRollup(states, summary, ({ category }) => category)
      .map((row) => row.flat())
      .sort(([a], [b]) => a - b),
  );
}

/** A run's savings as shares of the other policy's cost, each with its half-width. */
function savingsOf(row) {
  const { rival, statistics } = row.result();
  if (!rival) throw new Error(`Run ${row.key} had no time to price its rival.`);
  const share = (saving, halfWidth, cost) => ({ mean: saving / cost, halfWidth: halfWidth / cost });
  return {
    ...row.levels,
    myopic: share(statistics.saving, statistics.savingHalfWidth, statistics.myopicCost),
    rival: share(rival.saving, rival.halfWidth, rival.objective),
  };
}

function savings(cases) {
  const ours = (series, over) =>
    NETWORKS.map((network) => {
      const own = cases.filter(
        (each) => each.handling && each.method === "cost-aware" && each.network === network,
      );
      const part = (field) => rounded(mean(own.map((each) => each[over][field])), 3);
      return {
        ...{ label: `Instance ${network}`, series, mean: part("mean") },
        // The cases share their paths, so their errors do not cancel.
        halfWidth: part("halfWidth"),
      };
    });
  return {
    kind: "intervals",
    title: "Savings on the large instances",
    note: "Means over nine first days, with handling costs. Ours are those of cost-aware, with 95% intervals.",
    category: "Instance",
    value: { label: "Saving", ...SHARE },
    intervals: [
      ...published("The paper, over myopic", PAPER.savings),
      ...ours("Ours, over myopic", "myopic"),
      ...ours("Ours, over the strongest simple rule", "rival"),
    ],
  };
}

function savingCounts(cases) {
  const summary = (shares) => [
    mean(shares, (share) => share.mean),
    shares.length,
    shares.filter((share) => share.mean > share.halfWidth).length,
    shares.filter((share) => share.mean < -share.halfWidth).length,
  ];
  return table(
    "Savings over all cases",
    ["Handling", "Policy", "Over", "Mean", "Cases", "Significantly better", "Significantly worse"],
    flatGroup(
      cases,
      ({ handling }) => String(handling),
      ({ method }) => method,
    ).flatMap(([handling, method, own]) =>
      ["myopic", "rival"].map((over) => [
        ...[handling, method, over],
        ...summary(own.map((each) => each[over])),
      ]),
    ),
  );
}

/** Table D.8: the most freights, and then terminals, that each level holds. */
function limits(samples) {
  const upTo = (mornings, axis) =>
    range(3).map((level) => max(mornings, (m) => (m.levels[axis] === level ? m.size[axis] : NaN)));
  return table(
    "The categories' limits",
    ["Instance", "Freights", "Terminals"],
    samples.map((mornings, k) => [k + 1, ...[0, 1].map((axis) => upTo(mornings, axis).join(", "))]),
  );
}

/** Figure D.1, for one instance. */
function categories(mornings) {
  const BAND = 3;
  const bandOf = ({ size }) => Math.floor(size[0] / BAND);
  const span = (valueOf) => range(min(mornings, valueOf), max(mornings, valueOf) + 1);
  return {
    kind: "heatmap",
    title: "The mornings that large instance 1 meets",
    note: "3,000 mornings of the myopic rule. Each axis is cut at its terciles, which makes nine categories.",
    column: "Released freights",
    row: "Their terminals",
    value: { label: "Mornings" },
    cells: span(({ size }) => size[1])
      .reverse()
      .flatMap((terminals) =>
        span(bandOf).map((band) => ({
          column: `${BAND * band}–${BAND * band + BAND - 1}`,
          row: String(terminals),
          value: mornings.filter((m) => m.size[1] === terminals && bandOf(m) === band).length,
        })),
      ),
  };
}

export default async ({ experiment }) => {
  const small = experiment("consolidation-features-full");
  const large = experiment("consolidation-savings-full").map(savingsOf);
  const samples = NETWORKS.map((network) => commonMornings(instanceOf({ network })));
  return {
    gaps: gaps(small),
    optima: table(
      "The mean optimal costs",
      ["Instance", "Cost"],
      small
        .filter(({ levels }) => levels.instance === "round trips" && levels.method === "dp")
        .map(({ levels, objective }) => [levels.network, objective]),
    ),
    features: features(small),
    "gaps-by-category": await gapsByCategory(),
    savings: savings(large),
    "saving-counts": savingCounts(large),
    categories: categories(samples[0]),
    limits: limits(samples),
  };
};
