import { InputError, quote } from "@haulwise/core";
import { strToU8, zipSync } from "fflate";
import readWorkbook from "read-excel-file/universal";
import type { Cell, Sheet } from "../sheet.js";
import { UNSAVED_FORMULA } from "../cells/errors.js";
import { refusePast } from "./limits.js";
import { joinSlices, storeInSlices } from "./slices.js";
import { unzipWithinLimit } from "./unzip.js";

const XML_PART = /^xl\/.*\.(xml|rels)$/;
const WORKSHEET = /worksheets\/[^/]+\.xml$/;
const ERROR_CELL = /(<(?:\w+:)?c [^>]*?\bt=)"e"/g;
const UNSAVED_CELL = /<c ([^>]*)(?<!\/)><f\b[^>]*?(?:\/>|>[^<]*<\/f>)(?:<v ?\/>|<v><\/v>)?<\/c>/g;
const ADDRESS = /<(?:\w+:)?(?:c [^>]*?\br="([A-Z]+)(\d+)"[^>]*(?<!\/)>|row [^>]*?\br="(\d+)")/g;

/** The library pads every row to the farthest filled cell, so that rectangle is what must fit. */
function cellsSpanned(xml: string): number {
  let lastRow = 0;
  let lastColumn = "";
  for (const [, column, row, anyRow] of xml.matchAll(ADDRESS)) {
    refusePast("rows", Number(row ?? anyRow));
    if (!column) continue;
    lastRow = Math.max(lastRow, Number(row));
    if ((column.length - lastColumn.length || Number(column > lastColumn)) > 0) lastColumn = column;
  }
  return lastRow * [...lastColumn].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0);
}

/** The library reads errors and formulas never calculated as empty cells, which would hide them. */
function keepErrors(xml: string): string {
  const kept = xml.includes('t="e"') ? xml.replace(ERROR_CELL, '$1"str"') : xml;
  if (!kept.includes("<f")) return kept;
  return kept.replace(UNSAVED_CELL, (cell, attributes: string) =>
    attributes.includes('t="str"') && cell.includes("<v")
      ? cell
      : `<c ${attributes.replace(/\bt="\w+"/, "")} t="str"><v>${UNSAVED_FORMULA}</v></c>`,
  );
}

/** The workbook's XML parts, checked against the limits and zipped again without compression. */
function checkedArchive(bytes: Uint8Array): ArrayBuffer {
  const parts = unzipWithinLimit(bytes, XML_PART);
  if (!parts["xl/workbook.xml"]) {
    throw new InputError("is a zip file, but not an xlsx workbook. Save it as xlsx or CSV.");
  }
  let cells = 0;
  for (const name of Object.keys(parts).filter((part) => WORKSHEET.test(part))) {
    const xml = new TextDecoder().decode(parts[name]);
    refusePast("cells", (cells += cellsSpanned(xml)));
    const kept = keepErrors(xml);
    if (!storeInSlices(parts, name, kept) && kept !== xml) parts[name] = strToU8(kept);
  }
  return zipSync(parts, { level: 0 }).buffer as ArrayBuffer;
}

export async function readXlsx(bytes: Uint8Array): Promise<Sheet[]> {
  try {
    const sheets = await readWorkbook(checkedArchive(bytes));
    const whole = joinSlices(
      sheets.map(({ sheet, data }) => ({ name: sheet, rows: data as Cell[][] })),
    );
    return whole.map((sheet) => ({ ...sheet, place: `sheet ${quote(sheet.name)}` }));
  } catch (error) {
    if (error instanceof InputError) throw error;
    const cause = error instanceof Error ? ` (${error.message.slice(0, 100)})` : "";
    throw new InputError(
      `is a damaged workbook${cause}. Open it in a spreadsheet and save it again as xlsx.`,
    );
  }
}
