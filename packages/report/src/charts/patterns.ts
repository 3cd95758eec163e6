import { sum } from "@haulwise/core";
import type { Pattern, PatternsFigure } from "@haulwise/figures";
import * as Plot from "@observablehq/plot";
import { formatExact, formatNumber } from "../format.js";
import { markup, type Markup } from "../html.js";
import { distinct, largestFirst } from "../lists.js";
import { roomFor, ticksIn, valueScale } from "./axes.js";
import { colouring, INK, PALE, PAPER } from "./colours.js";
import { atEachWidth, CHARACTER_WIDTH, draw, NARROW } from "./draw.js";
import { fold, ROWS_AT_ONCE } from "./fold.js";
import { rowsOf } from "./rows.js";

interface Piece {
  row: number;
  from: number;
  to: number;
  text: string;
  label?: string;
}

// More equal pieces than this are drawn as one run: a pattern may hold millions.
const MOST_SEPARATE = 12;
// Half opaque, so that the text on a piece can be read.
const TINT = 0.5;

function piecesOf({ items }: Pattern, row: number): Piece[] {
  let end = 0;
  return items.flatMap(({ size, count, label }) => {
    const runs = count > MOST_SEPARATE ? [count] : Array<number>(count).fill(1);
    return runs.map((run) => {
      const text = (run > 1 ? `${formatNumber(run)} × ` : "") + formatExact(size);
      return { row, from: end, to: (end += run * size), text, label };
    });
  });
}

export function patternsChart(figure: PatternsFigure): Markup | null {
  if (figure.patterns.length === 0) return null;
  const { capacity, size } = figure;
  const patterns = largestFirst(figure.patterns, ({ count }) => count);
  const labels = patterns.flatMap(({ items }) => items.map(({ label }) => label));
  // In the order of their names, so that one is found in a long legend.
  const { compare } = new Intl.Collator("en", { numeric: true });
  const colours = colouring(
    distinct(labels)
      .filter((label) => label !== undefined)
      .sort(compare),
    TINT,
  );
  const room = (pattern: Pattern): number => pattern.capacity ?? capacity;
  const uses = ({ count, name }: Pattern): string =>
    `${formatNumber(count)} ×${name ? ` ${name}` : ""}`;
  const spare = (pattern: Pattern): string =>
    pattern.rest
      ? `${formatExact(pattern.rest.size)} ${pattern.rest.label}`
      : `${formatNumber(room(pattern) - sum(pattern.items.map(({ size, count }) => size * count)))} spare`;

  const chart = (part: Pattern[], width: number): Markup => {
    // On a phone the bar needs the whole width, and its words go above it.
    const narrow = width <= NARROW;
    const name = (pattern: Pattern): string =>
      uses(pattern) + (narrow ? ` (${spare(pattern)})` : "");
    const layout = rowsOf("Uses", patterns.map(name), width, narrow ? 0 : 1);
    const { y, marks: names } = layout.named(part.map(name));
    const { marginLeft, clear } = layout;
    const marginRight = narrow ? 16 : roomFor(patterns.map(spare));
    const pixels = width - marginLeft - marginRight;
    // Colours are hard to tell apart among many, so a piece carries its label where there is room.
    const caption = ({ from, to, text, label }: Piece): string | undefined =>
      [label ? `${label}: ${text}` : text, text].find(
        ({ length }) => ((to - from) * pixels) / capacity > CHARACTER_WIDTH * length + 2,
      );
    const rows = [...part.keys()];
    const pieces = part.flatMap(piecesOf);
    return draw({
      width,
      height: 70 + layout.rowHeight * part.length,
      marginLeft,
      marginRight,
      marginTop: 28,
      marginBottom: 42,
      x: valueScale(size, [0, capacity], ticksIn(pixels, [0, capacity])),
      y,
      marks: [
        Plot.barX(part, {
          ...clear,
          y: rows,
          x1: ({ items }: Pattern) => sum(items.map(({ size, count }) => size * count)),
          x2: room,
          fill: PALE,
          fillOpacity: TINT,
        }),
        Plot.barX(pieces, {
          ...clear,
          y: "row",
          x1: "from",
          x2: "to",
          fill: ({ label }: Piece) => colours.of(label),
          fillOpacity: TINT,
          stroke: PAPER,
          title: ({ label, text }: Piece) => [label, text, size.unit].filter(Boolean).join(" "),
        }),
        Plot.text(pieces.filter(caption), {
          ...clear,
          x: ({ from, to }: Piece) => (from + to) / 2,
          y: "row",
          text: caption,
          fill: INK,
        }),
        names ?? Plot.text(part, { x: capacity, y: rows, text: spare, textAnchor: "start", dx: 8 }),
      ],
    });
  };
  const charts = atEachWidth((width) => fold(patterns, ROWS_AT_ONCE, (part) => chart(part, width)));
  const alike = patterns.every((pattern) => room(pattern) === capacity);
  const heading = alike && markup`<h3>Each holds ${formatExact(capacity)} ${size.unit}</h3>`;
  return markup`${heading}${colours.legend}${charts}`;
}
