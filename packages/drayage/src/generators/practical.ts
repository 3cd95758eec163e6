import { createStream, type Law, type Stream } from "@haulwise/scenarios";
import { parse } from "@haulwise/schema";
import * as z from "zod";
import type { DrayageFile } from "../reading/schema.js";
import { amount, choose, count, draw, drawEach, everyPair, lanesOfBids, named } from "./parts.js";
import { spotSeries, uncertaintyParameters, uniform, wholeUniform } from "./parts.js";
import { withUncertainty, type Network, type Series } from "./parts.js";

/** The parameters of `generatePractical`. The defaults are the SDDP paper's. */
export const practicalParameters = z.strictObject({
  periods: count(12, 104, "Periods"),
  entries: count(6, 20, "Entries"),
  exits: count(6, 20, "Exits"),
  carriers: count(20, 200, "Carriers, each with a contract and a spot offer"),
  bids: count(10, 200, "Bundles of lanes, of which each carrier wins one or two"),
  meanFlow: amount(2000, "The mean flow at a hub, a period; stocks and capacities scale with it"),
  flows: z
    .enum(["uniform", "poisson"])
    .default("uniform")
    .describe("Uniform from half to one and a half times the mean, or copula Poisson"),
  correlation: z.number().min(0).max(1).default(0).describe("Between any two hubs' flows"),
  uncertain: z
    .enum(["flows", "inflows", "spot-rates", "all"])
    .default("flows")
    .describe("What is uncertain; the rest is drawn once and known"),
  reservationCost: amount(0, "For a container of contract capacity, a period"),
  ...uncertaintyParameters,
});

type Parameters = z.output<typeof practicalParameters>;

const SPOT_RATE = uniform(3, 9);
const CONTRACT_RATE = uniform(6, 8);

function network(parameters: Parameters, stream: Stream): Network {
  const { periods, carriers, reservationCost } = parameters;
  const scale = parameters.meanFlow / 2000;
  // The paper's 20 carriers just about carry its 6 entries' flow. Other sizes keep that balance.
  const share = (scale * parameters.entries * 20) / (6 * carriers);
  const [entries, exits] = [named("E", parameters.entries), named("X", parameters.exits)];
  const pairs = everyPair(entries, exits);
  const bidSize = wholeUniform(Math.ceil(pairs.length / 6), Math.ceil(pairs.length / 2));
  const bids = Array.from({ length: parameters.bids }, () =>
    choose(pairs, draw(bidSize, stream), stream),
  );
  const contracts = named("contract-", carriers).map((id) => ({
    id,
    kind: "contract" as const,
    capacity: drawEach(wholeUniform(400 * share, 800 * share), periods, stream),
    ...(reservationCost > 0 && { reservationCost, maxCapacity: Math.ceil(1200 * share) }),
    lanes: lanesOfBids(pairs, choose(bids, draw(wholeUniform(1, 2), stream), stream)).map(
      (pair) => ({ ...pair, rate: draw(CONTRACT_RATE, stream) }),
    ),
  }));
  const markets = named("spot-", carriers).map((id) => ({
    id,
    kind: "spot" as const,
    capacity: Math.round(40 * share),
    lanes: pairs.map((pair) => ({ ...pair, rate: drawEach(SPOT_RATE, periods, stream) })),
  }));
  return {
    model: "drayage",
    version: 1,
    periods,
    entries: entries.map((id) => ({
      id,
      initialStock: draw(wholeUniform(0, 500 * scale), stream),
      holdingCost: 20,
    })),
    exits: exits.map((id) => ({
      id,
      initialStock: draw(wholeUniform(0, 1000 * scale), stream),
      capacity: Math.round(10_000 * scale),
      holdingCost: 10,
      shortageCost: 30,
    })),
    sources: [...contracts, ...markets],
  };
}

/**
 * An instance after section 4.2 of Vassos, Lusby and Pinson's SDDP paper. The network depends on
 * the seed and the sizes alone, so that kinds of uncertainty can be compared on the same one.
 */
export function generatePractical(
  given: z.input<typeof practicalParameters> = {},
  seed = 1,
): DrayageFile {
  const parameters = parse(practicalParameters, given);
  const { periods, meanFlow, uncertain, correlation } = parameters;
  const file = network(parameters, createStream(seed, "network"));
  const flow: Law =
    parameters.flows === "poisson"
      ? { kind: "poisson", mean: meanFlow }
      : wholeUniform(0.5 * meanFlow, 1.5 * meanFlow);
  const flowSeries = (hubs: { id: string | number }[], random: boolean): Series[] =>
    hubs.map(({ id }) => {
      const known = drawEach(flow, periods, createStream(seed, "known flows", id));
      const law = random ? flow : known.map((value): Law => ({ kind: "constant", value }));
      return { name: String(id), law };
    });
  const flows = [
    ...flowSeries(file.entries, uncertain !== "spot-rates"),
    ...flowSeries(file.exits, uncertain === "flows" || uncertain === "all"),
  ];
  const rates =
    uncertain === "spot-rates" || uncertain === "all" ? spotSeries(file, SPOT_RATE) : [];
  const series = [...flows, ...rates];
  const between = (i: number, j: number): number =>
    i === j ? 1 : Math.max(i, j) < flows.length ? correlation : 0;
  const matrix = (): number[][] => series.map((_, i) => series.map((_, j) => between(i, j)));
  const copula = correlation > 0 && {
    copula: "gaussian" as const,
    correlation: rates.length === 0 ? correlation : matrix(),
  };
  const model = { series, ...copula };
  return withUncertainty(file, model, parameters, createStream(seed, "outcomes"));
}
