import { shareOf } from "./tools/figures.js";

const HARD = [
  ["instance.uncertainty.series.*.law.deviation", 25, "volatile"],
  ["instance.exits.*.shortageCost", 100, "dear"],
  ["instance.sources.*.lanes.*.transitTime", 2, "slow"],
  ["instance.sources.Contract.capacity", 95, "tight"],
];

export default ({ experiment }) => {
  const cases = experiment("uncertainty").map(({ levels, measures, gap }) => ({
    hard: HARD.filter(([factor, level]) => levels[factor] === level).map(([, , word]) => word),
    ...shareOf(measures["rival.objective"], measures["rival.saving"], measures["rival.halfWidth"]),
    gap,
  }));
  const widest = Math.round(100 * Math.max(...cases.map(({ gap }) => gap)));
  return {
    savings: {
      kind: "intervals",
      title: "What SDDP saves over replanning on a forecast",
      note: `With 95% intervals, paired on fresh paths. SDDP's widest gap is ${widest}%.`,
      category: "Hard factors",
      value: { label: "Share of the rival's cost", unit: "%" },
      intervals: cases
        .sort((a, b) => b.hard.length - a.hard.length || b.mean - a.mean)
        .map(({ hard, mean, halfWidth }) => ({
          label: hard.join(", ") || "none",
          series: hard.length > 2 ? "Three or four" : "Two at most",
          mean,
          halfWidth,
        })),
    },
  };
};
