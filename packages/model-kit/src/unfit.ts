import { InputError } from "@haulwise/core";

/** For `catch`: null where the instance is too large for a method, or of a kind that it does not take. */
export function unlessUnfit(error: unknown): null {
  if (error instanceof InputError && error.code !== "invalid-input") return null;
  throw error;
}
