import { createDistribution, createProcess, uncertaintySchema } from "@haulwise/scenarios";
import type { Law, Stream, Uncertainty } from "@haulwise/scenarios";
import { parse } from "@haulwise/schema";
import * as z from "zod";
import type { DrayageFile } from "../reading/schema.js";

/** A file that lacks only its uncertainty. */
export type Network = Omit<DrayageFile, "uncertainty">;

/** A named law, or one law a period. */
export interface Series {
  name: string;
  law: Law | Law[];
}

export interface Pair {
  from: string;
  to: string;
}

/** A whole number from 1 to `most`, as a generator's parameter. */
export function count(initial: number, most: number, text: string): z.ZodDefault<z.ZodInt> {
  return z.int().min(1).max(most).default(initial).describe(text);
}

/** A number of 0 or more, as a generator's parameter. */
export function amount(initial: number, text: string): z.ZodDefault<z.ZodNumber> {
  return z.number().min(0).max(1e6).default(initial).describe(text);
}

/** The parameters that say how a generator writes its uncertainty. */
export const uncertaintyParameters = {
  outcomes: count(10, 1000, "Outcomes a period"),
  laws: z
    .boolean()
    .default(false)
    .describe("Write the laws themselves, not outcomes drawn from them"),
};

export const named = (prefix: string, length: number): string[] =>
  Array.from({ length }, (_, index) => `${prefix}${index + 1}`);

const cents = (value: number): number => Math.round(100 * value) / 100;

export const uniform = (min: number, max: number): Law => ({ kind: "uniform", min, max });

export const wholeUniform = (min: number, max: number): Law => ({
  kind: "uniform",
  min: Math.round(min),
  max: Math.round(max),
  whole: true,
});

export function draw(law: Law, stream: Stream): number {
  return cents(createDistribution(law).quantile(stream.next()));
}

export function drawEach(law: Law, length: number, stream: Stream): number[] {
  return Array.from({ length }, () => draw(law, stream));
}

export function everyPair(entries: string[], exits: string[]): Pair[] {
  return entries.flatMap((from) => exits.map((to) => ({ from, to })));
}

/** Some of the items, each set equally likely, in their own order. */
export function choose<Item>(items: readonly Item[], size: number, stream: Stream): Item[] {
  let wanted = size;
  return items.filter(
    (_, index) => stream.next() * (items.length - index) < wanted && wanted-- > 0,
  );
}

/** The lanes of several bids, each once. */
export function lanesOfBids(pairs: Pair[], bids: Pair[][]): Pair[] {
  const offered = new Set(bids.flat());
  return pairs.filter((pair) => offered.has(pair));
}

/** The name of the series for one lane's rate. */
function laneSeries(source: string | number, lane: { from: unknown; to: unknown }): string {
  return `${source} from ${lane.from} to ${lane.to}`;
}

/** A series for each lane of each spot source, all with one law. */
export function spotSeries({ sources }: Network, law: Law): Series[] {
  return sources
    .filter(({ kind }) => kind === "spot")
    .flatMap(({ id, lanes }) => lanes.map((lane) => ({ name: laneSeries(id, lane), law })));
}

/** The whole file: with these laws, or with equally likely outcomes that are drawn from them. */
export function withUncertainty(
  network: Network,
  model: { series: Series[] } & Pick<Uncertainty, "correlation" | "copula">,
  { outcomes, laws }: { outcomes: number; laws: boolean },
  stream: Stream,
): DrayageFile {
  // Parsing also gives each series a law of its own, which YAML would otherwise write as an alias.
  const uncertainty = parse(uncertaintySchema, { kind: "laws", ...model, sampling: { outcomes } });
  if (laws) return { ...network, uncertainty };
  const source = createProcess(uncertainty, { periods: network.periods });
  const random = new Set(source.names);
  const quoted = network.sources.filter(({ id, lanes }) => random.has(laneSeries(id, lanes[0])));
  const periods = Array.from({ length: network.periods }, (_, period) =>
    Array.from({ length: outcomes }, () => {
      const drawn = source.drawPeriod(period, source.start, stream);
      const values = new Map(source.names.map((name, index) => [name, cents(drawn[index])]));
      const flows = (hubs: { id: string | number }[]): Record<string, number> =>
        Object.fromEntries(hubs.map(({ id }) => [id, values.get(String(id)) as number]));
      const rates = quoted.map(({ id, lanes }) => [
        id,
        lanes.map((lane) => values.get(laneSeries(id, lane))),
      ]);
      return {
        probability: 1 / outcomes,
        inflow: flows(network.entries),
        outflow: flows(network.exits),
        ...(rates.length > 0 && { rates: Object.fromEntries(rates) }),
      };
    }),
  );
  return { ...network, uncertainty: { kind: "outcomes", periods } };
}
