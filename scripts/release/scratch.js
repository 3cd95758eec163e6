import { execFile } from "node:child_process";
import { cpSync, mkdtempSync, realpathSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import process from "node:process";
import { promisify } from "node:util";
import { root } from "../workspace.js";

const GENERATED = new Set([".git", ".pack", ".turbo", "node_modules", "dist", "types"]);
// What a running package manager tells its scripts would mislead one that is started for another project.
const INHERITED =
  /^(pnpm_|npm_(?!config_)|npm_config_(user_agent|local_prefix|verify|_)|NODE_PATH$|NODE_ENV$|VITEST)/i;

export function scratchFolder() {
  return realpathSync(mkdtempSync(join(tmpdir(), "haulwise-")));
}

/** Runs a command as a user would, and gives its output. A failure's message holds that too. */
export async function run(cwd, [command, ...args], variables = {}) {
  const own = Object.entries(process.env).filter(([name]) => !INHERITED.test(name));
  const env = { ...Object.fromEntries(own), ...variables };
  try {
    return (await promisify(execFile)(command, args, { cwd, env, maxBuffer: 1e8 })).stdout;
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`, { cause: error });
  }
}

/** A new git repository with the sources as they stand now, committed or not. */
export async function copyRepository(target) {
  cpSync(root, target, { recursive: true, filter: (path) => !GENERATED.has(basename(path)) });
  await run(target, ["git", "init", "--quiet", "--initial-branch=main"]);
  await run(target, ["git", "config", "user.name", "rehearsal"]);
  await run(target, ["git", "config", "user.email", "rehearsal@example.invalid"]);
  await run(target, ["git", "add", "--all"]);
  await run(target, ["git", "commit", "--quiet", "--no-gpg-sign", "--message", "Copy the sources"]);
}
