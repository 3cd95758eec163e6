import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { afterAll, expect, it } from "vitest";
import { addressOf, relink } from "../../scripts/release/manual.js";
import { run, scratchFolder } from "../../scripts/release/scratch.js";
import { manifestOf, root } from "../../scripts/workspace.js";

const ADDRESS = "https://example.org/team/freight";
const scratch = scratchFolder();
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

/** Runs `prepack` in a repository of one small package, and gives the folder that would be packed. */
async function prepack(name, { repository, without }) {
  const top = join(scratch, name);
  cpSync(join(root, "scripts"), join(top, "scripts"), { recursive: true });
  const files = {
    "package.json": JSON.stringify({ type: "module", repository }),
    LICENSE: "",
    "docs/guides/a.md": "[Next](b.md#top) ![Chart](a.svg)",
    "docs/guides/a.svg": "<svg/>",
    "docs/guides/b.md": "",
    "packages/a/package.json": JSON.stringify(manifestOf(join(root, "packages/lbfgs"))),
    "packages/a/README.md": "[The guide](../../docs/guides/a.md#use)",
    "packages/a/dist/index.js": "",
    "packages/a/types/index.d.ts": "",
  };
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(top, path)), { recursive: true });
    if (path !== `packages/a/${without}`) writeFileSync(join(top, path), text);
  }
  await run(join(top, "packages/a"), ["node", "../../scripts/release/pack.js"]);
  const out = join(top, "packages/a/.pack");
  return { out, read: (path) => readFileSync(join(out, path), "utf8") };
}

it.each(["dist/index.js", "types/index.d.ts"])("refuses a package without %s", async (without) => {
  await expect(prepack(dirname(without), { without })).rejects.toThrow(`it has no ./${without}`);
});

it("with no address, names each page's place and invents none", async () => {
  const { out, read } = await prepack("unset", {});
  expect(read("README.md")).toMatch(/^The guide \(`docs\/guides\/a.md`\)/);
  expect(read("docs/guides/a.md")).toBe("Next (`@haulwise/cli/docs/guides/b.md`) ![Chart](a.svg)");
  expect(readdirSync(join(out, "docs/guides")).sort()).toEqual(["a.md", "a.svg"]);
  expect(read("README.md") + read("package.json")).not.toContain("http");
});

it("with an address, links to the repository and names it as npm's provenance needs", async () => {
  const { out, read } = await prepack("set", { repository: ADDRESS });
  expect(read("README.md")).toContain(`[The guide](${ADDRESS}/blob/HEAD/docs/guides/a.md#use)`);
  expect(read("docs/guides/a.md")).toContain(`[Next](${ADDRESS}/blob/HEAD/docs/guides/b.md#top)`);
  expect(manifestOf(out).repository).toEqual({
    type: "git",
    url: `git+${ADDRESS}.git`,
    directory: "packages/a",
  });
});

it("reads an address as npm writes it, and refuses one that is no web page", () => {
  expect(addressOf({ repository: { url: `git+${ADDRESS}.git` } })).toBe(ADDRESS);
  for (const repository of ["git@example.org:team/freight.git", "https://me:key@example.org/a/b"])
    expect(() => addressOf({ repository })).toThrow("https://HOST/OWNER/NAME");
});

it("names the command in place of the site's copy of the lab", () => {
  const text = '<a href="./lab/" target="_self">Try it</a>';
  expect(relink("docs/index.md", text, {})).toBe("Try it (`haulwise lab`)");
});

it("leaves code, anchors and outside links alone", () => {
  const text = "`f[k](x)` [a](#b) [c](https://example.org/d.md)\n```js\nf[k](x);\n```\n";
  expect(relink("README.md", text, { address: ADDRESS })).toBe(text);
});
