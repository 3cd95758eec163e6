import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, truncateSync } from "node:fs";
import { dirname, join } from "node:path";
import process from "node:process";
import { Script } from "node:vm";
import { expect, test } from "vitest";
import { CLI, launch, workspace } from "./command.js";

/** The command beside a package `highs` that lacks its WebAssembly. */
function copyOfCommand() {
  const { folder, path, write } = workspace();
  cpSync(dirname(CLI), path("dist"), { recursive: true });
  cpSync(join(CLI, "../../package.json"), path("package.json"));
  mkdirSync(path("node_modules/highs"), { recursive: true });
  write("node_modules/highs/package.json", '{ "exports": { "./runtime": "./highs.wasm" } }');
  const solve = (...flags: string[]) =>
    launch(
      process.execPath,
      [path("dist/cli.js"), "solve", "tiny.yaml", "--json", ...flags],
      folder,
    ).ended;
  return { compiled: path("dist/compiled"), solve };
}

test("V8 accepts the compiled code of every chunk", ({ skip }) => {
  const compiled = join(CLI, "../compiled");
  const folder = readdirSync(compiled).find((name) => name.includes(`-${process.version}-`));
  if (!folder) return skip("Another version of Node built the command.");
  const chunks = readdirSync(join(CLI, "../chunks"));
  const refused = chunks.filter((name) => {
    const cachedData = readFileSync(join(compiled, folder, `${name}.bin`));
    const source = readFileSync(join(CLI, "../chunks", name), "utf8");
    return new Script(source, { cachedData }).cachedDataRejected;
  });
  expect(chunks).toContain("cli.js");
  expect(refused).toEqual([]);
});

test("compiled code that is cut short or missing changes no answer", async () => {
  const { compiled, solve } = copyOfCommand();
  for (const entry of readdirSync(compiled, { recursive: true, encoding: "utf8" })) {
    if (entry.endsWith(".bin")) truncateSync(join(compiled, entry), 200);
  }
  expect(JSON.parse((await solve()).stdout).objective).toBeCloseTo(60);
  rmSync(compiled, { recursive: true });
  expect(JSON.parse((await solve()).stdout).objective).toBeCloseTo(60);
});

test("HiGHS is missed only by a solve that needs it", async () => {
  const { solve } = copyOfCommand();
  expect((await solve()).code).toBe(0);
  expect((await solve("--solver", "highs")).stderr).toContain(
    "needs HiGHS, which could not be loaded",
  );
  const { stdout } = await workspace().run("solve tiny.yaml --json --solver highs");
  expect(JSON.parse(stdout).objective).toBeCloseTo(60);
});
