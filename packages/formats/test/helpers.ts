import { readFileSync } from "node:fs";
import { solveExtensive } from "@haulwise/multistage";

export const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url), "utf8");

export const optimum = async (program) => (await solveExtensive(program)).objective;

/** The error of a promise that must be rejected. */
export const refusal = (promise) =>
  promise.then(
    () => Promise.reject(new Error("It was accepted.")),
    (error) => error,
  );
