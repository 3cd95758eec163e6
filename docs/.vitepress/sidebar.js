import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

const DOCS = join(dirname(fileURLToPath(import.meta.url)), "..");

const LIBRARY_GUIDES = [
  "composing",
  "own-model",
  "sddp",
  "sddp-risk",
  "sddp-memory",
  "from-sddp-jl",
  "benders",
  "hedging",
  "mdp",
  "cutting-stock",
  "correlated-counts",
  "solver-adapter",
];
const COMMAND_GUIDES = [
  "solve",
  "workbooks",
  "history",
  "runs",
  "year",
  "decide",
  "plans",
  "terms",
  "changes",
  "compare",
  "lab",
  "experiments",
  "queue",
  "file-formats",
];

/** Every page of a folder, so that none is left unlisted: those named first, then the others by name. */
function pagesIn(folder, first = []) {
  const names = readdirSync(join(DOCS, folder))
    .filter((file) => file.endsWith(".md"))
    .map((file) => file.slice(0, -".md".length))
    .sort();
  return [...new Set([...first, ...names])].map((name) => `${folder}/${name}`);
}

function section(text, pages, collapsed) {
  const items = pages.map((page) => {
    const title = /^# (.+)$/m.exec(readFileSync(join(DOCS, `${page}.md`), "utf8"))[1];
    return { text: title.replace(/`|^@haulwise\//g, ""), link: `/${page.replace(/index$/, "")}` };
  });
  return { text, items, collapsed };
}

const libraryGuides = LIBRARY_GUIDES.map((name) => `guides/${name}`);
const commandGuides = pagesIn("guides", COMMAND_GUIDES).filter(
  (page) => !libraryGuides.includes(page),
);

export const sidebar = [
  section("Start here", ["start", "choosing", "results", "glossary"]),
  section(
    "Models",
    pagesIn("models", ["tender", "procurement", "drayage", "consolidation", "fleet"]),
  ),
  section("Using the command", commandGuides, true),
  section("Using the packages", libraryGuides, true),
  section("Benchmarks and studies", ["benchmarks", ...pagesIn("studies"), "measurements"], true),
  section("Reference", [...pagesIn("reference"), ...pagesIn("reference/files")], true),
  section("API", pagesIn("reference/api", ["index"]), true),
  section("Contributing", pagesIn("contributing"), true),
];
