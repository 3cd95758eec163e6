import { sum } from "@haulwise/core";
import { costDistribution, costSplit, type Fact, type Figure } from "@haulwise/figures";
import { stockFans, Terms } from "@haulwise/freight";
import { isExit, type Drayage } from "../instance.js";
import type { Operations } from "./operations.js";

const CONTAINERS = "containers";
const PERIOD = { label: "Period" };

/** The mean containers that each source moves, by period. */
function useBySource({ sources, lanes }: Drayage, { moves }: Operations): number[][] {
  const used = sources.map(() => moves.map(() => 0));
  moves.forEach((counts, period) =>
    counts.forEach((count, lane) => (used[lanes[lane].source][period] += count)),
  );
  return used;
}

function stockFigure({ hubs }: Drayage, { stock, weights }: Operations, exits: boolean): Figure {
  return {
    kind: "fans",
    title: exits ? "Stock and backlog at the exits" : "Containers waiting at the entries",
    note: `After each period; period 0 is the start.${exits ? " Below 0 is backlog." : ""}`,
    x: PERIOD,
    y: { label: "Stock", unit: CONTAINERS },
    fans: stockFans(
      hubs.flatMap((hub, h) =>
        isExit(hub) === exits ? { name: hub.id, limit: hub.limit, paths: stock[h] } : [],
      ),
      { weights, first: 0 },
    ),
  };
}

/** Capacity against its use, the network's flows, the stocks, and the split and spread of cost. */
export function operationFigures(instance: Drayage, operations: Operations): Figure[] {
  const { hubs, sources, lanes } = instance;
  const { split, moves, totals, weights } = operations;
  const byKind: Record<string, number> = { ...split };
  const used = useBySource(instance, operations);
  const links = lanes.map(({ from, to }, lane) => ({
    from: hubs[from].id,
    to: hubs[to].id,
    value: sum(moves.map((counts) => counts[lane])),
  }));
  return [
    {
      kind: "usage",
      title: "Capacity and its expected use",
      category: "Source",
      x: PERIOD,
      y: { label: "Moves", unit: CONTAINERS },
      rows: sources.map(({ id, capacity }, source) => ({ name: id, capacity, used: used[source] })),
    },
    {
      kind: "flows",
      title: "Expected moves over all periods",
      value: { label: "Moves", unit: CONTAINERS },
      links: links.filter(({ value }) => value > 0),
    },
    stockFigure(instance, operations, false),
    stockFigure(instance, operations, true),
    costSplit(
      [
        ["Reservations", split.reservation],
        ["Contract moves", split.contract],
        ["Spot moves", split.spot],
        ["Holding", split.holding],
        ["Backlog", split.backlog],
        ...Terms.of(instance).costs.map(({ kind, label }) => [label, byKind[kind]] as const),
      ],
      ["Reservations"],
    ),
    costDistribution(totals, weights),
  ];
}

/** The volume moved, the spot market's share of it, and how much of the contracts is used. */
export function operationFacts(instance: Drayage, operations: Operations): Fact[] {
  const used = useBySource(instance, operations).map(sum);
  const contracted = (values: number[]): number =>
    sum(values.filter((_, source) => instance.sources[source].kind === "contract"));
  const moved = sum(used);
  const reserved = contracted(instance.sources.map(({ capacity }) => sum(capacity)));
  const facts: Fact[] = [{ label: "Expected moves", value: Math.round(moved), unit: CONTAINERS }];
  if (moved > 0) {
    facts.push({ label: "Bought spot", value: 1 - contracted(used) / moved, unit: "%" });
  }
  if (reserved > 0) {
    facts.push({ label: "Contract capacity used", value: contracted(used) / reserved, unit: "%" });
  }
  return facts;
}
