import { join } from "node:path";
import { groups, mean } from "d3-array";
import { shareOf, table } from "./tools/figures.js";

const PUBLISHED = [
  ["Dev10/3P10S", "C01"],
  ["Dev30/3P10S", "C04"],
  ["Dev10/6P10S", "C01"],
  ["Dev30/6P10S", "C02"],
];
const RIVALS = {
  "rolling-horizon": "Replanning",
  "rounded-sddp": "HS",
  "two-stage": "TS",
  myopic: "MD",
  "no-contract": "NC",
};
const FLAGS = ["--gap", "0.005", "--workers", "1", "--time-limit", "3000", "--skip-rival"];

function published(haulwise, data) {
  const solved = PUBLISHED.map(([folder, name]) => {
    const file = join(data, "procurement", folder, `LR1_DR08-${name}.txt`);
    const solve = (method) =>
      haulwise(
        "solve",
        file,
        "--method",
        method,
        ...FLAGS,
        ...(method === "two-stage" ? ["--samples", "100"] : []),
      );
    return Object.fromEntries(
      ["sddp", ...Object.keys(RIVALS)].map((method) => [method, solve(method)]),
    );
  });
  const names = PUBLISHED.map((parts) => parts.join(" "));
  return {
    published: {
      kind: "intervals",
      title: "What SDDP saves on four published instances",
      note: "An interval is the sum of the two costs' 95% intervals.",
      category: "Against",
      value: { label: "Share of that method's cost", unit: "%" },
      intervals: Object.entries(RIVALS).flatMap(([method, label]) =>
        solved.map(({ sddp, [method]: rival }, k) => ({
          label,
          series: names[k],
          ...shareOf(
            rival.objective,
            rival.objective - sddp.objective,
            sddp.halfWidth + rival.halfWidth,
          ),
        })),
      ),
    },
    costs: table(
      "Costs on the published instances",
      ["Method", ...names],
      [
        ["bound", ...solved.map(({ sddp }) => Math.round(sddp.bound))],
        ...Object.keys(solved[0]).flatMap((method) => [
          [method, ...solved.map((one) => Math.round(one[method].objective))],
          ["±", ...solved.map((one) => Math.round(one[method].halfWidth))],
        ]),
      ],
    ),
  };
}

function generated(rows) {
  const cases = groups(rows, ({ levels }) => `${levels.stages} ${levels.deviation}`).map(
    ([, runs]) => {
      const { levels, measures, objective, gap } = runs.find((run) => run.levels.method === "sddp");
      const savings = Object.fromEntries(
        runs.map((run) => [run.levels.method, 1 - objective / run.objective]),
      );
      savings["rolling-horizon"] = measures["rival.saving"] / measures["rival.objective"];
      return { ...levels, gap, savings };
    },
  );
  const by = (factor, x, note) => ({
    kind: "lines",
    title: `What SDDP saves, by ${x.label.toLowerCase()}`,
    note,
    x,
    y: { label: "Share of each method's cost", unit: "%" },
    series: Object.entries(RIVALS).map(([method, name]) => ({
      name,
      points: groups(cases, (one) => one[factor]).map(([x, alike]) => ({
        x,
        y: mean(alike, ({ savings }) => savings[method]),
      })),
    })),
  });
  return {
    stages: by(
      "stages",
      { label: "Stages" },
      "Generated networks. Means over the three deviations.",
    ),
    deviation: by(
      "deviation",
      { label: "Deviation", unit: "%" },
      "Generated networks. Means over the four horizons.",
    ),
    savings: table(
      "Savings on generated networks, in percent",
      ["Stages", "Deviation", "Gap", ...Object.values(RIVALS)],
      cases.map(({ stages, deviation, gap, savings }) => [
        stages,
        ...[deviation, gap, ...Object.keys(RIVALS).map((method) => savings[method])].map(
          (share) => 100 * share,
        ),
      ]),
    ),
  };
}

export default ({ experiment, haulwise, data }) => {
  if (!data) throw new Error("Give --data FOLDER, with the instances in FOLDER/procurement.");
  return { ...generated(experiment("procurement")), ...published(haulwise, data) };
};
