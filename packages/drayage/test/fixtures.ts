import { readFileSync } from "node:fs";
import { readDrayage } from "../src/index.js";

export const fileOf = (name: string) =>
  JSON.parse(readFileSync(new URL(`fixtures/${name}.json`, import.meta.url), "utf8"));

export const load = (name: string) => readDrayage(fileOf(name));
