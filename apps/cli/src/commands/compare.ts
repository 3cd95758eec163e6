import { compare, type Comparison, type Settings } from "@haulwise/planner";
import type { Command } from "commander";
import { EXIT } from "../failure.js";
import { loadProblem } from "../files.js";
import { addSettings, timeLeft } from "../flags.js";
import { interruption } from "../interrupt.js";
import { showProgress } from "../progress.js";
import { print, printJson, warn } from "../terminal.js";
import { tableLines } from "../text-table.js";

interface Flags extends Omit<Settings, "method"> {
  methods?: string;
  json?: boolean;
}

function exitCodeOf({ best, methods }: Comparison): number {
  if (best !== null) return EXIT.ok;
  if (methods.some(({ status }) => status === "infeasible" || status === "unbounded")) {
    return EXIT.infeasible;
  }
  return methods.some(({ objective }) => objective !== null) ? EXIT.ok : EXIT.noPlan;
}

async function run(file: string, { methods, json, ...settings }: Flags): Promise<void> {
  const problem = await loadProblem(file);
  warn(problem.warnings);
  const signal = interruption();
  const show = showProgress();
  const comparison = await compare(problem, {
    ...settings,
    methods: methods?.split(",").map((name) => name.trim()),
    timeLimit: timeLeft(settings),
    signal,
    onProgress: (progress) => show({ ...progress, phase: `${progress.method}: ${progress.phase}` }),
  });
  const { result, table, words } = comparison;
  warn(result.warnings.slice(problem.warnings.length));
  if (json) printJson(result);
  else print(...tableLines(table), "", ...words);
  process.exitCode = signal.aborted ? EXIT.interrupted : exitCodeOf(result);
}

export function define(command: Command): void {
  addSettings(command.argument("<file>", "The instance, or - for standard input"), ["method"])
    .option("--methods <names>", "Only these methods, separated by commas")
    .option("--json", "Print the comparison as JSON, and nothing else")
    .action(run);
}
