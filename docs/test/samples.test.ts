import { exec } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { expect, test, vi } from "vitest";
import { markdownFiles, samplesOf } from "./samples.js";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const SAMPLE_MILLISECONDS = 90_000;

// Samples with a time limit would do less, not take longer, were many run at once.
vi.setConfig({ maxConcurrency: 2, testTimeout: 300_000 });

/** A folder like a user's: the examples, every package installed, and the command. */
function scratchFolder() {
  const folder = fs.mkdtempSync(join(tmpdir(), "haulwise-docs-"));
  fs.cpSync(join(ROOT, "examples"), join(folder, "examples"), { recursive: true });
  const bin = join(folder, "node_modules/.bin");
  fs.mkdirSync(bin, { recursive: true });
  fs.mkdirSync(join(folder, "node_modules/@haulwise"));
  for (const name of fs.readdirSync(join(ROOT, "packages"))) {
    fs.symlinkSync(join(ROOT, "packages", name), join(folder, "node_modules/@haulwise", name));
  }
  fs.symlinkSync(join(ROOT, "packages/schema/node_modules/zod"), join(folder, "node_modules/zod"));
  const script = `#!/bin/sh\nexec "${process.execPath}" "${join(ROOT, "apps/cli/dist/cli.js")}" "$@"\n`;
  fs.writeFileSync(join(bin, "haulwise"), script, { mode: 0o755 });
  return { folder, env: { ...process.env, PATH: bin + delimiter + process.env.PATH } };
}

async function follow(samples, page) {
  const { folder, env } = scratchFolder();
  const options = { cwd: folder, env, timeout: SAMPLE_MILLISECONDS, maxBuffer: 2 ** 26 };
  try {
    for (const { kind, line, text, name = `line-${line}.mjs` } of samples) {
      if (kind !== "command") fs.writeFileSync(join(folder, name), text);
      if (kind === "file") continue;
      const command = kind === "command" ? text : `"${process.execPath}" ${name}`;
      await promisify(exec)(`exec ${command}`, options).catch((error) => {
        throw new Error(`${page}, line ${line}: ${error.message}`);
      });
    }
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

const pages = markdownFiles(ROOT)
  .map((page) => [page, samplesOf(fs.readFileSync(join(ROOT, page), "utf8"))])
  .filter(([, samples]) => samples.length > 0);

test("a sample that fails is found, with its line", async () => {
  const page =
    "# A\n\n```yaml [a.yaml]\nmodel: none\n```\n\n```sh\nnpm start\nhaulwise solve a.yaml\n```\n";
  await expect(follow(samplesOf(page), "a.md")).rejects.toThrow(/a\.md, line 7.*none/s);
  await expect(follow(samplesOf("```js\nmissing();\n```"), "b.md")).rejects.toThrow("missing");
  expect(pages.map(([name]) => name)).toContain(join("docs", "start.md"));
});

test.concurrent.each(pages)("the samples of %s run", (page, samples) => follow(samples, page));
