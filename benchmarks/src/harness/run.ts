import { execFileSync } from "node:child_process";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import type { Benchmark } from "./benchmark.js";
import { benchmarkNames, publications, section } from "./pages.js";
import { readResults, saveResults, writeAtomically, type Results } from "./results.js";

const root = fileURLToPath(new URL("../../..", import.meta.url));
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    data: { type: "string" },
    baseline: { type: "string" },
    print: { type: "boolean" },
    pages: { type: "boolean" },
  },
});
const all = benchmarkNames(root);
const unknown = positionals.find((name) => !all.includes(name));
if (unknown) throw new Error(`No benchmark is called "${unknown}". Choose from ${all.join(", ")}.`);

const [data, baseline] = [values.data, values.baseline].map(
  (folder) => folder && resolve(process.env.INIT_CWD ?? ".", folder),
);
const addressOf = (name: string): string => new URL(`../${name}.js`, import.meta.url).href;
const load = async (name: string): Promise<Benchmark> => (await import(addressOf(name))).default;

function measure(name: string): Results {
  const child = fileURLToPath(new URL("child.js", import.meta.url));
  const args = [child, addressOf(name), JSON.stringify({ root, data, baseline })];
  return JSON.parse(
    execFileSync(process.execPath, args, {
      encoding: "utf8",
      stdio: ["ignore", "pipe", "inherit"],
    }),
  );
}

async function publish(): Promise<void> {
  for (const [path, text] of Object.entries(await publications(root, load))) {
    writeAtomically(join(root, path), text);
  }
  execFileSync(process.execPath, [join(root, "studies/tools/run.js")], { stdio: "inherit" });
}

for (const name of positionals.length > 0 || values.pages ? positionals : all) {
  const results = measure(name);
  console.log(`${section({ name, title: (await load(name)).title, results })}\n`);
  if (values.print || results.tables.length === 0) continue;
  if (!data && results.tables.length < (readResults(root, name)?.tables.length ?? 0)) {
    console.error(
      `Not saved: the results of ${name} have tables that this run lacks. Give --data.`,
    );
  } else saveResults(root, name, results);
}
if (!values.print) await publish();
