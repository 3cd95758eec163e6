import { InputError, quote } from "@haulwise/core";
import { strToU8, zipSync } from "fflate";
import { DAY } from "../cells/dates.js";
import { columnName, type Cell, textOf } from "../sheet.js";
import { LIMITS } from "./limits.js";
import { escapeXml, MAIN, STYLE, workbookParts } from "./xlsx-parts.js";

// Written here, because the libraries compress large sheets on worker threads of their own, which
// fail to start under some of Node's flags and under a page's content security policy.

/** A sheet to write. Its first row holds the headings. */
export interface SheetToWrite {
  name: string;
  rows: readonly (readonly (Cell | undefined)[])[];
}

const LONGEST_NAME = 31;
const WIDEST_COLUMN = 80;
const ROWS_MEASURED = 200;
const LINE_POINTS = 15;
const TALLEST_ROW = 409;
const DAY_ZERO = Date.UTC(1899, 11, 30);

/** Names that spreadsheets accept: short, distinct, and without the marks that references use. */
function sheetNames(sheets: readonly SheetToWrite[]): string[] {
  const taken = new Set<string>();
  return sheets.map(({ name }) => {
    const plain = name.replace(/[[\]/\\:*?'\p{Cc}]/gu, " ").trim() || "Sheet";
    let free = plain.slice(0, LONGEST_NAME);
    for (let copy = 2; taken.has(free.toLowerCase()); copy++)
      free = `${plain.slice(0, LONGEST_NAME - 6)} ${copy}`;
    taken.add(free.toLowerCase());
    return free;
  });
}

/** Text as a cell stores it: without the characters that XML forbids, and with no accidental escape. */
function literal(text: string): string {
  const allowed = text.replace(/[^\t\n\r -\uFFFD]/g, "");
  return escapeXml(allowed.replace(/_(?=x[0-9a-f]{4}_)/gi, "_x005F_"));
}

/** `strings` numbers the workbook's distinct texts, and gains this cell's. */
function cellXml(cell: Cell, column: number, row: number, strings: Map<string, number>): string {
  const xml = (type: string, value: number, style: number = STYLE.plain): string => {
    const shown = row === 1 ? STYLE.heading : style;
    const attributes = (shown ? ` s="${shown}"` : "") + (type === "n" ? "" : ` t="${type}"`);
    return `<c r="${columnName(column)}${row}"${attributes}><v>${value}</v></c>`;
  };
  if (typeof cell === "boolean") return xml("b", Number(cell));
  if (typeof cell === "number" && Number.isFinite(cell)) return xml("n", cell);
  if (cell instanceof Date && row > 1) return xml("n", (+cell - DAY_ZERO) / DAY, STYLE.date);
  const text = cell instanceof Date ? textOf(cell) : String(cell);
  const index = strings.get(text) ?? strings.size;
  strings.set(text, index);
  return xml("s", index, text.length > WIDEST_COLUMN ? STYLE.wrapped : STYLE.plain);
}

function columnsXml(rows: SheetToWrite["rows"]): string {
  const longest: number[] = [];
  for (const row of rows.slice(0, ROWS_MEASURED)) {
    row.forEach((cell, i) => (longest[i] = Math.max(longest[i] ?? 8, textOf(cell).length)));
  }
  const columns = Array.from(longest, (length = 8, i) => {
    const width = Math.min(WIDEST_COLUMN, length + 3);
    return `<col min="${i + 1}" max="${i + 1}" width="${width}" customWidth="1"/>`;
  });
  return columns.length > 0 ? `<cols>${columns.join("")}</cols>` : "";
}

/** Not every spreadsheet makes room for wrapped text when it opens a file. */
function heightOf(row: SheetToWrite["rows"][number]): string {
  let lines = 1;
  for (const cell of row) {
    if (typeof cell === "string") lines = Math.max(lines, Math.ceil(cell.length / WIDEST_COLUMN));
  }
  return lines > 1 ? ` ht="${Math.min(TALLEST_ROW, lines * LINE_POINTS)}" customHeight="1"` : "";
}

/** A sheet with its first row frozen, which prints one page wide. */
function sheetXml({ rows }: SheetToWrite, strings: Map<string, number>): string {
  const body = rows.map((row, index) => {
    const cells = row.map((cell, column) =>
      cell === null || cell === undefined ? "" : cellXml(cell, column, index + 1, strings),
    );
    return `<row r="${index + 1}"${heightOf(row)}>${cells.join("")}</row>`;
  });
  return [
    `<worksheet xmlns="${MAIN}"><sheetPr><pageSetUpPr fitToPage="1"/></sheetPr>`,
    '<sheetViews><sheetView workbookViewId="0">',
    '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>',
    `</sheetView></sheetViews>${columnsXml(rows)}<sheetData>${body.join("")}</sheetData>`,
    '<pageSetup orientation="landscape" fitToHeight="0"/></worksheet>',
  ].join("");
}

/** An xlsx workbook with bold, frozen headings. Text is always stored as text, never as a formula. */
export async function writeXlsx(sheets: readonly SheetToWrite[]): Promise<Uint8Array> {
  const long = sheets.find(({ rows }) => rows.length > LIMITS.rows);
  if (long) {
    const message = `${quote(long.name)} has more rows than a sheet can hold. Write it as CSV.`;
    throw new InputError(message, { code: "limit-exceeded" });
  }
  const some = sheets.length > 0 ? sheets : [{ name: "", rows: [] }];
  const strings = new Map<string, number>();
  const worksheets = some.map((sheet) => sheetXml(sheet, strings));
  const parts = workbookParts(sheetNames(some), worksheets, Array.from(strings.keys(), literal));
  return zipSync(Object.fromEntries(parts.map(([path, xml]) => [path, strToU8(xml)])));
}
