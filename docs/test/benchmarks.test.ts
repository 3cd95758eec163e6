import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { publications } from "../../benchmarks/src/harness/pages.js";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));

test("the published figures are those that `npm run bench -- --pages` makes of the saved results", async () => {
  const load = async (name) => (await import(`../../benchmarks/src/${name}.ts`)).default;
  const texts = await publications(ROOT, load);
  for (const [path, text] of Object.entries(texts)) {
    expect(readFileSync(join(ROOT, path), "utf8").replaceAll("\r\n", "\n"), path).toBe(text);
  }
  // A headline that names a column which is gone would be printed as one of these.
  expect(texts["docs/benchmarks.md"]).not.toMatch(/undefined|NaN|Infinity|∞/);
  expect(texts["README.md"]).toContain(texts["docs/benchmarks.md"].split("\n\n")[1]);
});
