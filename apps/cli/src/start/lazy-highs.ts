// Stands for the package `highs` in the bundle. Most solves never leave the kernel, and those that do
// cannot wait for a promise. Given `loadNow`, `@haulwise/lp` compiles HiGHS at its first use.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import type { InitOptions } from "highs";

type Loader = (options: InitOptions & { compiled: WebAssembly.Module }) => object;

/** The package's loader, which `scripts/highs.js` makes synchronous. */
declare const require: (name: "highs?synchronous") => Loader;

export function loadNow(options: InitOptions): object {
  const file = createRequire(import.meta.url).resolve("highs/runtime");
  const compiled = new WebAssembly.Module(readFileSync(file));
  return require("highs?synchronous")({ ...options, compiled });
}
