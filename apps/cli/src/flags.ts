import { listSettings, type Parameter, type Settings } from "@haulwise/planner";
import { DEFAULT_TIME_LIMIT } from "@haulwise/planner/internal";
import { InvalidArgumentError, Option, type Command } from "commander";

/** Reads a flag's value as a number. Its range is checked where it is used. */
export function number(text: string): number {
  const value = text.trim() === "" ? NaN : Number(text);
  if (Number.isFinite(value)) return value;
  throw new InvalidArgumentError("Give a plain number, such as 30 or 0.01.");
}

/** `timeLimit` as `--time-limit`. */
export function flagOf(name: string): string {
  return `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

export function optionFor({ name, description, type, choices }: Parameter): Option {
  const flag = flagOf(name);
  if (type === "boolean") return new Option(flag, description);
  if (type === "number") return new Option(`${flag} <number>`, description).argParser(number);
  return new Option(
    `${flag} <name>`,
    choices ? `${description}: ${choices.join(", ")}` : description,
  );
}

/** Adds a flag for each setting of `solve`. */
export function addSettings(command: Command, except: readonly string[] = []): Command {
  for (const setting of listSettings()) {
    if (!except.includes(setting.name)) command.addOption(optionFor(setting));
  }
  return command;
}

/** The `timeLimit` that is left of the user's, which counts from the start of the process. */
export function timeLeft({ timeLimit = DEFAULT_TIME_LIMIT }: Settings): number {
  // A negative limit is passed on as it is, to be refused.
  return timeLimit < 0 ? timeLimit : Math.max(0, timeLimit - process.uptime());
}
