import { compare, exampleOf, solve, writeWorkbook } from "@haulwise/planner";
import type { InputFile, Problem, SolveOptions, Table } from "@haulwise/planner";
import { readData, xlsxOf } from "@haulwise/planner/internal";

/** A file that the user may save. It is made only then. */
export interface Download {
  name: string;
  label: string;
  make(): string | Promise<Uint8Array>;
}

/** What a piece of work leaves on the page. */
export interface Outcome {
  /** The gist, for the status line. */
  words: string;
  /** The same page that the command writes. */
  report: string;
  downloads: Download[];
}

// Loaded after the first run, so that neither it nor the form waits for the chart library.
const reports = (): Promise<typeof import("@haulwise/report")> => import("@haulwise/report");

function downloads(
  name: string,
  report: string,
  result: unknown,
  tables: Table[],
  sentences?: string[],
): Download[] {
  const book = {
    name: `${name}.xlsx`,
    label: "Save the workbook",
    make: () => xlsxOf(tables, sentences),
  };
  return [
    { name: `${name}.html`, label: "Save the report", make: () => report },
    ...(tables.length > 0 ? [book] : []),
    { name: `${name}.json`, label: "Save the result", make: () => JSON.stringify(result, null, 2) },
  ];
}

/** The instance with the user's changes, for the models that have a workbook to fill in. */
async function instanceDownloads({ model, document }: Problem): Promise<Download[]> {
  if (document === undefined || (await exampleOf(model)) === null) return [];
  return [{ name: "instance.xlsx", label: "Save the input", make: () => writeWorkbook(document) }];
}

export async function solveOutcome(problem: Problem, options: SolveOptions): Promise<Outcome> {
  const solution = await solve(problem, { ...options, details: true });
  const { result, decision, certainty, tables } = solution;
  const { solveReport } = await reports();
  const report = solveReport({ ...solution, name: problem.name });
  const words = certainty.join(" ");
  const files = [
    ...downloads("plan", report, result, tables, [...decision, ...certainty]),
    ...(await instanceDownloads(problem)),
  ];
  return { words, report, downloads: files };
}

export async function compareOutcome(problem: Problem, options: SolveOptions): Promise<Outcome> {
  const settings = { ...options };
  delete settings.method;
  const comparison = await compare(problem, settings);
  const { result, table, split, words } = comparison;
  const report = (await reports()).compareReport({ ...comparison, name: problem.name });
  return {
    words: words[0],
    report,
    downloads: downloads("comparison", report, result, split ? [table, split] : [table], words),
  };
}

export async function experimentOutcome(file: InputFile): Promise<Outcome> {
  const { checkResults, tidyTable } = await import("@haulwise/planner/experiment");
  const results = await readData(file, checkResults);
  const report = (await reports()).experimentReport(results);
  return {
    words: `The results of an experiment, from ${file.name}.`,
    report,
    downloads: downloads("experiment", report, results, [tidyTable(results)]),
  };
}
