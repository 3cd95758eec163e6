import { HaulwiseError, InputError } from "@haulwise/core";
import { CommanderError, type Command } from "commander";
import { note, withoutPasswords } from "./terminal.js";

/** The process's exit codes. */
export const EXIT = {
  /** The command did what was asked. For `solve`, there is a plan. */
  ok: 0,
  /** A fault of ours. Run again with `HAULWISE_DEBUG=1` for what a bug report needs. */
  ourFault: 1,
  /** Bad input or usage. The message names the place, the cause and the mend. */
  badInput: 2,
  /** The instance is infeasible or unbounded. */
  infeasible: 3,
  /** A limit was reached before any plan was found. */
  noPlan: 4,
  /** Interrupted. The best plan so far is still printed and saved. */
  interrupted: 130,
};

// HiGHS's own errors can carry its whole minified source.
const LONGEST_MESSAGE = 2000;

/** A fault in an option is placed by the flag that the user typed. */
function withFlags(error: InputError, command?: Command): InputError {
  if (error.file) return error;
  const faults = error.faults.map((fault) => {
    const option = command?.options.find((known) => known.attributeName() === fault.place);
    return option ? { ...fault, place: option.long } : fault;
  });
  return new InputError(faults);
}

/** Tells the user what went wrong, without a stack trace unless asked, and gives the exit code. */
export function reportFailure(error: unknown, command?: Command): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.ok : EXIT.badInput;
  if (error instanceof InputError) {
    note(...withoutPasswords(withFlags(error, command).message).split("\n"));
    return EXIT.badInput;
  }
  const { message, stack = message } = error instanceof Error ? error : new Error(String(error));
  const debug = process.env.HAULWISE_DEBUG === "1";
  note(...`Haulwise failed: ${(debug ? stack : message).slice(0, LONGEST_MESSAGE)}`.split("\n"));
  if (!debug && !(error instanceof HaulwiseError)) {
    note("This is a fault of ours. Run again with HAULWISE_DEBUG=1 for what a bug report needs.");
  }
  return EXIT.ourFault;
}
