import { join } from "node:path";
import { estimateInWords } from "@haulwise/figures";
import { summarizeExperiment, tidyTable } from "@haulwise/planner/experiment";
import type { ExperimentResults } from "@haulwise/planner/experiment";
import { csvOf } from "@haulwise/planner/internal";
import { print, warn } from "../terminal.js";
import { tableLines } from "../text-table.js";
import { writeAllAtomically } from "../write.js";
import { SUMMARY } from "./store.js";

const LEVELS_SHOWN = 20;
const MESSAGES_SHOWN = 5;

/** Writes the table, the results and the report. */
export async function saveResults(folder: string, results: ExperimentResults): Promise<void> {
  const { experimentReport } = await import("@haulwise/report");
  await writeAllAtomically([
    [join(folder, SUMMARY.table), await csvOf(tidyTable(results))],
    [join(folder, SUMMARY.results), `${JSON.stringify(results)}\n`],
  ]);
  await writeAllAtomically([[join(folder, SUMMARY.report), experimentReport(results)]]);
}

/** A table for each factor: its levels' means, and their paired differences from the first. */
export function printSummary(results: ExperimentResults): void {
  for (const { factor, levels } of summarizeExperiment(results)) {
    const columns = [factor, "Runs", "Mean objective", "Paired difference", "Seconds"];
    const rows = levels.map(({ level, runs, objective, difference, meanSeconds }) => [
      String(level),
      runs,
      estimateInWords(objective),
      difference ? estimateInWords(difference) : null,
      Number(meanSeconds.toPrecision(2)),
    ]);
    print(...tableLines({ columns, rows }, LEVELS_SHOWN), "");
  }
}

/** Says why runs have no result, each reason once. */
export function warnOfMissing({ rows }: ExperimentResults): void {
  const counts = new Map<string, number>();
  for (const { status, levels, message } of rows) {
    if (status !== "failed" && status !== "unfit") continue;
    const reason = `${levels.method} on ${levels.instance} ${status === "unfit" ? "was left out" : "failed"}: ${message?.split("\n")[0]}`;
    counts.set(reason, (counts.get(reason) ?? 0) + 1);
  }
  const lines = [...counts].map(([reason, count]) =>
    count > 1 ? `${reason} (${count} runs)` : reason,
  );
  warn(lines.slice(0, MESSAGES_SHOWN));
  if (lines.length > MESSAGES_SHOWN) warn([`${SUMMARY.table} has the other runs' messages.`]);
}
