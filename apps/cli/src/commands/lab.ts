import { once } from "node:events";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import type { AddressInfo } from "node:net";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { InputError } from "@haulwise/core";
import type { Command } from "commander";
import { number } from "../flags.js";
import { staticServer } from "../static-server.js";
import { note, print } from "../terminal.js";

const LOOPBACK = "127.0.0.1";
// A browser keeps projects by address, so the lab comes back to the same one.
const USUAL_PORT = 4285;

function labPackage(): string {
  try {
    return dirname(createRequire(import.meta.url).resolve("@haulwise/lab/package.json"));
  } catch {
    // Installed from git, the two apps lie side by side with no packages between them.
    return fileURLToPath(new URL("../lab", import.meta.url));
  }
}

async function run({ port: asked }: { port?: number }): Promise<void> {
  const port = asked ?? USUAL_PORT;
  if (!Number.isInteger(port) || port < 0 || port > 65535) {
    throw new InputError({ place: "port", message: "must be a whole number from 0 to 65535." });
  }
  const folder = join(labPackage(), "dist");
  if (!existsSync(join(folder, "index.html"))) {
    throw new InputError("The lab is not built. In the repository, run: npm run lab");
  }
  const server = staticServer(folder).listen(port, LOOPBACK);
  let isElsewhere = false;
  await once(server, "listening").catch(({ code }: NodeJS.ErrnoException) => {
    isElsewhere = asked === undefined;
    if (isElsewhere) return once(server.listen(0, LOOPBACK), "listening");
    const cause = code === "EADDRINUSE" ? "is in use" : `cannot be opened (${code})`;
    throw new InputError({
      place: "port",
      message: `${port} ${cause}. Leave it out for a free one.`,
    });
  });
  const ended = Promise.race([once(process, "SIGINT"), once(process, "SIGTERM")]);
  print(`http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`);
  note("The lab is at that address, for this machine only. Press Ctrl-C to end it.");
  if (isElsewhere) note(`Port ${port} is taken. Projects kept at that address will not show here.`);
  await ended;
}

export function define(command: Command): void {
  command
    .option(
      "--port <number>",
      `The port on loopback; by default ${USUAL_PORT}, or else a free one`,
      number,
    )
    .action(run);
}
