import { createStream, type Law } from "@haulwise/scenarios";
import { parse } from "@haulwise/schema";
import * as z from "zod";
import type { DrayageFile } from "../reading/schema.js";
import { amount, choose, count, draw, drawEach, everyPair, lanesOfBids, named } from "./parts.js";
import { spotSeries, uncertaintyParameters, uniform, wholeUniform } from "./parts.js";
import { withUncertainty, type Network } from "./parts.js";

/** The parameters of `generateBids`. The paper gives no values, so these follow its example. */
export const bidsParameters = z.strictObject({
  periods: count(4, 104, "Periods"),
  entries: count(2, 20, "Entries"),
  exits: count(2, 20, "Exits"),
  carriers: count(3, 200, "Carriers that may win bids"),
  bids: count(4, 1000, "Random bundles of lanes, each with a random winner"),
  spotSources: z.int().min(0).max(20).default(1).describe("Spot markets, each on every lane"),
  maxFlow: count(8, 1e6, "A hub's flow is a whole number from 0 to this"),
  capacity: amount(4, "Of each contract, a period"),
  spotCapacity: amount(8, "Of each spot market, a period"),
  contractRate: amount(8, "The mean of the contracts' normal rates"),
  spotRate: amount(16, "The mean of the normal spot rates"),
  rateSpread: amount(0.3, "The rates' standard deviation, as a share of their mean"),
  minRate: amount(2, "Rates are truncated below at this"),
  reservationCost: amount(4, "The mean cost of a container of contract capacity, a period"),
  ...uncertaintyParameters,
  outcomes: count(4, 1000, "Outcomes a period"),
});

/** An instance after section 5.1 of Vassos, Lusby and Pinson's capacity paper. */
export function generateBids(given: z.input<typeof bidsParameters> = {}, seed = 1): DrayageFile {
  const parameters = parse(bidsParameters, given);
  const { periods, carriers, maxFlow, capacity, reservationCost, spotRate } = parameters;
  const stream = createStream(seed, "network");
  const rateLaw = (mean: number): Law => ({
    kind: "normal",
    mean,
    deviation: parameters.rateSpread * mean,
    min: parameters.minRate,
  });
  const [entries, exits] = [named("E", parameters.entries), named("X", parameters.exits)];
  const pairs = everyPair(entries, exits);
  const bids = Array.from({ length: parameters.bids }, () => ({
    lanes: choose(pairs, draw(wholeUniform(1, pairs.length), stream), stream),
    winner: draw(wholeUniform(0, carriers - 1), stream),
  }));
  const contracts = named("carrier-", carriers).flatMap((id, carrier) => {
    const won = bids.filter(({ winner }) => winner === carrier).map(({ lanes }) => lanes);
    if (won.length === 0) return [];
    return {
      id,
      kind: "contract" as const,
      capacity,
      maxCapacity: Math.max(capacity, maxFlow * entries.length),
      reservationCost: drawEach(
        uniform(reservationCost / 2, 1.5 * reservationCost),
        periods,
        stream,
      ),
      lanes: lanesOfBids(pairs, won).map((pair) => ({
        ...pair,
        rate: draw(rateLaw(parameters.contractRate), stream),
      })),
    };
  });
  const markets = named("spot-", parameters.spotSources).map((id) => ({
    id,
    kind: "spot" as const,
    capacity: parameters.spotCapacity,
    lanes: pairs.map((pair) => ({ ...pair, rate: spotRate })),
  }));
  const network: Network = {
    model: "drayage",
    version: 1,
    periods,
    entries: entries.map((id) => ({ id, initialStock: 0, holdingCost: 15 })),
    exits: exits.map((id) => ({
      id,
      initialStock: Math.floor(maxFlow / 2),
      capacity: Math.ceil(1.25 * maxFlow),
      holdingCost: 12,
      shortageCost: 24,
    })),
    sources: [...contracts, ...markets],
  };
  const flows = [...entries, ...exits].map((name) => ({ name, law: wholeUniform(0, maxFlow) }));
  const series = [...flows, ...spotSeries(network, rateLaw(spotRate))];
  return withUncertainty(network, { series }, parameters, createStream(seed, "outcomes"));
}
