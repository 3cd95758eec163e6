import { sum } from "@haulwise/core";
import type { TableFigure } from "@haulwise/figures";
import { axisTitle, formatExact, formatNumber } from "../format.js";
import { markup, type Markup } from "../html.js";
import { extent } from "../lists.js";
import { WIDE } from "./draw.js";
import { leftOff, withMore } from "./fold.js";

const ROWS_AT_ONCE = 40;
// Some 200 sheets of paper. A longer table is for a spreadsheet.
const MOST_ROWS = 10_000;
// A column of longer texts than this may be broken anywhere, and has a card's whole width.
const LONG_TEXT = 20;
// A chart shrinks to fit a phone of 360 pixels, but a table cannot.
const SMALL_PHONE = 336;
const LONG_COLUMN = 130;
// A bold letter's width, and a cell's padding.
const [LETTER, PADDING] = [7.6, 12];

const longest = (texts: readonly string[]): number => extent(texts.map(({ length }) => length))[1];

/** A table. Where its columns would not fit, the style sheet sets each row as a card. */
export function table({ columns, rows, complete }: TableFigure): Markup | null {
  if (rows.length === 0) return null;
  const headings = columns.map(axisTitle);
  const texts = rows.slice(0, complete ? Infinity : MOST_ROWS).map((row) =>
    columns.map(({ unit }, i) => {
      const value = row[i] ?? null;
      // A count stays on the line of what it counts.
      if (typeof value === "string") return value.replaceAll(" × ", "\u00a0×\u00a0");
      return complete && value !== null ? formatExact(value) : formatNumber(value, unit);
    }),
  );
  const cells = columns.map((_, i) => texts.map((row) => row[i]));
  const long = cells.map((column) => longest(column) > LONG_TEXT);
  const kinds = cells.map((column, i) => {
    if (
      rows.every((row) => typeof row[i] !== "string") ||
      rows.some((row) => typeof row[i] === "number")
    )
      return "number";
    // An id such as CHI-ATL is not broken at its hyphen.
    return long[i] || column.some((text) => text.includes(" ")) ? "text" : "word";
  });
  const widths = headings.map((heading, i) => {
    const words = [heading, ...cells[i]].flatMap((text) => text.split(" "));
    return long[i] ? LONG_COLUMN : PADDING + LETTER * longest(words);
  });
  const fit = sum(widths) > WIDE ? "beyond-paper" : sum(widths) > SMALL_PHONE && "beyond-phone";

  const cell = (text: string, i: number): Markup => {
    const length = ["", "–"].includes(text) ? " blank" : long[i] && " long";
    return markup`<td class="${kinds[i]}${length}"${fit && markup` data-label="${headings[i]}"`}>${text}</td>`;
  };
  const lines = texts.map((row) => markup`<tr>${row.map(cell)}</tr>`);
  const heads = headings.map(
    (text, i) =>
      markup`<th scope="col" class="${kinds[i]}">${text || markup`<span class="unseen">Name</span>`}</th>`,
  );
  const shown = complete ? lines.length : ROWS_AT_ONCE;
  const more = lines.length > shown && markup`<tbody class="more">${lines.slice(shown)}</tbody>`;
  const whole = markup`<table class="${fit}"><thead><tr>${heads}</tr></thead><tbody>${lines.slice(0, shown)}</tbody>${more}</table>`;
  return more ? withMore([whole, leftOff(rows.length - lines.length)], shown, rows.length) : whole;
}
