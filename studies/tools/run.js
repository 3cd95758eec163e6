// Runs the named studies, saves their figures, and draws every chart again. See ../README.md.
import { execFileSync } from "node:child_process";
import console from "node:console";
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import process from "node:process";
import { parseArgs } from "node:util";
import { CHARTS, drawCharts, RESULTS, ROOT, VERSION } from "./charts.js";

const STUDIES = join(ROOT, "studies");
const RUNS = join(STUDIES, "runs");
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { data: { type: "string" }, workers: { type: "string" }, resume: { type: "boolean" } },
});
const all = readdirSync(STUDIES).flatMap((file) => /^(.*)\.js$/.exec(file)?.[1] ?? []);
const unknown = positionals.find((name) => !all.includes(name));
if (unknown) throw new Error(`No study is called "${unknown}". Choose from ${all.join(", ")}.`);

/** What the built command prints with `--json`. It runs in `studies`. */
function haulwise(...args) {
  const command = [join(ROOT, "apps/cli/dist/cli.js"), ...args, "--json"];
  const options = { cwd: STUDIES, stdio: ["ignore", "pipe", "inherit"], maxBuffer: Infinity };
  return JSON.parse(execFileSync(process.execPath, command, options));
}

/** The rows of a spec's results. Each can read its run's whole result. */
function experiment(spec) {
  const out = join(RUNS, spec);
  // A stored run is known by Haulwise's version, so it would outlive a change to the code.
  if (!values.resume) rmSync(out, { recursive: true, force: true });
  const workers = values.workers ? ["--workers", values.workers] : [];
  return haulwise("experiment", `${spec}.yaml`, "--out", out, ...workers).rows.map((row) => ({
    ...row,
    result: () => JSON.parse(readFileSync(join(out, "runs", `${row.key}.json`), "utf8")).result,
  }));
}

const rounded = (_, value) =>
  typeof value === "number" && !Number.isInteger(value) ? Number(value.toPrecision(7)) : value;

const data = values.data && resolve(process.env.INIT_CWD ?? ".", values.data);
mkdirSync(RUNS, { recursive: true });
for (const name of positionals) {
  const { default: study } = await import(`../${name}.js`);
  const figures = await study({ experiment, haulwise, data });
  const lines = Object.entries(figures).map(
    ([key, figure]) => `"${key}":${JSON.stringify(figure, rounded)}`,
  );
  const part = join(RUNS, `${name}.json`);
  writeFileSync(part, `{"version":${VERSION},"figures":{\n${lines.join(",\n")}\n}}\n`);
  renameSync(part, join(RESULTS, `${name}.json`));
  for (const { title, columns, rows } of Object.values(figures).filter((f) => f.kind === "table")) {
    console.log(title);
    console.table(rows.map((row) => Object.fromEntries(row.map((v, i) => [columns[i].label, v]))));
  }
}

const charts = drawCharts();
rmSync(CHARTS, { recursive: true, force: true });
mkdirSync(CHARTS);
for (const [file, image] of charts) writeFileSync(join(CHARTS, file), image);
console.log(`Drew ${charts.size} charts in docs/studies/charts.`);
