// Makes a whole release from a copy of the repository to a registry on loopback, and installs from it.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import console from "node:console";
import { once } from "node:events";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import process from "node:process";
import { setTimeout as sleep } from "node:timers/promises";
import { manifestOf, pnpm, publishedPackages } from "../workspace.js";
import { copyRepository, run, scratchFolder } from "./scratch.js";

const VERDACCIO = "verdaccio@6.2.4";
const scratch = scratchFolder();
const [copy, registry, user] = ["copy", "registry", "user"].map((name) => join(scratch, name));

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** A registry with no uplink, so nothing that it is sent can go further. */
async function startRegistry(host) {
  const access = { access: "$all", publish: "$all" };
  const config = {
    storage: "./storage",
    max_body_size: "50mb",
    packages: { "@haulwise/*": access },
    log: { level: "error" },
  };
  mkdirSync(registry);
  writeFileSync(join(registry, "package.json"), "{}");
  writeFileSync(join(registry, "config.yaml"), JSON.stringify(config));
  await run(registry, ["npm", "install", "--no-audit", VERDACCIO]);
  const args = [
    "node_modules/verdaccio/bin/verdaccio",
    "--config",
    "config.yaml",
    "--listen",
    host,
  ];
  const server = spawn(process.execPath, args, { cwd: registry, stdio: "ignore" });
  for (let tries = 0; tries < 150; tries++, await sleep(200)) {
    if (await globalThis.fetch(`http://${host}/-/ping`).catch(() => null)) return server;
  }
  server.kill();
  throw new Error("The registry did not start.");
}

let server;
try {
  const host = `127.0.0.1:${await freePort()}`;
  const npmrc = `@haulwise:registry=http://${host}/\n//${host}/:_authToken=rehearsal\n`;
  console.log(`Starting a registry at ${host}`);
  server = await startRegistry(host);
  await copyRepository(copy);
  writeFileSync(join(copy, ".npmrc"), npmrc);
  // Both npm and pnpm put a package's own publishConfig first, so no other setting can redirect them.
  for (const { folder, manifest } of publishedPackages(undefined, copy)) {
    const publishConfig = { ...manifest.publishConfig, registry: `http://${host}/` };
    writeFileSync(
      join(folder, "package.json"),
      JSON.stringify({ ...manifest, publishConfig }, null, 2),
    );
  }

  console.log("Versioning, with a change to the lowest package");
  const before = manifestOf(join(copy, "apps/cli")).version;
  writeFileSync(
    join(copy, ".changeset/rehearsal.md"),
    '---\n"@haulwise/core": patch\n---\n\nA rehearsal.\n',
  );
  await run(copy, ["npx", ...pnpm, "install", "--frozen-lockfile"], { CI: "true" });
  await run(copy, ["npm", "run", "bump"]);
  const { version } = manifestOf(join(copy, "apps/cli"));
  assert.notEqual(version, before, "A package's dependents must be bumped with it.");
  assert.match(readFileSync(join(copy, "packages/core/CHANGELOG.md"), "utf8"), /A rehearsal/);

  console.log(`Building and publishing ${version}`);
  await run(copy, ["npm", "run", "release"]);

  console.log("Installing from the registry");
  mkdirSync(user);
  writeFileSync(join(user, "package.json"), "{}");
  writeFileSync(join(user, ".npmrc"), npmrc);
  const names = publishedPackages(undefined, copy).map(
    ({ manifest }) => `${manifest.name}@${manifest.version}`,
  );
  await run(user, ["npm", "install", "--no-audit", ...names]);
  const installed = (path) => readFileSync(join(user, "node_modules/@haulwise", path), "utf8");
  assert.match(installed("core/CHANGELOG.md"), /A rehearsal/);
  assert.match(installed("cli/docs/start.md"), /haulwise solve/);
  const haulwise = join(user, "node_modules/.bin/haulwise");
  assert.equal((await run(user, [haulwise, "--version"])).trim(), version);
  const result = JSON.parse(
    await run(user, [
      haulwise,
      "solve",
      "node_modules/@haulwise/cli/examples/procurement.yaml",
      "--json",
    ]),
  );
  assert.ok(result.plan.bids.length > 0 && result.gap <= 0.01);
  console.log(
    `Published and installed ${names.length} packages, and the command solved an example.`,
  );
} finally {
  server?.kill();
  rmSync(scratch, { recursive: true, force: true });
}
