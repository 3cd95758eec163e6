// Every package's `prepack`: lays out what is published in its `publishConfig.directory`, so that no
// tracked file is rewritten. With --clean, as `postpack`, it removes that folder.
import console from "node:console";
import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import process from "node:process";
import { manifestOf, root } from "../workspace.js";
import { addressOf, linkedFiles, MANUAL_PACKAGE, manualSection, relink } from "./manual.js";

const folder = process.cwd();
const directory = relative(root, folder).replaceAll(sep, "/");
const manifest = manifestOf(folder);
const out = join(folder, manifest.publishConfig.directory);
const read = (path) => readFileSync(join(root, path), "utf8");

function write(path, text) {
  mkdirSync(dirname(join(out, path)), { recursive: true });
  writeFileSync(join(out, path), text);
}

const targetsOf = (entry) =>
  typeof entry === "string" ? [entry] : Object.values(entry ?? {}).flatMap(targetsOf);

function refuseUnbuilt() {
  const { name, files, exports, imports, bin } = manifest;
  const missing = targetsOf([files, exports, imports, bin]).find(
    (path) => !path.includes("*") && !existsSync(join(folder, path)),
  );
  if (missing) throw new Error(`${name} is not built: it has no ${missing}. Run "pnpm run build".`);
}

/** The manual's written pages by path. */
function writtenPages(path = "docs") {
  return readdirSync(join(root, path), { withFileTypes: true }).flatMap((entry) => {
    const inner = `${path}/${entry.name}`;
    if (/^(\.|(node_modules|reference|test)$)/.test(entry.name)) return [];
    if (entry.isDirectory()) return writtenPages(inner);
    return inner.endsWith(".md") ? [[inner, read(inner)]] : [];
  });
}

async function generatedPages() {
  process.chdir(join(root, "docs"));
  const { referencePages } = await import("../../docs/.vitepress/generate/reference.js");
  return (await referencePages()).map(([path, text]) => [`docs/${path}`, text]);
}

/** Writes the README and this package's part of the manual. */
async function layOutManual(address) {
  const whole = manifest.name === MANUAL_PACKAGE;
  const readme = `${directory}/README.md`;
  const linked = linkedFiles(readme, read(readme));
  const written = writtenPages();
  const pages = whole
    ? [...written, ...(await generatedPages())]
    : written.filter(([path]) => linked.includes(path));
  const images = pages.flatMap(([path, text]) => linkedFiles(path, text, { images: true }));
  const packed = new Set([...pages.map(([path]) => path), ...images]);
  const installed = new Map([
    ...written.map(([path]) => [path, `${MANUAL_PACKAGE}/${path}`]),
    ...pages.map(([path]) => [path, path]),
  ]);
  for (const [path, text] of pages) write(path, relink(path, text, { address, packed, installed }));
  for (const path of images) cpSync(join(root, path), join(out, path));
  if (whole) cpSync(join(root, "examples"), join(out, "examples"), { recursive: true });
  // npm's site shows a README without the files beside it, so it keeps no relative link.
  const text = relink(readme, read(readme), { address, installed });
  write("README.md", text + manualSection(manifest.name, address, pages.length > 0));
}

async function layOut() {
  refuseUnbuilt();
  const address = addressOf(manifestOf(root));
  for (const path of [...manifest.files, "CHANGELOG.md"]) {
    if (existsSync(join(folder, path)))
      cpSync(join(folder, path), join(out, path), { recursive: true });
  }
  // pnpm would leave it out wherever a bundle's licenses.txt is packed.
  cpSync(join(root, "LICENSE"), join(out, "LICENSE"));
  await layOutManual(address);
  const published = {
    ...manifest,
    files: readdirSync(out),
    scripts: undefined,
    publishConfig: { ...manifest.publishConfig, directory: undefined, linkDirectory: undefined },
    ...(address && {
      repository: { type: "git", url: `git+${address}.git`, directory },
      homepage: `${address}/blob/HEAD/docs/index.md`,
    }),
  };
  write("package.json", JSON.stringify(published));
}

rmSync(out, { recursive: true, force: true });
if (!process.argv.includes("--clean")) {
  await layOut().catch((error) => {
    console.error(error.message);
    process.exitCode = 1;
  });
}
