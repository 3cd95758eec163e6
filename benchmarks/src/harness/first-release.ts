import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Context } from "./benchmark.js";

const COMMIT = "12912ee";

/** Takes the commit from this repository's history, and builds it by its own lockfile. */
function build(root: string, folder: string): void {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  // Standard output carries the benchmark's tables.
  const run = (program: string, ...args: string[]): void =>
    void execFileSync(program, args, { cwd: folder, stdio: ["ignore", 2, 2] });
  run("git", "clone", "--quiet", "--no-checkout", root, ".");
  run("git", "checkout", "--quiet", "--detach", COMMIT);
  const pnpm = ["-y", "pnpm@10.34.10"];
  run("npx", ...pnpm, "install", "--frozen-lockfile", "--ignore-scripts");
  run("npx", ...pnpm, "run", "bundle");
}

/**
 * The context in which `haulwise` runs the first release's command: the one in `--baseline`, or
 * else one that is built once and kept.
 */
export function firstRelease(context: Context): Context {
  const { root, baseline } = context;
  const folder = baseline ?? join(root, "node_modules/.cache", `release-${COMMIT}`);
  const finished = join(folder, "built");
  if (!baseline && !existsSync(finished)) {
    build(root, folder);
    writeFileSync(finished, "");
  }
  const command = join(folder, "apps/cli/dist/cli.js");
  if (!existsSync(command)) throw new Error(`There is no ${command}. Build that release first.`);
  return { ...context, command };
}
