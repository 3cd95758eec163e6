import type { Table } from "@haulwise/planner";

/** A table as CSV. The library is loaded only when a file is wanted. */
export async function csvOf({ columns, rows }: Table): Promise<string> {
  return (await import("@haulwise/tables")).writeCsv([columns, ...rows]);
}

/** Tables as a workbook, a sheet each. */
export async function xlsxOf(tables: readonly Table[]): Promise<Uint8Array> {
  const sheets = tables.map(({ name, columns, rows }) => ({
    name: name[0].toUpperCase() + name.slice(1),
    rows: [columns, ...rows],
  }));
  return (await import("@haulwise/tables")).writeXlsx(sheets);
}
