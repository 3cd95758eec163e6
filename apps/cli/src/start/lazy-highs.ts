// Stands for the package `highs` in the bundle. Most solves never leave the kernel, and those that do
// cannot wait for a promise, so HiGHS is compiled at its first use, and at once.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { SolverError } from "@haulwise/core";
import type { InitOptions } from "highs";

type Loader = (options: InitOptions & { compiled: WebAssembly.Module }) => object;

/** The package's loader, which `scripts/highs.js` makes synchronous. */
declare const require: (name: "highs?synchronous") => Loader;

function compile(): WebAssembly.Module {
  try {
    const file = createRequire(import.meta.url).resolve("highs/runtime");
    return new WebAssembly.Module(readFileSync(file));
  } catch (error) {
    const [cause] = (error as Error).message.split("\n");
    throw new SolverError(
      `This model needs HiGHS, which could not be loaded (${cause}). Install the command again.`,
    );
  }
}

export default async function load(options: InitOptions): Promise<object> {
  let runtime: object | undefined;
  const loaded = (): object =>
    (runtime ??= require("highs?synchronous")({ ...options, compiled: compile() }));
  // A promise asks whatever it is given for a `then`.
  return new Proxy(
    {},
    { get: (_, key) => (key === "then" ? undefined : Reflect.get(loaded(), key)) },
  );
}
