import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";

/** Emscripten's loader awaits only the compiled module, so given one it need not wait. */
const EDITS = [
  ["return async function(moduleArg", "return function(moduleArg"],
  [
    "wasmExports=await createWasm();await run();",
    "wasmExports=new WebAssembly.Instance(Module.compiled,getWasmImports()).exports;" +
      "assignWasmExports(wasmExports);updateMemoryViews();preRun();initRuntime();postRun();",
  ],
  // It would look for its WebAssembly there.
  ['scriptDirectory=__dirname+"/";', ""],
];

function synchronous(loader) {
  return EDITS.reduce((text, [before, after]) => {
    if (text.split(before).length === 2) return text.replace(before, after);
    throw new Error(`HiGHS's loader no longer holds "${before}" once. Mend scripts/highs.js.`);
  }, loader);
}

/** An esbuild plugin that puts `src/start/lazy-highs.ts` in the place of the package `highs`. */
export const lazyHighs = {
  name: "lazy-highs",
  setup(build) {
    const path = createRequire(import.meta.url).resolve("highs");
    build.onResolve({ filter: /^highs$/ }, () => ({ path: resolve("src/start/lazy-highs.ts") }));
    build.onResolve({ filter: /^highs\?synchronous$/ }, () => ({ path }));
    build.onLoad({ filter: /highs\.js$/ }, (file) =>
      file.path === path ? { contents: synchronous(readFileSync(path, "utf8")) } : undefined,
    );
  },
};
