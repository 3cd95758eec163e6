import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { manifestOf } from "./workspace.js";

const OPENING = "This bundle holds the packages below.\n\n";
const RULE = `\n\n${"-".repeat(80)}\n\n`;

/** The notices of what our own packages among these files have bundled in their turn. */
function inheritedNotices(files) {
  const folders = files.flatMap((file) => /^.*packages\/[^/]+\/dist\//.exec(file)?.[0] ?? []);
  return [...new Set(folders)]
    .map((folder) => join(folder, "licenses.txt"))
    .filter(existsSync)
    .flatMap((file) => readFileSync(file, "utf8").slice(OPENING.length).trim().split(RULE));
}

/** The licences of the outside packages that these bundled files come from, as one text. */
export function noticesFor(files) {
  const folders = files.flatMap(
    (file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? [],
  );
  const notices = [...new Set(folders)]
    .filter((folder) => existsSync(join(folder, "package.json")))
    .map((folder) => {
      const { name, version, license } = manifestOf(folder);
      const texts = readdirSync(folder).filter((file) =>
        /^(licen[cs]e|copying|notice)/i.test(file),
      );
      const title = `${name} ${version} (${license})`;
      return [title, ...texts.map((file) => readFileSync(join(folder, file), "utf8").trim())].join(
        "\n\n",
      );
    });
  const all = new Set([...notices, ...inheritedNotices(files)]);
  return `${OPENING}${[...all].sort().join(RULE)}\n`;
}
