import { existsSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, expect, it } from "vitest";
import { copyRepository, run, scratchFolder } from "../../scripts/release/scratch.js";
import { root } from "../../scripts/workspace.js";

const scratch = scratchFolder();
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

it(
  "an install from a git address gives a command that solves an example",
  { timeout: 480_000 },
  async () => {
    const [repository, user] = [join(scratch, "repository"), join(scratch, "user")];
    await copyRepository(repository);
    mkdirSync(user);
    writeFileSync(join(user, "package.json"), "{}");
    // Sharing the build cache saves a minute, and holds only what these same sources built.
    const cache = {
      TURBO_CACHE_DIR: process.env.TURBO_CACHE_DIR ?? join(root, ".turbo/cache"),
      npm_config_prefer_offline: "true",
    };
    await run(
      user,
      ["npm", "install", "--no-audit", "--no-fund", `git+${pathToFileURL(repository)}`],
      cache,
    );
    const example = "node_modules/haulwise/examples/procurement.yaml";
    const result = JSON.parse(
      await run(user, ["node_modules/.bin/haulwise", "solve", example, "--json", "--workers=2"]),
    );
    expect(result.gap).toBeLessThanOrEqual(0.01);
    expect(existsSync(join(user, "node_modules/haulwise/apps/lab/dist/index.html"))).toBe(true);
  },
);
