// Runs the command's chunks, as `scripts/precompile.js` leaves them. Node 20 cannot give a module
// its compiled code, and compiling would be a third of a small solve.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { Script } from "node:vm";

/** V8 checks little of a cache: not Node's own version, and of the source only its length. */
export function cacheFolder(folder: string, build: string): string {
  return join(
    folder,
    "compiled",
    `${build}-${process.version}-${process.platform}-${process.arch}`,
  );
}

function cached(file: string): Buffer | undefined {
  try {
    return readFileSync(file);
  } catch {
    return undefined;
  }
}

/** Runs an entry. Without a cache that suits this Node, its chunks are compiled as usual. */
export function start(folder: string, build: string, entry: string): void {
  const cache = cacheFolder(folder, build);
  // Every chunk's `import.meta.url`. The manifest there says where the workers are.
  const url = pathToFileURL(join(folder, "../package.json")).href;
  const requireOutside = createRequire(url);
  const loaded = new Map<string, unknown>();
  function load(name: string): unknown {
    if (!name.startsWith("./")) return requireOutside(name);
    if (!loaded.has(name)) {
      const filename = `${folder}/chunks/${name}`;
      const cachedData = cached(`${cache}/${name}.bin`);
      const script = new Script(readFileSync(filename, "utf8"), { filename, cachedData });
      loaded.set(name, script.runInThisContext()(load, loadLater, url, requireOutside));
    }
    return loaded.get(name);
  }
  const loadLater = async (name: string): Promise<unknown> =>
    name.startsWith("./") ? load(name) : import(name);
  load(entry);
}
