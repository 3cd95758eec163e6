import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";

const root = fileURLToPath(new URL("../../..", import.meta.url));
const page = join(root, "docs/benchmarks.md");
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { data: { type: "string" }, baseline: { type: "string" }, print: { type: "boolean" } },
});
const all = readdirSync(join(root, "benchmarks/src")).flatMap(
  (file) => /^(.*)\.ts$/.exec(file)?.[1] ?? [],
);
const unknown = positionals.find((name) => !all.includes(name));
if (unknown) throw new Error(`No benchmark is called "${unknown}". Choose from ${all.join(", ")}.`);

const INTRODUCTION = `# Benchmarks

Each engine runs beside a baseline in the same run, so read the ratios before the seconds. On a
shared machine, two runs can differ by a third, and most where both cores are busy. Times
marked as published come from their authors' machines. \`npm run bench\` writes this page; with
\`-- --data FOLDER\` it includes the public test sets.

Machine: ${availableParallelism()} cores of ${cpus()[0].model.trim()}, Node ${process.versions.node}.
`;

/** Each section follows a comment with its name, so that some can be run again alone. */
function readSections(): Map<string, string> {
  const parts = existsSync(page) ? readFileSync(page, "utf8").split(/^<!-- (.*) -->\n\n/m) : [];
  return new Map(parts.flatMap((part, at) => (at % 2 ? [[part, parts[at + 1].trimEnd()]] : [])));
}

const [data, baseline] = [values.data, values.baseline].map(
  (folder) => folder && resolve(process.env.INIT_CWD ?? ".", folder),
);
const child = fileURLToPath(new URL("child.js", import.meta.url));
for (const name of positionals.length > 0 ? positionals : all) {
  const section = execFileSync(
    process.execPath,
    [child, name, JSON.stringify({ root, data, baseline })],
    {
      encoding: "utf8",
      stdio: ["ignore", "pipe", "inherit"],
    },
  );
  console.log(section);
  if (values.print) continue;
  const sections = readSections().set(name, section.trimEnd());
  const body = all
    .filter((n) => sections.has(n))
    .map((n) => `<!-- ${n} -->\n\n${sections.get(n)}\n`);
  writeFileSync(`${page}.part`, [INTRODUCTION, ...body].join("\n"));
  renameSync(`${page}.part`, page);
}
