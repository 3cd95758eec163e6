import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, URL } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));

export function manifestOf(folder) {
  return JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
}

/** The arguments of `npx` that run the pinned pnpm. */
export const pnpm = ["-y", manifestOf(root).packageManager];

/** Every package that is published, under these folders. */
export function publishedPackages(groups = ["packages", "apps"], top = root) {
  return groups
    .flatMap((group) => readdirSync(join(top, group)).map((name) => join(top, group, name)))
    .map((folder) => ({ folder, manifest: manifestOf(folder) }))
    .filter(({ manifest }) => !manifest.private);
}

/** A package's entries as `[path, targets]`, without `./internal`, which is no promise to users. */
export function publicEntries({ exports }) {
  return Object.entries(exports).filter(([path]) => path !== "./internal");
}
