import { SolverError } from "@haulwise/core";
import type { default as loadHighs, InitOptions } from "highs";
import { highsAddress } from "./address.js";

export type Highs = Awaited<ReturnType<typeof loadHighs>>;

/** The solver cannot run at all, so a second try in other units would not help. */
export class SolverDownError extends SolverError {}

/** A bundle may put a synchronous loader in the package's place, as the command does. */
interface Loaders {
  default: typeof loadHighs;
  loadNow?(options: InitOptions): Highs;
}

let loading: Promise<void> | undefined;
let runtime: Highs | SolverDownError = new SolverDownError("HiGHS has not been loaded.");
/** Loads it at its first use, which most small solves never come to. */
let deferred: (() => Highs) | undefined;

function notLoaded(cause: unknown): SolverDownError {
  loading = undefined;
  return new SolverDownError(
    `This model needs HiGHS, which could not be loaded (${describe(cause)}). In a bundle, copy ` +
      "node_modules/highs/build/highs.wasm beside it, or give that file's address to locateHighs.",
  );
}

async function start(): Promise<void> {
  const silent = (): void => {};
  const address = highsAddress();
  const options = {
    print: silent,
    printErr: silent,
    ...(address ? { locateFile: () => address } : {}),
  };
  try {
    const loaders: Loaders = await import("highs");
    if (loaders.loadNow) deferred = () => loaders.loadNow!(options);
    else runtime = await loaders.default(options);
  } catch (cause) {
    runtime = notLoaded(cause);
  }
}

/** Readies this thread's one runtime. A failure waits for `highs()`, since small LPs need none. */
export function prepareHighs(): Promise<void> {
  return (loading ??= start());
}

export function highs(): Highs {
  try {
    runtime = deferred?.() ?? runtime;
  } catch (cause) {
    runtime = notLoaded(cause);
  }
  deferred = undefined;
  if (runtime instanceof SolverDownError) throw runtime;
  return runtime;
}

/** Translates a failure. The cause is left out, since its stack prints all of HiGHS's source. */
export function highsFailure(cause: unknown): SolverError {
  if (cause instanceof SolverError) return cause;
  const said = describe(cause);
  // This build has no C++ exceptions, so a failed allocation aborts it without a word.
  const outOfMemory = /^Aborted\(|malloc|alloc(ate|ation)|out of memory/i.test(said);
  if (!outOfMemory && cause instanceof Error && !(cause instanceof WebAssembly.RuntimeError)) {
    return new SolverError(`HiGHS failed: ${said}`);
  }
  const failure = new SolverDownError(
    outOfMemory
      ? "HiGHS ran out of memory: in WebAssembly it has 2 GB at most. Make the model smaller, take " +
          'a method that splits it, such as sddp or benders, or in Node choose the solver "native".'
      : `HiGHS crashed: ${said}`,
  );
  // The runtime is unusable now, so later solves get a new one.
  runtime = failure;
  loading = start();
  return failure;
}

function describe(cause: unknown): string {
  const text = String(cause instanceof Error ? cause.message : cause);
  return text.replace(/\. Build with -sASSERTIONS.*/, "").slice(0, 200);
}
