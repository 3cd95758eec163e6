import { join } from "node:path";
import { sum } from "d3-array";
import { table } from "./tools/figures.js";

const TOTAL = "Total ( '000 TEUs)";
const HISTORIES = [
  ["Vancouver", "container-statistics-monthly-2008-2024.csv", "TEU COUNT_Total_Total"],
  ["Kwai Tsing", "Container Throughput of Kwai Tsing Container Terminals.xlsx", TOTAL],
  ["Hong Kong", "Total_container_throughput_by_mode_of_transport_(EN).csv", TOTAL],
];

export default ({ haulwise, data }) => {
  if (!data) throw new Error("Give --data FOLDER, with the histories in FOLDER/flows.");
  const ports = HISTORIES.map(([name, file, column]) => ({
    name,
    ...haulwise("backtest", "backtest-full.yaml", join(data, "flows", file), "--column", column),
  }));
  const total = (windows, method) => sum(windows, (window) => window[method]);
  return {
    years: {
      kind: "lines",
      title: "What each method cost beyond foresight",
      note: "A dot for each year. Below the line, SDDP was the cheaper.",
      x: { label: "Forecast and replan", unit: "%" },
      y: { label: "SDDP", unit: "%" },
      series: [
        ...ports.map(({ name, windows }) => ({
          name,
          scatter: true,
          points: windows.map(({ sddp, replanning, foresight }) => ({
            x: replanning / foresight - 1,
            y: sddp / foresight - 1,
          })),
        })),
        { name: "Equal", points: [0, 0.25].map((x) => ({ x, y: x })) },
      ],
    },
    totals: table(
      "By port",
      ["Port", "From", "Years", "SDDP cheaper", "SDDP dearer by, %", "Saving a year", "±"],
      ports.map(({ name, windows, saving }) => [
        name,
        windows[0].from,
        windows.length,
        windows.filter(({ sddp, replanning }) => sddp < replanning).length,
        100 * (total(windows, "sddp") / total(windows, "replanning") - 1),
        saving.mean,
        saving.halfWidth,
      ]),
    ),
    windows: table(
      "By year",
      ["Port", "From", "SDDP", "Replanning", "Foresight", "Flows above the forecast"],
      ports.flatMap(({ name, windows }) =>
        windows.map((w) => [name, w.from, w.sddp, w.replanning, w.foresight, w.surprise]),
      ),
    ),
  };
};
