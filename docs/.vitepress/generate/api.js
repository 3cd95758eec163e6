import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path/posix";
import { Application, ReflectionKind, TSConfigReader } from "typedoc";
import { publicEntries } from "../../../scripts/workspace.js";
import { page, table } from "./markdown.js";

const read = (name, file) => readFileSync(join("../packages", name, file), "utf8");
const manifestOf = (name) => JSON.parse(read(name, "package.json"));

/** The declarations of every public entry of a package. */
function entriesOf(name) {
  return publicEntries(manifestOf(name)).flatMap(([, { types }]) =>
    types ? join("../packages", name, types) : [],
  );
}

function indexPage(names) {
  return page(
    "# Packages",
    "Each is an ES module with types, for Node 20 and browsers. Its page has an example and every export.",
    "```text\nnpm install @haulwise/planner\n```",
    "`planner` solves [Haulwise's own models](../../guides/composing.md) from their files. For a model of your own, " +
      "begin with [`multistage` and `sddp`](../../guides/sddp.md). [The architecture](../../contributing/architecture.md) shows what needs what.",
    table(
      ["Package", "What it is"],
      names.map((name) => [`[\`${name}\`](${name}.md)`, manifestOf(name).description]),
    ),
  );
}

/** A parameter that is taken apart has no name, so it gets its type's: `ProcessOptions` gives `options`. */
function nameDestructured(parameter) {
  if (parameter.name !== "__namedParameters") return;
  const unnamed = parameter.flags.isOptional ? "options" : "input";
  parameter.name = /[A-Z][a-z]+$/.exec(parameter.type?.name ?? "")?.[0].toLowerCase() ?? unnamed;
}

/** TypeDoc keeps a heading's underscores in links to it, and VitePress makes them dashes. */
function mendAnchors(file) {
  const dashed = (anchor) => anchor.replaceAll("_", "-");
  writeFileSync(file, readFileSync(file, "utf8").replace(/#[\w-]+\)/g, dashed));
}

/** Opens a package's page with its README, whose links to the docs start from another folder. */
function introduce(name, file) {
  const readme = read(name, "README.md").replaceAll("](../../docs/", "](../../");
  writeFileSync(
    file,
    readFileSync(file, "utf8").replace(/^# .*\n/, () => readme),
  );
}

/** A page for each entry of each package. */
export async function writeApi(out) {
  const names = readdirSync("../packages");
  const entryPoints = names.flatMap(entriesOf);
  const application = await Application.bootstrapWithPlugins(
    {
      entryPoints,
      out,
      name: "Packages",
      tsconfig: ".vitepress/generate/tsconfig.json",
      plugin: ["typedoc-plugin-markdown"],
      router: "module",
      entryFileName: "index",
      readme: "none",
      flattenOutputFiles: true,
      hidePageHeader: true,
      hideBreadcrumbs: true,
      disableSources: true,
      excludePrivate: true,
      excludeProtected: true,
      excludeExternals: true,
      sanitizeComments: true,
      skipErrorChecking: true,
      useHTMLEncodedBrackets: true,
      validation: { notExported: false },
      parametersFormat: "table",
      interfacePropertiesFormat: "table",
      classPropertiesFormat: "table",
      typeAliasPropertiesFormat: "table",
      typeDeclarationFormat: "table",
      tableColumnSettings: { hideInherited: true, hideOverrides: true, hideModifiers: true },
      groupOrder: ["Functions", "Classes", "Variables", "*"],
      sort: ["required-first", "source-order"],
      logLevel: "Warn",
    },
    [new TSConfigReader()],
  );
  const project = await application.convert();
  if (!project) throw new Error("The declarations could not be read. Run `pnpm run build`.");
  for (const module of project.children) module.name = module.name.replace("/types", "");
  project.getReflectionsByKind(ReflectionKind.Parameter).forEach(nameDestructured);
  await application.generateOutputs(project);
  for (const file of readdirSync(out)) mendAnchors(join(out, file));
  for (const name of names) introduce(name, join(out, `${name}.md`));
  writeFileSync(join(out, "index.md"), indexPage(names));
}
