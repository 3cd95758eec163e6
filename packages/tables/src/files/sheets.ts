import { InputError } from "@haulwise/core";
import type { Sheet } from "../sheet.js";
import { parseCsv } from "./csv.js";
import { decode } from "./decode.js";
import { refusePast } from "./limits.js";
import { readXlsx } from "./read-xlsx.js";

/** What `readSheets` is told about a file. */
export interface SheetOptions {
  /** Of a CSV file, by its WHATWG name. By default UTF-8 or UTF-16, and failing those Windows-1252. */
  encoding?: string;
}

/** The sheets of an xlsx workbook, or the one of a CSV file. The content tells which it is. */
export async function readSheets(
  { name, bytes }: { name: string; bytes: Uint8Array },
  options: SheetOptions = {},
): Promise<Sheet[]> {
  try {
    refusePast("bytes", bytes.length);
    if (bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] < 8) return await readXlsx(bytes);
    if (bytes[0] === 0xd0 && bytes[1] === 0xcf && bytes[2] === 0x11) {
      const message =
        "is an old xls workbook, or one locked by a password. Save it as xlsx, without a password.";
      throw new InputError(message, { code: "unsupported" });
    }
    const { text, notes } = decode(bytes, options.encoding);
    return [{ name: name.replace(/^.*[/\\]|\.[^./\\]*$/g, ""), notes, ...parseCsv(text) }];
  } catch (error) {
    throw error instanceof InputError ? error.inFile(name) : error;
  }
}
