import { readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { noticesFor } from "../../scripts/notices.js";
import { lazyHighs } from "./scripts/highs.js";
import { precompile } from "./scripts/precompile.js";

/** The `#…-worker` entries of the Haulwise packages that the one in `folder` needs. */
function workerEntries(folder, seen = new Set()) {
  if (seen.has(folder)) return [];
  seen.add(folder);
  const manifest = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const own = Object.entries(manifest.imports ?? {})
    .filter(([name]) => /^#[\w-]+-worker$/.test(name))
    .map(([name, target]) => [
      name.slice(1),
      join(folder, target.node ?? target.default ?? target),
    ]);
  const needed = Object.keys({
    ...manifest.dependencies,
    ...(folder === "." && manifest.devDependencies),
  })
    .filter((name) => name.startsWith("@haulwise/"))
    .map((name) => realpathSync(join(folder, "node_modules", name)));
  return [...own, ...needed.flatMap((next) => workerEntries(next, seen))];
}

const entries = {
  cli: "src/cli.ts",
  "task-worker": "src/sweep/task-worker.ts",
  ...Object.fromEntries(workerEntries(".")),
};

export default {
  entry: { ...entries, chunks: "src/start/chunks.ts" },
  format: "esm",
  target: "node20",
  platform: "node",
  splitting: true,
  // GLPK is GPL, so it stays an optional peer.
  // The others are drivers that BullMQ would load only for back ends that we do not use.
  external: [/^glpk\.js/, "pg", "@valkey/valkey-glide", "msgpackr-extract"],
  removeNodeProtocol: false,
  noExternal: ["highs"],
  esbuildPlugins: [lazyHighs],
  clean: true,
  metafile: true,
  onSuccess() {
    const { inputs } = JSON.parse(readFileSync("dist/metafile-esm.json", "utf8"));
    writeFileSync("dist/licenses.txt", noticesFor(Object.keys(inputs)));
    rmSync("dist/metafile-esm.json");
    precompile("dist", Object.keys(entries));
  },
};
