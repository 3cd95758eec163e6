import type { Bar, BarsFigure } from "@haulwise/figures";
import * as Plot from "@observablehq/plot";
import { group as groupBy } from "d3-array";
import { formatNumber, formatQuantity } from "../format.js";
import { markup, type Markup } from "../html.js";
import { largestFirst, sum } from "../lists.js";
import { markerRules, nameScale, roomAbove, roomFor, sequenceScale, valueScale } from "./axes.js";
import { colouring, LIMIT, type Colouring } from "./colours.js";
import { draw } from "./draw.js";
import { fold, ROWS_AT_ONCE } from "./fold.js";

interface Stack {
  label: string;
  bars: Bar[];
  /** How far it reaches above and below zero. */
  above: number;
  below: number;
}

function toStacks(bars: readonly Bar[]): Stack[] {
  return Array.from(
    groupBy(bars, (bar) => bar.label),
    ([label, parts]) => ({
      label,
      bars: parts,
      above: sum(parts.map(({ value }) => Math.max(0, value))),
      below: sum(parts.map(({ value }) => Math.min(0, value))),
    }),
  );
}

function barStyle({ value }: BarsFigure, colours: Colouring): Plot.MarkOptions {
  return {
    fill: (bar: Bar) => colours.of(bar.series),
    title: (bar: Bar) =>
      [bar.label, bar.series, formatQuantity(bar.value, value.unit)].filter(Boolean).join("\n"),
  };
}

function columns(figure: BarsFigure, stacks: Stack[], reach: number[], colours: Colouring): Markup {
  const { limit } = figure;
  const labels = stacks.map(({ label }) => label);
  return draw({
    height: 280,
    marginLeft: 72,
    marginTop: 32,
    marginBottom: 42,
    x: { ...sequenceScale(figure.category, labels), padding: 0.2 },
    y: { ...valueScale(figure.value, reach), nice: true, grid: true },
    marks: [
      Plot.barY(figure.bars, { x: "label", y: "value", ...barStyle(figure, colours) }),
      Plot.ruleY([0]),
      limit && [
        Plot.ruleY([limit.at], { stroke: LIMIT, strokeDasharray: "4 3" }),
        Plot.text([limit], { y: "at", text: "label", frameAnchor: "right", dy: -9, fill: LIMIT }),
      ],
    ],
  });
}

function rows(figure: BarsFigure, stacks: Stack[], reach: number[], colours: Colouring): Markup {
  const markers = figure.limit ? [figure.limit] : [];
  const marginLeft = roomFor([figure.category, ...stacks.map(({ label }) => label)]);
  const bySize = largestFirst(stacks, ({ above, below }) => above - below);
  // The first series tends to be the verdict that matters, such as taken, so its bars come first.
  const leads = ({ bars }: Stack): boolean =>
    bars.some(({ series, value }) => series === figure.bars[0].series && value !== 0);
  const sorted = [...bySize.filter(leads), ...bySize.filter((stack) => !leads(stack))];
  return fold(sorted, ROWS_AT_ONCE, (part) => {
    const labels = part.map(({ label }) => label);
    const bars = part.flatMap((stack) => stack.bars);
    return draw({
      height: roomAbove(markers) + 42 + 24 * part.length,
      marginLeft,
      marginRight: 84,
      marginTop: roomAbove(markers),
      marginBottom: 42,
      x: { ...valueScale(figure.value, reach, 5), grid: true },
      y: { ...nameScale(figure.category, labels), padding: 0.2 },
      marks: [
        Plot.barX(bars, { x: "value", y: "label", ...barStyle(figure, colours) }),
        Plot.text(part, {
          x: "above",
          y: "label",
          text: ({ above, below }: Stack) => formatNumber(above + below, figure.value.unit),
          textAnchor: "start",
          dx: 5,
        }),
        Plot.ruleX([0]),
        markerRules(markers, figure.value, reach),
      ],
    });
  });
}

export function barsChart(figure: BarsFigure): Markup | null {
  if (figure.bars.length === 0) return null;
  const stacks = toStacks(figure.bars);
  const reach = [0, figure.limit?.at ?? 0, ...stacks.flatMap(({ above, below }) => [above, below])];
  const colours = colouring(figure.bars.map((bar) => bar.series));
  const layout = figure.sequence ? columns : rows;
  return markup`${colours.legend}${layout(figure, stacks, reach, colours)}`;
}
