import { InputError } from "@haulwise/core";
import Papa from "papaparse";
import { type Cell, textOf } from "../sheet.js";
import { refusePast } from "./limits.js";

// Commas come last, as they also stand inside the numbers of files that use the others.
const SEPARATORS = ["\t", ";", "|", ","];
const NO_SEPARATOR = "\x1f";
const SAMPLE_ROWS = 200;
/** Text that a spreadsheet would run, with or without apostrophes already before it. */
const FORMULA = /^'*[=+\-@\t\r]/;

function occurrences(text: string, part: string): number {
  let count = 0;
  for (let at = text.indexOf(part); at >= 0 && count <= 2 ** 25; at = text.indexOf(part, at + 1))
    count++;
  return count;
}

/** The separator that splits about as many rows as any other does. */
function findSeparator(text: string): string {
  const lines = text
    .slice(0, 1 << 18)
    .replace(/"[^"]*"/g, "q")
    .split("\n", SAMPLE_ROWS);
  const [heading, ...rest] = lines.filter((line) => line.trim() !== "");
  const oneColumn =
    /^[^,]*\p{L}[^,]*$/u.test(heading ?? "") && rest.every((line) => /^[\d.]+(,\d+)?$/.test(line));
  const splits = SEPARATORS.map(
    (separator) => lines.filter((line) => line.trim().includes(separator)).length,
  );
  const most = Math.max(...splits);
  if (oneColumn && rest.length > 0 && most === splits[3] && most > 0) return NO_SEPARATOR;
  return most === 0 ? "," : SEPARATORS[splits.findIndex((count) => count >= 0.7 * most)];
}

function cellOf(field: string): Cell {
  const text = field.trim();
  if (text[0] === "'" && FORMULA.test(text)) return text.slice(1);
  // Exports write ="007" to keep a spreadsheet from dropping the zeros.
  return (text[0] === "=" && /^="([^"]*)"$/.exec(text)?.[1]) || text || null;
}

export function parseCsv(saved: string): { rows: Cell[][]; separator: string } {
  refusePast("rows", Math.max(occurrences(saved, "\n"), occurrences(saved, "\r")));
  let text = saved
    .replace(/\r*\n|\r/g, "\n")
    // eslint-disable-next-line no-control-regex -- DOS ends a file with Ctrl-Z, and some exports pad with NUL.
    .replace(/[\uFEFF\u200B\x1a]|\0+(?=["\t\n,;|]|$)/g, "")
    .normalize("NFC");
  if (text.includes("\0")) throw new InputError("is not a table. Save it as CSV or xlsx.");
  const declared = /^"?sep=(.)"?(?=\n)/i.exec(text);
  const separator = declared?.[1] ?? findSeparator(text);
  refusePast("cells", occurrences(text, separator));
  if (declared) text = text.slice(declared[0].length);
  if (SEPARATORS.includes(separator))
    text = text.replace(new RegExp(`(^|[${separator}]) +"(?!")`, "gm"), '$1"');

  const { data, errors } = Papa.parse<string[]>(text, { delimiter: separator, newline: "\n" });
  const broken = errors.find(({ type }) => type === "Quotes");
  if (broken) {
    throw new InputError({
      place: `row ${(broken.row ?? 0) + 1}`,
      message:
        "a quotation mark opens a cell and does not close it. Close it, or double a mark that is part of the text.",
    });
  }
  // In place, as a second copy of a million rows keeps the collector busy for seconds.
  const rows: Cell[][] = data;
  data.forEach((fields, r) => fields.forEach((field, c) => (rows[r][c] = cellOf(field))));
  return { rows, separator };
}

/**
 * Rows as CSV text. Text that a spreadsheet would run as a formula gets a leading apostrophe, which
 * `readSheets` takes off again. Text beyond ASCII gets a byte-order mark, without which Excel garbles it.
 */
export function writeCsv(rows: readonly (readonly (Cell | undefined)[])[]): string {
  const fields = rows.map((row) =>
    row.map((cell) => (typeof cell === "string" && FORMULA.test(cell) ? `'${cell}` : textOf(cell))),
  );
  const quotes = (field: string): boolean => /[;|\t]/.test(field);
  const text = `${Papa.unparse(fields, { newline: "\n", quotes })}\n`;
  return /[^\t-~]/.test(text) ? `\uFEFF${text}` : text;
}
