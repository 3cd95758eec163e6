import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

const DOCS = join(dirname(fileURLToPath(import.meta.url)), "..");

// A section lists every page of its folder: those named here first, then the others by name.
const SECTIONS = [
  { text: "Start here", folder: "", first: ["start", "choosing", "results"] },
  { text: "Models", folder: "models", first: ["procurement", "drayage", "consolidation", "fleet"] },
  {
    text: "Guides",
    folder: "guides",
    // Those of the command come before those of the libraries.
    first: [
      "solve",
      "workbooks",
      "history",
      "runs",
      "decide",
      "compare",
      "lab",
      "experiments",
      "queue",
      "file-formats",
      "sddp",
    ],
  },
  { text: "Studies", folder: "studies", collapsed: true },
  { text: "Reference", folder: "reference", first: ["commands", "errors"] },
  { text: "Instance files", folder: "reference/files", collapsed: true },
  { text: "API", folder: "reference/api", collapsed: true },
  { text: "Contributing", folder: "contributing", collapsed: true },
];

function pagesIn(folder, first = []) {
  if (!existsSync(join(DOCS, folder))) return [];
  const names = readdirSync(join(DOCS, folder))
    .filter((file) => file.endsWith(".md") && (folder || file !== "index.md"))
    .map((file) => file.slice(0, -".md".length))
    .sort();
  const leading = ["index", ...first].filter((name) => names.includes(name));
  return [...new Set([...leading, ...names])].map((name) => ({
    text:
      /^# (.+)$/m
        .exec(readFileSync(join(DOCS, folder, `${name}.md`), "utf8"))?.[1]
        .replaceAll("`", "") ?? name,
    link: `/${[folder, name].filter(Boolean).join("/")}`,
  }));
}

export const sidebar = SECTIONS.map(({ text, folder, first, collapsed }) => ({
  text,
  collapsed,
  items: pagesIn(folder, first),
})).filter(({ items }) => items.length > 0);
