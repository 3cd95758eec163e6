import type { HeatmapFigure } from "@haulwise/figures";
import * as Plot from "@observablehq/plot";
import { axisTitle, formatNumber, formatQuantity } from "../format.js";
import { markup, type Markup } from "../html.js";
import { chunks, distinct } from "../lists.js";
import { nameScale, roomFor, shorten, span } from "./axes.js";
import { INK, legend, SHADES, SIGNED_SHADES } from "./colours.js";
import { draw, WIDTH } from "./draw.js";
import { fold, ROWS_AT_ONCE } from "./fold.js";

type Cell = HeatmapFigure["cells"][number];

const MOST_COLUMNS = 32;
const LIGHT_INK = new Set([...SHADES.slice(-2), SIGNED_SHADES[0]]);

/** Equal classes of value, centred on zero where the values have both signs. */
function shading({ cells, value }: HeatmapFigure): { of(cell: Cell): string; legend: Markup } {
  const [least, most] = span(cells.map((cell) => cell.value));
  const signed = least < 0 && most > 0;
  const shades = signed ? SIGNED_SHADES : SHADES;
  const high = signed ? Math.max(-least, most) : most;
  const low = signed ? -high : least;
  const step = (high - low) / shades.length;
  const edge = (i: number): string => formatNumber(low + i * step, value.unit);
  return {
    of: (cell) => shades[Math.min(shades.length - 1, Math.floor((cell.value - low) / step))],
    legend: markup`<h3>${axisTitle(value)}</h3>${legend(
      shades.map((shade, i) => [`${edge(i)} to ${edge(i + 1)}`, shade]),
    )}`,
  };
}

export function heatmapChart(figure: HeatmapFigure): Markup | null {
  const cells = figure.cells.filter(({ value }) => Number.isFinite(value));
  if (cells.length === 0) return null;
  const shade = shading(figure);
  const allRows = distinct(cells.map(({ row }) => row));
  const marginLeft = roomFor([figure.row, ...allRows]);
  const text = ({ value }: Cell): string => formatNumber(value, figure.value.unit);
  const textWidth = roomFor(cells.map(text)) - 14;

  const tile = ({ rows, columns }: { rows: string[]; columns: string[] }): Markup => {
    const [inRows, inColumns] = [new Set(rows), new Set(columns)];
    const inside = cells.filter(({ row, column }) => inRows.has(row) && inColumns.has(column));
    const cellWidth = Math.min(
      Math.max(110, roomFor(columns)),
      (WIDTH - marginLeft - 12) / columns.length,
    );
    const upright = roomFor(columns) - 14 > cellWidth;
    const marginBottom = 24 + (upright ? roomFor(columns) : 20);
    return draw({
      width: marginLeft + 12 + cellWidth * columns.length,
      height: 28 + marginBottom + 22 * rows.length,
      marginLeft,
      marginRight: 12,
      marginTop: 28,
      marginBottom,
      x: {
        type: "band",
        domain: columns,
        label: figure.column,
        padding: 0.05,
        tickSize: 0,
        tickRotate: upright ? -90 : 0,
        tickFormat: (name: string) => shorten(name),
      },
      y: { ...nameScale(figure.row, rows), padding: 0.05 },
      marks: [
        Plot.cell(inside, {
          x: "column",
          y: "row",
          fill: shade.of,
          title: ({ row, column, value }: Cell) =>
            `${row}, ${column}: ${formatQuantity(value, figure.value.unit)}`,
        }),
        Plot.text(textWidth <= cellWidth ? inside : [], {
          x: "column",
          y: "row",
          text,
          fill: (cell: Cell) => (LIGHT_INK.has(shade.of(cell)) ? "white" : INK),
        }),
      ],
    });
  };

  const columnParts = chunks(distinct(cells.map(({ column }) => column)), MOST_COLUMNS);
  if (columnParts.length === 1) {
    const charts = fold(allRows, ROWS_AT_ONCE, (rows) => tile({ rows, columns: columnParts[0] }));
    return markup`${shade.legend}${charts}`;
  }
  const tiles = chunks(allRows, ROWS_AT_ONCE).flatMap((rows) =>
    columnParts.map((columns) => ({ rows, columns })),
  );
  return markup`${shade.legend}${fold(tiles, 1, ([only]) => tile(only))}`;
}
