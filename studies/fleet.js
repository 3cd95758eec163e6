// Wagenaar, Fragkos and Faro (2023): Table 3, Figures 6 and 7, and sections 7 and 8.2.
import { cumsum, deviation, flatGroup, max, mean, min, range } from "d3-array";
import { table } from "./tools/figures.js";

const FACTORS = {
  meanTrips: "Mean trips",
  meanDuration: "Mean duration",
  tripSpread: "Spread of trips",
  durationVariation: "Variation of durations",
  correlation: "Correlation",
  costRatio: "Cost ratio",
};

const BASELINES = ["first-fit", "compact"];

const cost = ({ objective }) => objective;
const fleetOf = ({ measures }) => measures["plan.regularAssets"];
const percent = (share) => `${Math.round(100 * share)}%`;
const byLevel = (rows, factor) =>
  flatGroup(rows, ({ levels }) => levels[factor]).sort(([a], [b]) => a - b);
const byMethod = (rows, name) => rows.filter(({ levels }) => levels.method === name);

/** The pages say that these are optima. */
function proven(rows) {
  const open = rows.find(
    ({ levels, status }) => !BASELINES.includes(levels.method) && status !== "optimal",
  );
  if (open) throw new Error(`Run ${open.key} ended with the status ${open.status}.`);
  return rows;
}

function sizes(rows) {
  const curve = (name, valueOf) => ({
    name,
    points: byLevel(rows, "customers").map(([x, own]) => ({ x, y: valueOf(own) })),
  });
  const gapOf = (method) => (own) => mean(byMethod(own, method), ({ gap }) => gap);
  const costOf = (own, method) => mean(byMethod(own, method), cost);
  return {
    kind: "lines",
    title: "What a quick packing leaves open",
    note: "Means over the 192 instances of section 6, 48 a point.",
    x: { label: "Customers" },
    y: { label: "Share of the cost", unit: "%" },
    series: [
      curve("First fit's gap to its own bound", gapOf("first-fit")),
      curve(
        "First fit's cost over the optimum",
        (own) => costOf(own, "first-fit") / costOf(own, "column-generation") - 1,
      ),
      curve("Column generation's gap", gapOf("column-generation")),
    ],
  };
}

/** Table 3. As there, the means are over the instances for which the compact model has a result. */
function compact(rows) {
  return table(
    "The compact model against column generation",
    ["Customers", "Solved", "Proven", "Bound", "Cost", "Gap", "Optimum"],
    byLevel(rows, "customers").map(([customers, own]) => {
      const solved = byMethod(own, "compact").filter(({ objective }) => objective !== null);
      const optima = byMethod(own, "column-generation").filter(({ levels }) =>
        solved.some((row) => row.levels.scenarios === levels.scenarios),
      );
      return [
        ...[customers, solved.length, solved.filter(({ status }) => status === "optimal").length],
        ...["bound", "objective", "gap"].map((field) => mean(solved, (row) => row[field]) ?? null),
        mean(optima, cost) ?? null,
      ];
    }),
  );
}

function stability(rows) {
  const groups = byLevel(rows, "scenarios");
  return {
    stability: {
      kind: "lines",
      title: "How much the cost depends on the sample",
      note: "Twenty samples a point, each of 10 periods and 4 customers.",
      x: { label: "Scenarios a period" },
      y: { label: "Standard deviation over the mean cost", unit: "%" },
      series: [
        {
          name: "Optimal cost",
          points: groups.map(([x, own]) => ({ x, y: deviation(own, cost) / mean(own, cost) })),
        },
      ],
    },
    fleets: table(
      "The fleets that the samples choose",
      ["Scenarios", "Smallest", "Largest"],
      groups.map(([scenarios, own]) => [scenarios, min(own, fleetOf), max(own, fleetOf)]),
    ),
  };
}

function factors(rows) {
  return table(
    "The factors of section 7",
    ["Factor", "Level", "Cost", "Spot share of the cost"],
    Object.entries(FACTORS).flatMap(([factor, name]) =>
      byLevel(rows, factor).map(([level, own]) => [
        ...[name, level, mean(own, cost)],
        mean(own, ({ measures }) => measures["plan.spotCostShare"]),
      ]),
    ),
  );
}

/** Figures 6 and 7: the distribution of the fewest assets that a period needs, by a factor's level. */
function needs(rows, factor, nameOf, title) {
  const series = byLevel(rows, factor).map(([level, own]) => {
    const chances = own.flatMap((row) => {
      const { assetsNeeded, unprovenShare } = row.result().plan;
      if (unprovenShare > 0) throw new Error(`Run ${row.key} left a scenario unproven.`);
      return assetsNeeded;
    });
    const shares = new Float64Array(1 + max(chances, ({ assets }) => assets));
    for (const { assets, probability } of chances) shares[assets] += probability / own.length;
    const upTo = cumsum(shares);
    const places = [...range(0, upTo.length - 1, 2), upTo.length - 1];
    return { name: nameOf(level), points: places.map((x) => ({ x, y: upTo[x] })) };
  });
  return {
    ...{ kind: "lines", title, series },
    note: "Over 162 instances a curve. Each curve ends at the most that any of its scenarios needs.",
    x: { label: "Assets" },
    y: { label: "Periods that need no more", unit: "%" },
  };
}

function costByVariation(rows, factor, labels) {
  return table(
    `Cost by ${labels} and variation`,
    [labels, "Cost", "Fleet", "8%", "31%", "53%"],
    flatGroup(rows, factor).map(([level, own]) => [
      ...[level, mean(own, cost), mean(own, fleetOf)],
      ...byLevel(own, "durationVariation").map(([, some]) => mean(some, cost)),
    ]),
  );
}

function routing(rows) {
  return {
    kind: "lines",
    title: "With routes, variation costs or saves by the length of a visit",
    note: "Each point is the mean of three instances.",
    x: { label: "Mean visit", unit: "days" },
    y: { label: "Expected cost" },
    series: byLevel(rows, "durationVariation").map(([variation, own]) => ({
      name: `Variation ${percent(variation)}`,
      points: byLevel(own, "meanDuration").map(([x, some]) => ({ x, y: mean(some, cost) })),
    })),
  };
}

export default ({ experiment }) => {
  const run = (spec) => proven(experiment(`fleet-${spec}-full`));
  const factorial = run("factors");
  const unlimited = factorial.filter(({ levels }) => levels.instance === "no limit");
  const trips = needs(
    ...[unlimited, "tripSpread", (spread) => `Trips within ±${percent(spread)}`],
    "More variable trips lengthen the tail of the assets needed",
  );
  return {
    sizes: sizes(run("sizes")),
    compact: compact(run("compact")),
    ...stability(run("stability")),
    factors: factors(unlimited),
    // The curves differ in their tails, where they are too close to tell apart.
    trips: {
      ...trips,
      markers: trips.series.map(({ name, points }) => ({
        at: points.at(-1).x,
        label: name.split(" ").at(-1),
      })),
    },
    durations: needs(
      ...[unlimited, "durationVariation", (variation) => `Variation ${percent(variation)}`],
      "More variable durations need fewer assets",
    ),
    "by-duration": costByVariation(unlimited, ({ levels }) => levels.meanDuration, "mean duration"),
    "by-limit": costByVariation(factorial, ({ levels }) => levels.instance, "limit on spot assets"),
    routing: routing(run("routing")),
  };
};
