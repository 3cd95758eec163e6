import { sum } from "@haulwise/core";
import type { HistoryFigure } from "@haulwise/figures";
import * as Plot from "@observablehq/plot";
import { markup, type Markup } from "../html.js";
import { extent, largestFirst, thin } from "../lists.js";
import { roomFor, shorten, valueScale } from "./axes.js";
import { INK, legend, MAIN, OUTER, PALETTE } from "./colours.js";
import { atEachWidth, draw } from "./draw.js";
import { fold } from "./fold.js";

type Series = HistoryFigure["series"][number];

const SERIES_AT_ONCE = 6;
// Only the latest periods are drawn: more would blur, and thinning would hide a season.
const MOST_PERIODS = 400;
const [BAND, AHEAD, AHEAD_BAND] = [OUTER, PALETTE[5], "var(--ahead)"];

function chart({ labels, y }: HistoryFigure, series: Series): Markup {
  const { first, mean, lower, upper, forecast = [] } = series;
  const past = series.observed
    .map((seen, t) => ({ x: first + t, seen, mean: mean[t], lower: lower[t], upper: upper[t] }))
    .slice(-MOST_PERIODS);
  const periods = [...past, ...forecast].map(({ x }) => x);
  const ys = [
    ...past.flatMap(({ seen, lower, upper }) => [seen, lower, upper]),
    ...forecast.flatMap(({ p5, p95 }) => [p5, p95]),
  ];
  const room = roomFor(periods.map((period) => labels[period]));
  const cut = series.observed.length > past.length && `; the last ${MOST_PERIODS} periods`;
  const charts = atEachWidth((width) =>
    draw({
      width,
      height: 190,
      marginLeft: 56,
      marginRight: room / 2,
      marginTop: 26,
      marginBottom: 26,
      x: {
        domain: extent(periods),
        label: null,
        ticks: thin(periods, Math.max(2, Math.min(7, Math.floor((width - 56) / (1.2 * room))))),
        tickFormat: (period: number) => shorten(labels[period]),
      },
      y: { ...valueScale(y, ys, 4), grid: true },
      marks: [
        Plot.areaY(past, { x: "x", y1: "lower", y2: "upper", fill: BAND }),
        Plot.line(past, { x: "x", y: "mean", stroke: MAIN, strokeWidth: 1 }),
        Plot.line(past, { x: "x", y: "seen", stroke: INK, strokeWidth: 1 }),
        Plot.areaY(forecast, { x: "x", y1: "p5", y2: "p95", fill: AHEAD_BAND }),
        Plot.line(forecast, { x: "x", y: "p50", stroke: AHEAD }),
      ],
    }),
  );
  return markup`<h3>${series.name} <small>${series.remark}${cut}</small></h3>${charts}`;
}

export function historyChart(figure: HistoryFigure): Markup | null {
  if (figure.series.length === 0) return null;
  const key: [string, string][] = [
    ["seen", INK],
    ["expected a period before", MAIN],
    ["its 90% range", BAND],
  ];
  if (figure.series.some(({ forecast }) => forecast?.length)) {
    key.push(["forecast", AHEAD], ["its 90% range", AHEAD_BAND]);
  }
  const sorted = largestFirst(figure.series, ({ observed }) => sum(observed));
  const charts = fold(sorted, SERIES_AT_ONCE, (part) => part.map((one) => chart(figure, one)));
  return markup`${legend(key)}${charts}`;
}
