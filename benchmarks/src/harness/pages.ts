import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Benchmark } from "./benchmark.js";
import { readResults, type Results } from "./results.js";
import { shown, type Cell, type Summary } from "./summary.js";

/** These lead, in this order. The others follow by name. */
const FIRST = ["tender", "sddp", "scale", "kernel", "benders", "fleet", "cutting-stock"];
const FINDINGS = /(?<=<!-- findings:.*-->\n\n)[^]*?(?=\n\n<!-- end of findings -->)/;

interface Measured {
  name: string;
  title: string;
  results: Results;
}
type Summarized = Measured & Summary;

export function benchmarkNames(root: string): string[] {
  const names = readdirSync(join(root, "benchmarks/src"))
    .flatMap((file) => /^(.*)\.ts$/.exec(file)?.[1] ?? [])
    .sort();
  return [...new Set([...FIRST.filter((name) => names.includes(name)), ...names])];
}

function table(columns: string[], rows: Cell[][]): string {
  const cells = rows.map((row) => row.map((cell) => shown(cell, 3)));
  const lines = [columns, columns.map(() => "---"), ...cells];
  return lines.map((line) => `| ${line.join(" | ")} |`).join("\n");
}

const page = (...blocks: string[]): string => `${blocks.join("\n\n")}\n`;
const anchor = (title: string): string => title.toLowerCase().replaceAll(" ", "-");
const findings = (all: Summarized[]): string =>
  all.flatMap(({ finding }) => (finding ? `- ${finding}` : [])).join("\n");

/** All of one benchmark's tables, each under its method. */
export function section({ name, title, results }: Measured): string {
  return [
    `## ${title}`,
    ...results.tables.flatMap(({ method, columns, rows }) => [method, table(columns, rows)]),
    `\`npm run bench -- ${name}\`: ${results.machine}, ${results.megabytes} MB.`,
  ].join("\n\n");
}

function headlinePage(all: Summarized[]): string {
  const machines = [...new Set(all.map(({ results }) => results.machine))].join("; ");
  const rows = all.flatMap(({ headlines }) =>
    headlines.map(({ work, result, baseline = "" }) => [work, result, baseline]),
  );
  return page(
    "# Benchmarks",
    findings(all),
    "## Headline figures",
    table(["Work", "Result", "Beside"], rows),
    ...all.flatMap(({ name, charts = {} }) =>
      Object.entries(charts).map(
        ([key, { title }]) => `![${title}](studies/charts/benchmarks-${name}-${key}.svg)`,
      ),
    ),
    "## Methods",
    `Measured on ${machines}. A baseline runs in the same run, so read the ratios before the seconds: on a shared ` +
      "machine, two runs can differ by a third, and most where both cores are busy. Each link has the full tables.",
    all
      .map(({ title, method }) => `- [${title}](measurements.md#${anchor(title)}). ${method}`)
      .join("\n"),
    "`npm run bench -- NAME` runs one benchmark, saves its results and writes these pages again. " +
      "Add `--data FOLDER` for the public test sets. A comparison with the first release builds it from the " +
      "repository's history, unless `--baseline FOLDER` names a built copy.",
  );
}

/** Everything that is made from the saved results, by its path from the repository. */
export async function publications(
  root: string,
  load: (name: string) => Promise<Benchmark>,
): Promise<Record<string, string>> {
  const measured: Measured[] = [];
  const summarized: Summarized[] = [];
  for (const name of benchmarkNames(root)) {
    const results = readResults(root, name);
    if (!results) continue;
    const { title, summarize } = await load(name);
    measured.push({ name, title, results });
    const summary = summarize?.(results.tables);
    if (summary) summarized.push({ name, title, results, ...summary });
  }
  const figures = summarized.flatMap(({ name, charts = {} }) =>
    Object.entries(charts).map(([key, figure]) => `"${name}-${key}":${JSON.stringify(figure)}`),
  );
  const readme = readFileSync(join(root, "README.md"), "utf8").replaceAll("\r\n", "\n");
  return {
    "README.md": readme.replace(FINDINGS, () => findings(summarized)),
    "docs/benchmarks.md": headlinePage(summarized),
    "docs/measurements.md": page(
      "# All measurements",
      "Every table behind [the benchmarks' headlines](benchmarks.md), under its method. A section ends with its command, " +
        "its machine, and the peak memory of the benchmark's own process.",
      ...measured.map(section),
    ),
    // The studies' tool draws whatever lies here.
    "studies/results/benchmarks.json": `{"version":1,"figures":{\n${figures.join(",\n")}\n}}\n`,
  };
}
