import { InputError } from "@haulwise/core";
import type { Path } from "./place.js";

/** How deep lists and objects may lie inside one another. */
export const NESTING_LIMIT = 64;

/** Data with a way back to the text it came from. */
export interface Parsed {
  data: unknown;
  /** For each path, the line of its value, or of the nearest value that holds it. */
  linesOf(paths: readonly Path[]): Promise<(number | undefined)[]>;
}

/** The refusal of nesting past the limit. */
export function tooDeep(line: number): InputError {
  const message = `lists and objects nest deeper than the limit of ${NESTING_LIMIT}. Look for unclosed brackets.`;
  return new InputError({ place: `line ${line}`, message }, { code: "limit-exceeded" });
}

/** The line, from 1, of an offset into a text. */
export function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let at = text.indexOf("\n"); at >= 0 && at < offset; at = text.indexOf("\n", at + 1)) line++;
  return line;
}
