import type { IntervalsFigure } from "@haulwise/figures";
import * as Plot from "@observablehq/plot";
import { group as groupBy } from "d3-array";
import { formatEstimate } from "../format.js";
import { markup, type Markup } from "../html.js";
import { markerRules, nameScale, roomAbove, roomFor, shorten, valueScale } from "./axes.js";
import { colouring, PALE } from "./colours.js";
import { draw } from "./draw.js";
import { fold, ROWS_AT_ONCE } from "./fold.js";

type Interval = IntervalsFigure["intervals"][number];

const reachOf = ({ halfWidth }: Interval): number => (Number.isFinite(halfWidth) ? halfWidth : 0);

/** A row an interval. Those that share a label stand together, and the first one bears it. */
export function intervalsChart(figure: IntervalsFigure): Markup | null {
  const { value, markers = [] } = figure;
  const groups = groupBy(figure.intervals, ({ label }) => label);
  const rows = [...groups.values()].flat().map((interval, row) => ({
    ...interval,
    key: String(row),
    low: interval.mean - reachOf(interval),
    high: interval.mean + reachOf(interval),
    text: formatEstimate(interval.mean, interval.halfWidth, value.unit === "%" ? "%" : undefined),
  }));
  if (rows.length === 0) return null;
  const reach = [...rows.flatMap(({ low, high }) => [low, high]), ...markers.map(({ at }) => at)];
  const colours = colouring(rows.map(({ series }) => series));
  const colour = ({ series }: Interval): string => colours.of(series);
  const charts = fold(rows, ROWS_AT_ONCE, (part) => {
    const firsts = part.filter(({ label }, i) => label !== part[i - 1]?.label);
    const keys = part.map(({ key }) => key);
    return draw({
      height: roomAbove(markers) + 42 + 24 * part.length,
      marginLeft: roomFor([figure.category, ...groups.keys()]),
      marginRight: roomFor(rows.map(({ text }) => text)),
      marginTop: roomAbove(markers),
      marginBottom: 42,
      x: { ...valueScale(value, reach, 4), inset: 12, grid: true },
      y: {
        ...nameScale(figure.category, keys),
        ticks: firsts.map(({ key }) => key),
        tickFormat: (key: string) => shorten(rows[Number(key)].label),
      },
      marks: [
        Plot.ruleY(part, { y: "key", stroke: PALE }),
        markerRules(markers, value, reach),
        Plot.ruleY(part, { y: "key", x1: "low", x2: "high", stroke: colour, strokeWidth: 3 }),
        Plot.dot(part, {
          x: "mean",
          y: "key",
          r: 4.5,
          fill: colour,
          title: ({ label, series }: Interval) => [label, series].filter(Boolean).join("\n"),
        }),
        Plot.text(part, {
          y: "key",
          text: "text",
          frameAnchor: "right",
          textAnchor: "start",
          dx: 8,
        }),
      ],
    });
  });
  return markup`${colours.legend}${charts}`;
}
