import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { sum } from "@haulwise/core";
import { generateProcurement } from "@haulwise/procurement";

type Flows = Record<string, number>;

interface Outcome {
  probability: number;
  inflow: Flows;
  outflow: Flows;
}

/** The parts of a drayage file that are changed here. */
export interface Network {
  periods: number;
  entries: { id: string }[];
  exits: { id: string }[];
  sources: { id: string; capacity: number; lanes: { from: string; to: string }[] }[];
  uncertainty: { kind: "outcomes"; periods: Outcome[][] };
}

export function readNetwork(root: string, name: string): Network {
  const packed = readFileSync(join(root, `benchmarks/cases/${name}.json.gz`));
  return JSON.parse(gunzipSync(packed).toString());
}

const times = <Item>(count: number, make: (k: number) => Item): Item[] =>
  Array.from({ length: count }, (_, k) => make(k));

function withPeriods(network: Network, periods: Outcome[][]): Network {
  return { ...network, periods: periods.length, uncertainty: { kind: "outcomes", periods } };
}

/** Copies of the network side by side, each with the flows of another period. They share the last source. */
function withMoreSites(network: Network, factor: number): Network {
  const copied = <Item extends { id: string }>(items: Item[]): Item[] =>
    times(factor, (copy) => items.map((item) => ({ ...item, id: `${item.id}.${copy}` }))).flat();
  const copies = network.sources.length;
  const sources = copied(network.sources).map((source, k) => {
    const own = (id: string): string => `${id}.${Math.floor(k / copies)}`;
    const lanes = source.lanes.map((lane) => ({ ...lane, from: own(lane.from), to: own(lane.to) }));
    return { ...source, lanes };
  });
  const shared = sources.filter((_, k) => k % copies === copies - 1);
  const spot = {
    ...shared[0],
    capacity: sum(shared.map(({ capacity }) => capacity)),
    lanes: shared.flatMap(({ lanes }) => lanes),
  };
  const { periods } = network.uncertainty;
  const flows = (period: number, outcome: number, key: "inflow" | "outflow"): Flows =>
    Object.fromEntries(
      times(factor, (copy) =>
        Object.entries(periods[(period + copy) % periods.length][outcome][key]).map(
          ([id, flow]) => [`${id}.${copy}`, flow],
        ),
      ).flat(),
    );
  return withPeriods(
    {
      ...network,
      entries: copied(network.entries),
      exits: copied(network.exits),
      sources: [...sources.filter((source) => !shared.includes(source)), spot],
    },
    periods.map((outcomes, period) =>
      outcomes.map(({ probability }, k) => ({
        probability,
        inflow: flows(period, k, "inflow"),
        outflow: flows(period, k, "outflow"),
      })),
    ),
  );
}

/** Ways to make a network so many times as large, and its size by each. */
export const GROWTH: Record<
  string,
  { grow(network: Network, factor: number): Network; size(network: Network): number }
> = {
  sites: { grow: withMoreSites, size: ({ entries, exits }) => entries.length + exits.length },
  periods: {
    grow: (network, factor) =>
      withPeriods(network, times(factor, () => network.uncertainty.periods).flat()),
    size: ({ periods }) => periods,
  },
  outcomes: {
    grow(network, factor) {
      const { periods } = network.uncertainty;
      const pooled = (period: number): Outcome[] =>
        times(factor, (k) => periods[(period + k) % periods.length])
          .flat()
          .map((outcome) => ({ ...outcome, probability: outcome.probability / factor }));
      return withPeriods(network, times(periods.length, pooled));
    },
    size: ({ uncertainty }) => uncertainty.periods[0].length,
  },
};

/** Procurement on 150 lanes for a year, with a correlated law for each site and each lane's spot rate. */
export function procurementUnderLaws(): object {
  const sizes = { suppliers: 5, customers: 30, stages: 13, periodsPerStage: 4, bidsPerLane: 3 };
  const { uncertainty, suppliers, customers, lanes, ...rest } = generateProcurement(sizes);
  const outcomes = "stages" in uncertainty ? uncertainty.stages[0] : [];
  const series = (name: string, mean: number): object => ({
    name,
    law: { kind: "lognormal", mean, deviation: 0.25 * mean },
  });
  const flowAt = ({ id }: { id: string | number }): object => {
    const values = outcomes.flatMap(({ supply, demand }) => supply[id] ?? demand[id]);
    return series(`${id}`, sum(values) / values.length);
  };
  return {
    ...rest,
    suppliers,
    customers: customers.map((customer) => ({ ...customer, overflowCost: 1 })),
    lanes: lanes.map((lane) => ({ ...lane, spotRate: undefined })),
    uncertainty: {
      kind: "laws",
      correlation: 0.3,
      series: [
        ...[...suppliers, ...customers].map(flowAt),
        ...lanes.map(({ from, to, spotRate }) => series(`${from}-${to}`, Number(spotRate))),
      ],
    },
  };
}
