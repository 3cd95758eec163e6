import { InputError } from "@haulwise/core";
import writeWorkbook, { type Cell as Written } from "write-excel-file/universal";
import { type Cell, quote, textOf } from "../sheet.js";
import { TABLE_LIMITS } from "./limits.js";

/** A sheet to write. Its first row holds the headings. */
export interface SheetToWrite {
  name: string;
  rows: readonly (readonly (Cell | undefined)[])[];
}

const LONGEST_NAME = 31;
const WIDEST_COLUMN = 80;
const ROWS_MEASURED = 200;

/** Names that spreadsheets accept: short, distinct, and without the marks that references use. */
function sheetNames(sheets: readonly SheetToWrite[]): string[] {
  const taken = new Set<string>();
  return sheets.map(({ name }) => {
    const plain = name.replace(/[[\]/\\:*?']/g, " ").trim() || "Sheet";
    let free = plain.slice(0, LONGEST_NAME);
    for (let copy = 2; taken.has(free.toLowerCase()); copy++)
      free = `${plain.slice(0, LONGEST_NAME - 6)} ${copy}`;
    taken.add(free.toLowerCase());
    return free;
  });
}

/** Text that the library will store as it is. */
function literal(text: string): string {
  // It looks strings up in a plain object, and drops control characters only after that.
  if (text in Object.prototype) return `\x01${text}`;
  return text.replace(/_(?=x[0-9a-f]{4}_)/gi, "_x005F_");
}

function written(cell: Cell | undefined, heading: boolean): Written {
  if (cell === null || cell === undefined) return null;
  if (cell instanceof Date) return { value: cell, format: "yyyy-mm-dd" };
  const value = typeof cell === "boolean" || Number.isFinite(cell) ? cell : literal(String(cell));
  if (heading) return { value, fontWeight: "bold", backgroundColor: "#e4ebf2" };
  return typeof value === "string" && value.length > WIDEST_COLUMN ? { value, wrap: true } : value;
}

function widths(rows: SheetToWrite["rows"]): { width: number }[] {
  const longest: number[] = [];
  for (const row of rows.slice(0, ROWS_MEASURED)) {
    row.forEach((cell, i) => (longest[i] = Math.max(longest[i] ?? 8, textOf(cell).length)));
  }
  return Array.from(longest, (length = 8) => ({ width: Math.min(WIDEST_COLUMN, length + 3) }));
}

/** An xlsx workbook with bold, frozen headings. Text is always stored as text, never as a formula. */
export async function writeXlsx(sheets: readonly SheetToWrite[]): Promise<Uint8Array> {
  const long = sheets.find(({ rows }) => rows.length > TABLE_LIMITS.rows);
  if (long) {
    const message = `${quote(long.name)} has more rows than a sheet can hold. Write it as CSV.`;
    throw new InputError(message, { code: "limit-exceeded" });
  }
  const some = sheets.length > 0 ? sheets : [{ name: "", rows: [] }];
  const names = sheetNames(some);
  const workbook = some.map(({ rows }, i) => ({
    sheet: names[i],
    data: rows.map((row, index) => row.map((cell) => written(cell, index === 0))),
    columns: widths(rows),
    stickyRowsCount: 1,
  }));
  return new Uint8Array(await (await writeWorkbook(workbook).toBlob()).arrayBuffer());
}
