import { availableParallelism, cpus } from "node:os";
import { peakMegabytes, type Benchmark } from "./benchmark.js";
import { VERSION, type Results } from "./results.js";

const [address, context] = process.argv.slice(2);
const benchmark: Benchmark = (await import(address)).default;
const tables = (await benchmark.run(JSON.parse(context))).filter(({ rows }) => rows.length > 0);
const results: Results = {
  version: VERSION,
  machine: `${availableParallelism()} cores of ${cpus()[0].model.trim()} with Node ${process.versions.node}`,
  megabytes: Math.round(peakMegabytes()),
  tables,
};
// JSON has no NaN, which a run that found nothing may have measured.
const isMissing = (value: unknown): boolean => typeof value === "number" && !Number.isFinite(value);
process.stdout.write(JSON.stringify(results, (_, value) => (isMissing(value) ? "none" : value)));
