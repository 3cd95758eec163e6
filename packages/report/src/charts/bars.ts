import { sum } from "@haulwise/core";
import type { Bar, BarsFigure } from "@haulwise/figures";
import * as Plot from "@observablehq/plot";
import { group as groupBy } from "d3-array";
import { formatNumber, formatQuantity } from "../format.js";
import { markup, type Markup } from "../html.js";
import { extent, largestFirst } from "../lists.js";
import { markerRules, roomAbove, roomFor, sequenceScale, ticksIn, valueScale } from "./axes.js";
import { colouring, legend, LIMIT, PALE, PAPER, type Colouring } from "./colours.js";
import { atEachWidth, draw } from "./draw.js";
import { fold, ROWS_AT_ONCE } from "./fold.js";
import { rowsOf } from "./rows.js";

interface Stack {
  label: string;
  bars: Bar[];
  /** How far it reaches above and below zero. */
  above: number;
  below: number;
  /** What it could have reached. */
  outOf?: number;
}

interface Chart {
  figure: BarsFigure;
  stacks: Stack[];
  /** The values that the axis must hold. */
  reach: number[];
  colours: Colouring;
}

// What was on offer beyond this many times the longest bar would flatten them all, and is cut short.
const FARTHEST_OFFER = 2;
const MOST_TAKEN_AT_ONCE = 60;

function toStacks(bars: readonly Bar[]): Stack[] {
  return Array.from(
    groupBy(bars, (bar) => bar.label),
    ([label, parts]) => ({
      label,
      bars: parts,
      above: sum(parts.map(({ value }) => Math.max(0, value))),
      below: sum(parts.map(({ value }) => Math.min(0, value))),
      outOf: parts[0].outOf,
    }),
  );
}

function barStyle({ figure, colours }: Chart): Plot.MarkOptions {
  return {
    fill: (bar: Bar) => colours.of(bar.series),
    title: (bar: Bar) =>
      [bar.label, bar.series, formatQuantity(bar.value, figure.value.unit)]
        .filter(Boolean)
        .join("\n"),
  };
}

function columns(chart: Chart, width: number): Markup {
  const { figure, stacks, reach } = chart;
  const { limit } = figure;
  const labels = stacks.map(({ label }) => label);
  return draw({
    width,
    height: 280,
    marginLeft: 56,
    marginTop: 32,
    marginBottom: 42,
    x: { ...sequenceScale(figure.category, labels, width - 100), padding: 0.2 },
    y: { ...valueScale(figure.value, reach), nice: true, grid: true },
    marks: [
      Plot.barY(figure.bars, { x: "label", y: "value", ...barStyle(chart) }),
      Plot.ruleY([0]),
      limit && [
        Plot.ruleY([limit.at], { stroke: LIMIT, strokeDasharray: "4 3" }),
        Plot.text([limit], {
          y: "at",
          text: "label",
          frameAnchor: "right",
          dy: -9,
          fill: LIMIT,
          stroke: PAPER,
        }),
      ],
    ],
  });
}

function rows(chart: Chart, width: number): Markup {
  const { figure, stacks, reach } = chart;
  const { unit } = figure.value;
  const markers = figure.limit ? [figure.limit] : [];
  const layout = rowsOf(
    figure.category,
    stacks.map(({ label }) => label),
    width,
  );
  const { marginLeft, clear } = layout;
  const text = ({ above, below, outOf }: Stack): string =>
    formatNumber(above + below, unit) +
    (outOf === undefined ? "" : ` of ${formatNumber(outOf, unit)}`);
  const marginRight = roomFor(stacks.map(text));
  const pixels = width - marginLeft - marginRight;
  const farthest = extent(reach)[1];
  const end = ({ above, outOf = 0 }: Stack): number => Math.max(above, Math.min(outOf, farthest));

  const bySize = largestFirst(stacks, ({ above, below }) => above - below);
  // The first series tends to be the verdict that matters, such as taken, so its bars come first.
  const leads = ({ bars }: Stack): boolean =>
    bars.some(({ series, value }) => series === figure.bars[0].series && value !== 0);
  const sorted = [...bySize.filter(leads), ...bySize.filter((stack) => !leads(stack))];
  const taken = stacks.filter(({ above, outOf }) => outOf !== undefined && above > 0).length;
  return fold(sorted, Math.max(ROWS_AT_ONCE, Math.min(taken, MOST_TAKEN_AT_ONCE)), (part) => {
    const { y, marks: names } = layout.named(part.map(({ label }) => label));
    const bars = part.flatMap((stack, row) => stack.bars.map((bar) => ({ ...bar, row })));
    const row = [...part.keys()];
    return draw({
      width,
      height: roomAbove(markers) + 42 + layout.rowHeight * part.length,
      marginLeft,
      marginRight,
      marginTop: roomAbove(markers),
      marginBottom: 42,
      x: { ...valueScale(figure.value, reach, Math.min(5, ticksIn(pixels, reach))), grid: true },
      y,
      marks: [
        part[0].outOf === undefined
          ? null
          : Plot.barX(part, { x1: 0, x2: end, y: row, fill: PALE, ...clear }),
        Plot.barX(bars, { x: "value", y: "row", ...barStyle(chart), ...clear }),
        Plot.text(part, { x: end, y: row, text, textAnchor: "start", dx: 5, ...clear }),
        Plot.ruleX([0]),
        markerRules(markers, figure.value, reach, pixels),
        names,
      ],
    });
  });
}

/** How far the axis goes to show what was on offer. */
function offered(stacks: readonly Stack[]): number[] {
  const offers = stacks.flatMap(({ outOf }) => outOf ?? []).sort((a, b) => a - b);
  const longest = extent(stacks.map(({ above }) => above))[1] || offers[(offers.length - 1) >> 1];
  return offers.map((offer) => Math.min(offer, FARTHEST_OFFER * longest));
}

export function barsChart(figure: BarsFigure): Markup | null {
  if (figure.bars.length === 0) return null;
  const stacks = toStacks(figure.bars);
  const offers = offered(stacks);
  const reach = [
    0,
    figure.limit?.at ?? 0,
    ...stacks.flatMap(({ above, below }) => [above, below]),
    ...offers,
  ];
  const colours = colouring(figure.bars.map((bar) => bar.series));
  const key =
    offers.length > 0 &&
    legend([
      ["taken", colours.of(undefined)],
      ["left", PALE],
    ]);
  const layout = figure.sequence ? columns : rows;
  const charts = atEachWidth((width) => layout({ figure, stacks, reach, colours }, width));
  return markup`${colours.legend ?? key}${charts}`;
}
