import type { Figure } from "@haulwise/figures";

export type Cell = string | number;

export interface Table {
  /** What was run and how it was measured, in Markdown. */
  method: string;
  columns: string[];
  /** Numbers are shown to three significant digits. */
  rows: Cell[][];
}

/** A row of the page's one table. */
export interface Headline {
  work: string;
  result: string;
  /** What the result should be read against, if anything. */
  baseline?: string;
}

/** What a benchmark adds to the page of headlines. */
export interface Summary {
  /** A sentence for the top of that page and of the README. Few benchmarks deserve one. */
  finding?: string;
  headlines: Headline[];
  /** How the headlines were measured, in a sentence or two. */
  method: string;
  /** By a key for the file's name. Any figure that fits one image: at most 8 curves or 24 bars. */
  charts?: Record<string, Figure>;
}

/** The rows, by heading, of the first table that has a column. None if that table was not measured. */
export function rowsWith(tables: Table[], column: string): Record<string, Cell>[] {
  const table = tables.find(({ columns }) => columns.includes(column));
  return (table?.rows ?? []).map((row) =>
    Object.fromEntries(table!.columns.map((heading, k) => [heading, row[k]])),
  );
}

/** A cell as text. A headline has two digits, since a third would not repeat. */
export function shown(cell: Cell, digits = 2): string {
  if (typeof cell === "string") return cell;
  return cell.toLocaleString("en", { maximumSignificantDigits: digits });
}

/** The least and the most of a column of numbers: `2 to 12`. */
export function span(rows: Record<string, Cell>[], column: string): string {
  const values = rows.map((row) => Number(row[column]));
  return [...new Set([shown(Math.min(...values)), shown(Math.max(...values))])].join(" to ");
}
