import { createStream, type Law } from "@haulwise/scenarios";
import { parse } from "@haulwise/schema";
import * as z from "zod";
import type { DrayageFile } from "../reading/schema.js";
import { count, draw, drawEach, everyPair, named, uncertaintyParameters } from "./parts.js";
import { uniform, withUncertainty, type Network } from "./parts.js";

/** The parameters of `generateSmall`. With one outcome a period the future is known, as in the paper. */
export const smallParameters = z.strictObject({
  periods: count(12, 104, "Periods"),
  spotCapacity: count(5, 1000, "Of each carrier's spot offer, a period"),
  ...uncertaintyParameters,
  outcomes: count(1, 1000, "Outcomes a period"),
});

const FLOW: Law = { kind: "empirical", values: [10, 15, 20, 25, 30] };
const CONTRACT_CAPACITY: Law = { kind: "empirical", values: [10, 15, 20] };

/** Two entries, two exits and two carriers, after section 4.1 of the SDDP paper. */
export function generateSmall(given: z.input<typeof smallParameters> = {}, seed = 1): DrayageFile {
  const parameters = parse(smallParameters, given);
  const { periods } = parameters;
  const stream = createStream(seed, "network");
  const [entries, exits] = [named("E", 2), named("X", 2)];
  const pairs = everyPair(entries, exits);
  const network: Network = {
    model: "drayage",
    version: 1,
    periods,
    entries: entries.map((id) => ({ id, initialStock: 0, holdingCost: 20 })),
    exits: exits.map((id) => ({ id, capacity: 100, holdingCost: 10, shortageCost: 30 })),
    sources: [
      ...named("contract-", 2).map((id) => ({
        id,
        kind: "contract" as const,
        capacity: drawEach(CONTRACT_CAPACITY, periods, stream),
        lanes: pairs.map((pair) => ({ ...pair, rate: draw(uniform(7, 9.9), stream) })),
      })),
      ...named("spot-", 2).map((id) => ({
        id,
        kind: "spot" as const,
        capacity: parameters.spotCapacity,
        lanes: pairs.map((pair) => ({ ...pair, rate: drawEach(uniform(3.5, 8), periods, stream) })),
      })),
    ],
  };
  const series = [...entries, ...exits].map((name) => ({ name, law: FLOW }));
  return withUncertainty(network, { series }, parameters, createStream(seed, "outcomes"));
}
