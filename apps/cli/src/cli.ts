#!/usr/bin/env node
import { Command } from "commander";
import { COMMANDS } from "./commands.js";
import { reportFailure } from "./failure.js";
import { neutralLines, withoutPasswords } from "./terminal.js";
import { VERSION } from "./version.js";

const program = new Command("haulwise")
  .description("Freight planning under uncertainty, with a proof of how near the best each plan is")
  .version(VERSION)
  .showHelpAfterError("Add --help for the usage.")
  .configureOutput({
    writeErr: (text) => process.stderr.write(neutralLines(withoutPasswords(text))),
  })
  .exitOverride();

// A reader such as `head` may close the pipe early, which is no fault.
for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") process.exit(stream === process.stdout ? reportFailure(error) : 1);
  });
}
process.on("uncaughtException", (error) => process.exit(reportFailure(error)));

const [first, second] = process.argv.slice(2);
const wanted = first === "help" ? second : first;
let chosen: Command | undefined;
try {
  for (const [name, { summary, load }] of Object.entries(COMMANDS)) {
    const command = program.command(name).description(summary);
    if (name === wanted) await (await load()).define((chosen = command));
  }
  await program.parseAsync();
} catch (error) {
  process.exitCode = reportFailure(error, chosen);
}

// A worker or a socket left open by a failure must not keep the terminal waiting.
for (const stream of [process.stdout, process.stderr]) {
  await new Promise((flushed) => stream.write("", flushed));
}
process.exit();
