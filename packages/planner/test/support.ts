import { readFileSync } from "node:fs";
import { InputError } from "@haulwise/core";
import { readProblem } from "../src/index.js";

export const fixture = (name: string) =>
  readFileSync(new URL(`fixtures/${name}`, import.meta.url), "utf8");
export const TINY = fixture("tiny.yaml");
export const read = (content: string | Uint8Array, name = "file") =>
  readProblem({ name, bytes: Buffer.from(content) });

/** The `InputError` that some work ends in. */
export async function refusal(work: Promise<unknown> | (() => unknown)): Promise<InputError> {
  try {
    await (typeof work === "function" ? work() : work);
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
  throw new Error("It was accepted.");
}
