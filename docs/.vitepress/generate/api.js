import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path/posix";
import { Application, TSConfigReader } from "typedoc";
import { publicEntries } from "../../../scripts/workspace.js";

/** The declarations of every public entry of a package. */
function entriesOf(name) {
  const manifest = JSON.parse(readFileSync(`../packages/${name}/package.json`, "utf8"));
  return publicEntries(manifest).flatMap(([, { types }]) =>
    types ? join("../packages", name, types) : [],
  );
}

/** A page for each entry of each package. */
export async function writeApi(out) {
  const entryPoints = readdirSync("../packages").flatMap(entriesOf);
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
      logLevel: "Warn",
    },
    [new TSConfigReader()],
  );
  const project = await application.convert();
  if (!project) throw new Error("The declarations could not be read. Run `pnpm run build`.");
  for (const module of project.children) module.name = module.name.replace("/types", "");
  await application.generateOutputs(project);
}
