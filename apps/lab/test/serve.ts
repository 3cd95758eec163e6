import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { afterAll, beforeAll } from "vitest";

export const ROOT = fileURLToPath(new URL("../../..", import.meta.url));
const CLI = `${ROOT}apps/cli/dist/cli.js`;

export const haulwise = (...words) =>
  promisify(execFile)(process.execPath, [CLI, ...words], { cwd: ROOT, maxBuffer: 2 ** 26 });

/** Runs `haulwise lab` for the length of a suite. */
export function serveLab() {
  const lab = { address: "" };
  let server;
  beforeAll(async () => {
    server = spawn(process.execPath, [CLI, "lab"]);
    const failure = once(server.stderr, "data").then(([text]) => new Error(String(text)));
    const [output] = await Promise.race([once(server.stdout, "data"), once(server, "close")]);
    if (server.exitCode !== null) throw await failure;
    lab.address = String(output).trim();
  });
  afterAll(() => server.kill());
  return lab;
}
