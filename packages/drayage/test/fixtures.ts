import { readFileSync } from "node:fs";
import { solveExtensive } from "@haulwise/multistage";
import { formulate, generateBids, readDrayage } from "../src/index.js";

export const fileOf = (name: string) =>
  JSON.parse(readFileSync(new URL(`fixtures/${name}.json`, import.meta.url), "utf8"));

export const load = (name: string) => readDrayage(fileOf(name));

export const optimum = async (instance, chooseCapacity?) =>
  (await solveExtensive(formulate(instance, { chooseCapacity }).program)).objective!;

/** A seeded instance with a few containers, and every kind of cost and limit. */
export function tiny(seed: number, sizes: object = {}) {
  const file = generateBids(
    { periods: 3, outcomes: 2, maxFlow: 2, capacity: 1, spotCapacity: 2, ...sizes },
    seed,
  );
  file.chargeFinalStock = seed % 2 === 0;
  Object.assign(file.entries[0], { capacity: 1, overflowCost: seed % 7 });
  file.exits[0].shortageTiers = [{ above: 1, cost: 24 + seed }];
  file.exits[0].holdingTiers = [{ above: 1, cost: 30 }];
  file.exits[0].initialStock = [-2, 0, 3, "free"][seed % 4];
  file.sources[0].reservationTiers = [{ above: 1, cost: 9 }];
  return file;
}
