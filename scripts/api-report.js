// Writes each package's api.txt: all that its entries export, and the types that those refer to.
// With --check it writes nothing, and fails if a report is out of date or an export is undocumented.
import console from "node:console";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join, relative, resolve, sep } from "node:path";
import process from "node:process";
import ts from "typescript";
import { publicEntries, publishedPackages, root } from "./workspace.js";

const packages = publishedPackages(["packages"]).map(({ folder, manifest }) => ({
  folder,
  entries: publicEntries(manifest).map(([path, { types }]) => ({
    name: manifest.name + path.slice(1),
    file: join(folder, types),
  })),
}));
const program = ts.createProgram(
  packages.flatMap(({ entries }) => entries.map(({ file }) => file)),
  { module: ts.ModuleKind.ESNext, moduleResolution: ts.ModuleResolutionKind.Bundler, types: [] },
);
const checker = program.getTypeChecker();
const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });
const original = (symbol) =>
  symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
const byName = (a, b) => (a.name < b.name ? -1 : Number(a.name > b.name));

/** The top-level statements of this package that declare a symbol. */
function statementsOf(symbol, folder) {
  return (symbol.declarations ?? [])
    .map((node) => (ts.isVariableDeclaration(node) ? node.parent.parent : node))
    .filter((node) => node.parent && ts.isSourceFile(node.parent))
    .filter((node) => resolve(node.parent.fileName).startsWith(join(folder, "types") + sep));
}

function print(statement) {
  const text = printer.printNode(ts.EmitHint.Unspecified, statement, statement.parent);
  return text.replace(/^(export )?(declare )?/, "").replace(/^ +private .*;\n/gm, "");
}

function report({ folder, entries }, faults) {
  const reached = new Set();
  const sections = entries.map(({ name, file }) => {
    const module = checker.getSymbolAtLocation(program.getSourceFile(file));
    const lines = checker
      .getExportsOfModule(module)
      .toSorted(byName)
      .flatMap((exported) => {
        const symbol = original(exported);
        reached.add(symbol);
        if (symbol.getDocumentationComment(checker).length === 0) {
          faults.push(`${name}: ${exported.name} has no doc comment.`);
        }
        const own = statementsOf(symbol, folder);
        return own.length > 0 ? own.map(print) : `export { ${exported.name} };`;
      });
    return [`// ${name}`, ...lines].join("\n\n");
  });
  const exported = new Set(reached);
  const follow = (node) => {
    const symbol = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
    if (symbol && statementsOf(original(symbol), folder).length > 0) reached.add(original(symbol));
    ts.forEachChild(node, follow);
  };
  for (const symbol of reached) statementsOf(symbol, folder).forEach(follow);
  const hidden = [...reached].filter((symbol) => !exported.has(symbol)).sort(byName);
  const referred = hidden.flatMap((symbol) => statementsOf(symbol, folder).map(print));
  if (referred.length > 0) sections.push("// Referred to, but not exported", ...referred);
  return `${sections.join("\n\n")}\n`;
}

const faults = [];
for (const each of packages) {
  const [file, text] = [join(each.folder, "api.txt"), report(each, faults)];
  if (!process.argv.includes("--check")) writeFileSync(file, text);
  else if (!existsSync(file) || readFileSync(file, "utf8") !== text) {
    faults.push(
      `${relative(root, file)} is out of date. Run "pnpm api", and check that its diff breaks no caller.`,
    );
  }
}
for (const fault of faults) console.error(fault);
process.exitCode = faults.length > 0 ? 1 : 0;
