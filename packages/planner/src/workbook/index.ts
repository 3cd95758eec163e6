import type { InputFile } from "../reading/source.js";

/**
 * A valid instance of one of the four freight models as an xlsx workbook, with a sheet a table and
 * instructions. `readProblem` reads it back as the same instance.
 */
export async function writeWorkbook(document: unknown): Promise<Uint8Array> {
  return (await import("./write.js")).workbookOf(document);
}

/** The same sheets as CSV files, which `readProblem` reads as a folder. */
export async function writeCsvFolder(document: unknown): Promise<InputFile[]> {
  return (await import("./write.js")).folderOf(document);
}

/** A small, realistic instance of one of the four freight models, to fill in. Null for other models. */
export async function exampleOf(model: string): Promise<unknown> {
  const fields = (await import("./examples.js")).EXAMPLES.get(model)?.();
  return fields ? { model, version: 1, ...fields } : null;
}
