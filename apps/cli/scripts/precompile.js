// Turns esbuild's modules into scripts, for which V8 can keep compiled code, and compiles them.
// `src/start/chunks.ts` runs them. Any module syntax that is missed here fails to compile.
import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";
import { setFlagsFromString } from "node:v8";
import { Script } from "node:vm";

const LOADER = "chunks.js";
const IMPORT = /^import (?:(\{[^}]*\}|\* as \w+|\w+) from )?("[^"]+");$/gm;
const EXPORT = /^export \{([^}]*)\};$/m;

/** A module's statements with its imports as calls of `load`, and its exports as an object. */
function withoutModuleSyntax(text, load) {
  const pairs = (EXPORT.exec(text)?.[1].match(/[^,\s][^,\n]*/g) ?? []).map((x) => x.split(" as "));
  const exported = new Set(pairs.map(([local]) => local));
  const body = text
    .replace(/^#!.*/, "")
    .replace(EXPORT, "")
    .replace(IMPORT, (_, names, from) =>
      names
        ? `const ${names.replace("* as ", "").replaceAll(" as ", ": ")} = ${load}(${from});`
        : `${load}(${from});`,
    )
    // An import is now a copy, so to change an export must be an error.
    .replace(/^var ([\w$]+) = /gm, (all, name) => (exported.has(name) ? `const ${name} = ` : all));
  return { body, exports: `{ ${pairs.map(([local, as = local]) => `${as}: ${local}`)} }` };
}

function asFunction(text, isEntry) {
  const { body, exports } = withoutModuleSyntax(text, "$load");
  const own = body
    .replace(/(?<![\w.$])import\(/g, "$loadLater(")
    .replaceAll("import.meta.url", "$url");
  const head = `${isEntry ? "async " : ""}function ($load, $loadLater, $url, require)`;
  return `(${head} { "use strict";${own}\nreturn ${exports};\n})`;
}

/** The code of every function, and not only of those that V8 would compile before they are called. */
function compiled(source, filename) {
  setFlagsFromString("--no-lazy");
  const script = new Script(source, { filename });
  // A cache is refused under other flags than it was saved with.
  setFlagsFromString("--lazy");
  return script.createCachedData();
}

/** Rewrites the bundle in `folder`. Each of its entries keeps its file name. */
export function precompile(folder, entries) {
  const write = (name, content, mode) => writeFileSync(join(folder, name), content, { mode });
  const modules = new Map();
  for (const name of readdirSync(folder).filter((file) => file.endsWith(".js"))) {
    modules.set(name, readFileSync(join(folder, name), "utf8"));
    rmSync(join(folder, name));
  }
  const build = createHash("sha256")
    .update([...modules.values()].join())
    .digest("hex")
    .slice(0, 12);

  // Node's loader of ES modules would cost each thread 10 ms.
  write("package.json", '{ "type": "commonjs" }\n');
  // Every entry imports esbuild's helpers, though the loader uses none.
  const loader = modules.get(LOADER).replace(/^import "\.\/.*\n/m, "");
  const { body, exports } = withoutModuleSyntax(loader, "require");
  write(LOADER, `${body}module.exports = ${exports};\n`);
  modules.delete(LOADER);

  const cache = createRequire(import.meta.url)(resolve(folder, LOADER)).cacheFolder(folder, build);
  // Cleaning leaves the empty folders of earlier builds.
  rmSync(dirname(cache), { recursive: true, force: true });
  for (const made of [cache, join(folder, "chunks")]) mkdirSync(made, { recursive: true });
  for (const [name, text] of modules) {
    const isEntry = entries.includes(name.slice(0, -".js".length));
    const source = asFunction(text, isEntry);
    write(join("chunks", name), source);
    writeFileSync(join(cache, `${name}.bin`), compiled(source, `chunks/${name}`));
    if (!isEntry) continue;
    const shebang = /^#!.*\n/.exec(text)?.[0] ?? "";
    const call = `require("./${LOADER}").start(__dirname, "${build}", "./${name}");\n`;
    write(name, shebang + call, shebang ? 0o755 : 0o644);
  }
}
