import { spawn } from "node:child_process";
import { copyFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

export const CLI = fileURLToPath(new URL("../dist/cli.js", import.meta.url));
export const FIXTURES = fileURLToPath(new URL("fixtures", import.meta.url));
export const TINY = readFileSync(join(FIXTURES, "tiny.yaml"), "utf8");

/** Starts a program, which is killed if it outlives the test. */
export function launch(program: string, args: string[], cwd: string) {
  const child = spawn(program, args, { cwd, env: { PATH: process.env.PATH } });
  const seen = { stdout: "", stderr: "" };
  child.stdout.setEncoding("utf8").on("data", (text) => (seen.stdout += text));
  child.stderr.setEncoding("utf8").on("data", (text) => (seen.stderr += text));
  const ended = new Promise<typeof seen & { code: number | null }>((resolve) =>
    child.on("close", (code) => resolve({ ...seen, code })),
  );
  onTestFinished(async () => void (child.kill("SIGKILL"), await ended));
  return { child, seen, ended };
}

/** A folder that holds `tiny.yaml`, with the built command at hand. */
export function workspace() {
  const folder = mkdtempSync(join(tmpdir(), "haulwise-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  copyFileSync(join(FIXTURES, "tiny.yaml"), join(folder, "tiny.yaml"));
  const path = (name: string) => join(folder, name);
  const read = (name: string) => readFileSync(path(name), "utf8");
  const start = (line: string) => launch(process.execPath, [CLI, ...line.split(" ")], folder);
  return {
    folder,
    path,
    read,
    start,
    json: (name: string) => JSON.parse(read(name)),
    write: (name: string, content: string | Uint8Array) => writeFileSync(path(name), content),
    run: (line: string) => start(line).ended,
  };
}

export async function until(condition: () => unknown): Promise<void> {
  const deadline = Date.now() + 90_000;
  while (!condition()) {
    if (Date.now() > deadline) throw new Error(`Still false: ${condition}`);
    await sleep(10);
  }
}

/** An experiment's rows as they must repeat, which is with their times left out. */
export function timeless(results: { rows: object[] }): object[] {
  return JSON.parse(
    JSON.stringify(results.rows, (key, value) => (/seconds/i.test(key) ? undefined : value)),
  );
}
