import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { pathToFileURL } from "node:url";
import type { Result } from "@haulwise/core";
import { percent } from "@haulwise/figures";
import type { Summary, Table } from "./summary.js";

export type { Table };

export interface Context {
  /** The repository. */
  root: string;
  /** The folder of public test sets, if one was given. Leave out what needs it otherwise. */
  data?: string;
  /** A checkout of the first release that is built already, if one was given. */
  baseline?: string;
  /** The command that `haulwise` runs, if not the repository's own. */
  command?: string;
}

/** The default export of each file in `src`. It runs in a process of its own. */
export interface Benchmark {
  title: string;
  run(context: Context): Promise<Table[]>;
  /** What the page of headlines shows of the saved tables. Without it, they are only listed. */
  summarize?(tables: Table[]): Summary | undefined;
}

export async function timed<Value>(
  work: () => Value | Promise<Value>,
): Promise<{ value: Value; seconds: number }> {
  const began = performance.now();
  const value = await work();
  return { value, seconds: (performance.now() - began) / 1000 };
}

/** The median of each of several measures. They take turns, so that a slow spell falls on all of them. */
export async function medians(
  repeats: number,
  measures: (() => Promise<number>)[],
): Promise<number[]> {
  const taken = measures.map((): number[] => []);
  for (let turn = 0; turn < repeats; turn++) {
    for (const [k, measure] of measures.entries()) taken[k].push(await measure());
  }
  return taken.map((values) => values.sort((a, b) => a - b)[repeats >> 1]);
}

/** Gives some work an empty folder, which is removed afterwards. */
export async function inFolder<Value>(work: (folder: string) => Promise<Value>): Promise<Value> {
  const folder = mkdtempSync(join(tmpdir(), "haulwise-"));
  return work(folder).finally(() => rmSync(folder, { recursive: true, force: true }));
}

/** The most memory that this process has held so far, its threads included. */
export function peakMegabytes(): number {
  return process.resourceUsage().maxRSS / 1024;
}

/** Runs the built command with `--json`. Its seconds include start-up. */
export async function haulwise<Output = Result>(
  { root, command = join(root, "apps/cli/dist/cli.js") }: Context,
  ...args: string[]
): Promise<{ value: Output; seconds: number; megabytes: number }> {
  const peak = pathToFileURL(join(root, "benchmarks/dist/harness/peak.js")).href;
  const words = ["--import", peak, command, ...args, "--json"];
  const { value, seconds } = await timed(async () => {
    const child = spawn(process.execPath, words, { stdio: ["ignore", "pipe", "pipe"] });
    return Promise.all([text(child.stdout), text(child.stderr), once(child, "close")]);
  });
  const [output, errors] = value;
  if (!output) throw new Error(`haulwise ${args.join(" ")} gave no result:\n${errors}`);
  return { value: JSON.parse(output), seconds, megabytes: Number(errors.split("\n").at(-1)) };
}

/** A share as a percentage, where there is one. */
export function percentOrNone(share: number | null): string {
  return share === null ? "none" : percent(share);
}
