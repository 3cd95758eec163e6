import { InputError } from "@haulwise/core";
import { NESTING_LIMIT } from "@haulwise/schema";

/** Past these, a file is refused at once. Each lies well above what real instances need. */
export const LIMITS = {
  /** A file's size, zipped or unzipped. */
  bytes: 256 * 2 ** 20,
  /** YAML reads a hundred times slower than JSON. */
  yamlBytes: 8 * 2 ** 20,
  /** Lists and objects inside one another. */
  nesting: NESTING_LIMIT,
  yamlAliases: 10_000,
  /** The values in a YAML file once its aliases are written out. */
  yamlValues: 5_000_000,
} as const;

export function pastLimit(message: string, place?: string): InputError {
  return new InputError({ place, message }, { code: "limit-exceeded" });
}

export function tooLarge(what: string, limit: number, mend: string): InputError {
  return pastLimit(`${what} is larger than the limit of ${limit / 2 ** 20} MB. ${mend}`);
}
