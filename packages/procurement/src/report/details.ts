import { sum } from "@haulwise/core";
import { costDistribution, costSplit } from "@haulwise/figures";
import type { Details, Fact, Figure } from "@haulwise/figures";
import { stockFans, Terms } from "@haulwise/freight";
import type { Decision, Trace } from "@haulwise/policies";
import type { Formulation } from "../formulation/formulate.js";
import type { Shipment } from "../formulation/layout.js";
import { reservationCost, type Procurement } from "../instance.js";
import { capacitiesOf, type ProcurementPlan } from "../plan.js";
import { activityOf, loadsByBid, type Activity } from "./activity.js";
import { describeProcurementPlan, listAcceptedBids } from "./words.js";

/** A shipment with its mean volume over the paths, and each pooled bid's part of that. */
type Moved = Shipment & { volume: number; carried: number[] };

const PERIOD = { label: "Period" };
const UNITS = "units";

function bidFigures(instance: Procurement, plan: ProcurementPlan): Figure[] {
  if (instance.bids.length === 0) return [];
  const capacities = capacitiesOf(instance, plan);
  const { columns, rows } = listAcceptedBids(instance, plan);
  const bars = instance.bids.map(({ id: label, maxCapacity: outOf }, b) => ({
    label,
    value: capacities[b],
    outOf,
  }));
  const value = { label: "Capacity a departure", unit: UNITS };
  const table = { title: "Bids to accept", columns: columns.map((label) => ({ label })), rows };
  return [
    ...(rows.length > 0 ? [{ kind: "table" as const, ...table }] : []),
    { kind: "bars", title: "Bids taken and left", category: "Bid", value, bars },
  ];
}

function usageFigure({ bids, periods }: Procurement, capacities: number[], moved: Moved[]): Figure {
  const zeros = (): number[] => new Array<number>(periods).fill(0);
  const carriers = new Map<string, { name: string; capacity: number[]; used: number[] }>();
  const spot = { name: "Spot market", capacity: zeros().map(() => null), used: zeros() };
  for (const { bids: pool, departure, volume, carried } of moved) {
    if (pool.length === 0) spot.used[departure] += volume;
    for (const [k, bid] of pool.entries()) {
      if (capacities[bid] === 0) continue;
      const name = bids[bid].carrier;
      const row = carriers.get(name) ?? { name, capacity: zeros(), used: zeros() };
      row.capacity[departure] += capacities[bid];
      row.used[departure] += carried[k];
      carriers.set(name, row);
    }
  }
  return {
    kind: "usage",
    title: "Capacity and its use",
    note: "Mean volume by period of departure.",
    category: "Carrier",
    x: PERIOD,
    y: { label: "Volume", unit: UNITS },
    rows: [...carriers.values(), spot],
  };
}

function flowFigure({ lanes, suppliers, customers }: Procurement, moved: Moved[]): Figure {
  const volumes = lanes.map(() => 0);
  for (const { lane, volume } of moved) volumes[lane] += volume;
  const links = lanes.map(({ supplier, customer }, lane) => ({
    from: suppliers[supplier].id,
    to: customers[customer].id,
    value: volumes[lane],
  }));
  const value = { label: "Mean volume over the horizon", unit: UNITS };
  return { kind: "flows", title: "Freight on each lane", value, links };
}

function stockFigures(instance: Procurement, paths: Activity[], weights: number[]): Figure[] {
  const kinds = [
    { side: "customers", note: "Below 0 is demand that waits: a backlog." },
    { side: "suppliers", note: "Stock above a supplier's capacity pays its overflow cost." },
  ] as const;
  return kinds.map(({ side, note }) => ({
    kind: "fans",
    title: `Stock at ${side}`,
    note,
    x: PERIOD,
    y: { label: "Closing stock", unit: UNITS },
    fans: stockFans(
      instance[side].map(({ id: name, capacity: limit }, site) => ({
        name,
        limit,
        paths: paths.map((path) => path[side][site]),
      })),
      { weights },
    ),
  }));
}

function shares({ bids }: Procurement, capacities: number[], moved: Moved[]): Fact[] {
  const all = sum(moved.map(({ volume }) => volume));
  const contracted = sum(moved.map(({ bids, volume }) => (bids.length > 0 ? volume : 0)));
  const reserved = sum(bids.map(({ shipments }, b) => shipments.length * capacities[b]));
  if (all === 0 || reserved === 0) return [];
  return [
    { label: "Freight under contract", value: contracted / all, unit: "%" },
    { label: "Contracted capacity used", value: contracted / reserved, unit: "%" },
  ];
}

/**
 * What a report shows of a plan, from its policy's runs along some paths. `weights` are the paths'
 * probabilities, equal by default.
 */
export function procurementDetails(
  formulation: Formulation,
  plan: ProcurementPlan,
  traces: readonly Trace<Decision>[],
  weights: number[] = traces.map(() => 1 / traces.length),
): Details {
  const { instance } = formulation;
  const [decision] = describeProcurementPlan(instance, plan);
  if (traces.length === 0) return { headline: { decision }, figures: bidFigures(instance, plan) };
  const capacities = capacitiesOf(instance, plan);
  const paths = traces.map((trace) => activityOf(formulation, trace));
  const mean = (of: (path: Activity) => number): number =>
    paths.reduce((total, path, index) => total + weights[index] * of(path), 0);
  const moved = formulation.stages
    .flatMap(({ shipments }) => shipments)
    .map((shipment, index) => {
      const { bids: pool } = shipment;
      const carried = pool.map(() => 0);
      paths.forEach(({ volumes }, path) =>
        loadsByBid(instance, pool, capacities, volumes[index]).forEach(
          (units, k) => (carried[k] += weights[path] * units),
        ),
      );
      return { ...shipment, carried, volume: mean(({ volumes }) => volumes[index]) };
    });
  const fees = sum(instance.bids.map((bid, b) => reservationCost(bid) * capacities[b]));
  return {
    headline: { decision, facts: shares(instance, capacities, moved) },
    figures: [
      ...bidFigures(instance, plan),
      usageFigure(instance, capacities, moved),
      flowFigure(instance, moved),
      ...stockFigures(instance, paths, weights),
      costSplit(
        [
          ["Bids accepted", fees],
          [
            "Contract shipments",
            sum(moved.map((m) => (m.bids.length > 0 ? m.cost * m.volume : 0))),
          ],
          ["Spot market", mean(({ split }) => split.spot)],
          ["Holding", mean(({ split }) => split.holding)],
          ["Backlog", mean(({ split }) => split.backlog)],
          ...Terms.of(instance).costs.map(
            ({ kind, label }) => [label, mean(({ split }) => split[kind])] as const,
          ),
        ],
        ["Bids accepted"],
      ),
      costDistribution(
        traces.map(({ cost }) => cost),
        weights,
      ),
    ],
  };
}
