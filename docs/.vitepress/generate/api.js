import { readdirSync } from "node:fs";
import { Application, TSConfigReader } from "typedoc";

/** A page a package, from the declarations of its public entry. */
export async function writeApi(out) {
  const entryPoints = readdirSync("../packages").map(
    (name) => `../packages/${name}/types/index.d.ts`,
  );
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
  for (const module of project.children) module.name = module.name.split("/")[0];
  await application.generateOutputs(project);
  return project;
}
