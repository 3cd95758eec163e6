import { peakMegabytes, type Benchmark, type Table } from "./benchmark.js";

function cell(value: string | number): string {
  return typeof value === "string"
    ? value
    : value.toLocaleString("en", { maximumSignificantDigits: 3 });
}

function markdown({ method, columns, rows }: Table): string {
  const lines = [columns, columns.map(() => "---"), ...rows.map((row) => row.map(cell))];
  return `${method}\n\n${lines.map((line) => `| ${line.join(" | ")} |`).join("\n")}\n`;
}

const [name, context] = process.argv.slice(2);
const benchmark: Benchmark = (await import(new URL(`../${name}.js`, import.meta.url).href)).default;
const tables = (await benchmark.run(JSON.parse(context))).filter(({ rows }) => rows.length > 0);
const memory = `Peak memory of this section's own process: ${Math.round(peakMegabytes())} MB.\n`;
process.stdout.write([`## ${benchmark.title}\n`, ...tables.map(markdown), memory].join("\n"));
