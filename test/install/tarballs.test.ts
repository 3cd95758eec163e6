import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { checkPackage, createPackageFromTarballData } from "@arethetypeswrong/core";
import { publint } from "publint";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { linkedFiles } from "../../scripts/release/manual.js";
import { run, scratchFolder } from "../../scripts/release/scratch.js";
import { manifestOf, publicEntries, publishedPackages, root } from "../../scripts/workspace.js";
import { describeInBrowser } from "../browser.js";
import { compileAndRun, installProject, packages, packAll, tarballOf } from "./projects.js";

const scratch = scratchFolder();
const COMPOSED = ["multistage", "policies", "scenarios", "sddp"];
beforeAll(() => packAll(scratch));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

function expectPlanned(output) {
  const { gap, cost, myopic } = JSON.parse(output);
  expect(gap).toBeLessThanOrEqual(0.001);
  expect(cost).toBeLessThan(0.9 * myopic);
}

/** The README says where the manual is, and no link or path in a packed page is dead. */
function expectManual(packed, name) {
  const top = `/node_modules/${name}`;
  const readme = packed.readFile(`${top}/README.md`);
  expect(readme).toContain("node_modules/@haulwise/cli/docs");
  expect(linkedFiles("README.md", readme)).toEqual([]);
  const named = [...readme.matchAll(/`(docs\/.+?)`/g)].map(([, path]) => `${top}/${path}`);
  const linked = packed
    .listFiles()
    .filter((file) => file.endsWith(".md"))
    .flatMap((page) => linkedFiles(page, packed.readFile(page)));
  expect([...named, ...linked].filter((file) => !packed.fileExists(file))).toEqual([]);
}

it.each(packages.map(({ manifest }) => [manifest.name, manifest]))(
  "%s is packed soundly",
  async (name, manifest) => {
    const bytes = new Uint8Array(readFileSync(tarballOf(scratch, manifest)));
    const { messages } = await publint({ pack: { tarball: bytes.buffer }, level: "warning" });
    expect(messages).toEqual([]);
    const packed = createPackageFromTarballData(bytes);
    for (const file of ["LICENSE", "README.md"])
      expect(packed.fileExists(`/node_modules/${name}/${file}`), file).toBe(true);
    const { dependencies = {} } = JSON.parse(packed.readFile(`/node_modules/${name}/package.json`));
    expect(Object.values(dependencies).filter((range) => !/^\d+\.\d+\.\d+$/.test(range))).toEqual(
      [],
    );
    expectManual(packed, name);
    // The packages are ES modules, so what `require` or Node 10 would make of them does not count.
    const { problems = [] } = await checkPackage(packed);
    const forOlderLoaders = (problem) => ["node10", "node16-cjs"].includes(problem.resolutionKind);
    expect(problems.filter((problem) => !forOlderLoaders(problem))).toEqual([]);
  },
);

describe("from tarballs, outside the repository", () => {
  it("one package compiles and runs, and neither it nor scenarios brings a solver", async () => {
    const folder = await installProject(scratch, "one", ["lbfgs", "scenarios"], ["one"]);
    expect(await compileAndRun(folder)).toBe("1\n");
    expect(readdirSync(join(folder, "node_modules/@haulwise"))).not.toContain("lp");
    expect(existsSync(join(folder, "node_modules/highs"))).toBe(false);

    // Vite forgives an import of Node's own modules, and a plain esbuild does not.
    const esbuild = createRequire(createRequire(import.meta.url).resolve("tsup"))("esbuild");
    const stdin = { contents: 'export * from "@haulwise/scenarios";', resolveDir: folder };
    const { warnings } = await esbuild.build({
      stdin,
      bundle: true,
      platform: "browser",
      write: false,
    });
    expect(warnings).toEqual([]);
    const notices = join(folder, "node_modules/@haulwise/scenarios/dist/licenses.txt");
    expect(readFileSync(notices, "utf8")).toMatch(/^random-js .*MIT/m);
  });

  it("scenarios, SDDP and policies compose", async () => {
    expectPlanned(
      await compileAndRun(await installProject(scratch, "composed", COMPOSED, ["composed"])),
    );
  });

  it("every entry of every package compiles", async () => {
    const manifests = publishedPackages(["packages"]).map(({ manifest }) => manifest);
    const names = manifests.map(({ name }) => name.replace("@haulwise/", ""));
    const entries = manifests.flatMap((manifest) =>
      publicEntries(manifest).flatMap(([path, { types }]) =>
        types ? manifest.name + path.slice(1) : [],
      ),
    );
    const folder = await installProject(scratch, "all", names);
    const imports = entries.map((entry, k) => `export type * as entry${k} from "${entry}";`);
    writeFileSync(join(folder, "main.ts"), `${imports.join("\n")}\nconsole.log("compiled");`);
    expect(await compileAndRun(folder)).toBe("compiled\n");
  });

  it("the command solves with its workers and with HiGHS, and has its notices and the manual", async () => {
    const folder = await installProject(scratch, "command", ["cli"]);
    const solve = [
      "node_modules/.bin/haulwise",
      "solve",
      join(root, "examples/procurement.yaml"),
      "--json",
    ];
    const threaded = JSON.parse(
      await run(folder, [
        ...solve,
        "--workers=2",
        "--iterations=300",
        "--gap=0",
        "--simulations=2000",
      ]),
    );
    const highs = JSON.parse(await run(folder, [...solve, "--solver=highs", "--iterations=10"]));
    expect(highs.bound).toBeLessThanOrEqual(threaded.objective + 2 * threaded.halfWidth);
    expect(threaded.warnings.join()).not.toMatch(/worker/i);
    expect(threaded.gap).toBeLessThan(0.01);
    for (const file of ["docs/index.md", "docs/reference/files/tender.md", "examples/tender.yaml"])
      expect(existsSync(join(folder, "node_modules/@haulwise/cli", file)), file).toBe(true);
    expect(
      readFileSync(join(folder, "node_modules/@haulwise/cli/dist/licenses.txt"), "utf8"),
    ).toMatch(/^commander .*MIT[^]*^random-js .*MIT/m);
  });
});

describeInBrowser("a Vite page, from tarballs", (openTab) => {
  it("builds, and trains on web workers", async () => {
    const { vite } = manifestOf(join(root, "apps/lab")).devDependencies;
    const folder = await installProject(
      scratch,
      "page",
      [...COMPOSED, "lp"],
      ["composed", "page"],
      { vite },
    );
    await run(folder, ["node_modules/.bin/vite", "build"]);
    const { preview } = await import(
      pathToFileURL(join(folder, "node_modules/vite/dist/node/index.js")).href
    );
    const server = await preview({ root: folder, preview: { host: "127.0.0.1", port: 0 } });
    try {
      const { page, errors, requests } = await openTab();
      await page.goto(server.resolvedUrls.local[0]);
      expectPlanned(await page.textContent("output", { timeout: 60_000 }));
      expect(errors).toEqual([]);
      expect(requests.some((address) => address.includes("/worker"))).toBe(true);
    } finally {
      await server.close();
    }
  });
});
