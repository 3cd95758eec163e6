import { existsSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Table } from "./summary.js";

export const VERSION = 1;

/** One run of one benchmark, as `benchmarks/results/NAME.json` keeps it. */
export interface Results {
  version: typeof VERSION;
  machine: string;
  /** The peak memory of the benchmark's own process, without the commands that it started. */
  megabytes: number;
  tables: Table[];
}

const fileOf = (root: string, name: string): string =>
  join(root, "benchmarks/results", `${name}.json`);

export function writeAtomically(file: string, text: string): void {
  writeFileSync(`${file}.part`, text);
  renameSync(`${file}.part`, file);
}

export function readResults(root: string, name: string): Results | null {
  const file = fileOf(root, name);
  if (!existsSync(file)) return null;
  const results: Results = JSON.parse(readFileSync(file, "utf8"));
  if (results.version !== VERSION) {
    throw new Error(`${file} has version ${results.version}, not ${VERSION}.`);
  }
  return results;
}

export function saveResults(root: string, name: string, { tables, ...rest }: Results): void {
  // A row a line, so that a change shows as the rows that changed.
  const row = (cells: unknown[]): string =>
    JSON.stringify(cells, (_, cell) => {
      if (typeof cell !== "number" || Number.isInteger(cell)) return cell;
      return Number(cell.toPrecision(4));
    });
  const texts = tables.map(
    ({ method, columns, rows }) =>
      `{"method":${JSON.stringify(method)},\n"columns":${row(columns)},"rows":[\n${rows.map(row).join(",\n")}]}`,
  );
  const opening = JSON.stringify(rest).slice(0, -1);
  writeAtomically(fileOf(root, name), `${opening},"tables":[\n${texts.join(",\n")}\n]}\n`);
}
