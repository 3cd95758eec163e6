import { sum } from "@haulwise/core";
import { EXPECTED_COLUMNS, expectedCells, withExpectedUse, type Use } from "@haulwise/freight";
import { restsOnEnough, type ProgramRun, type Solved, type Table } from "@haulwise/model-kit";
import { programWorld, simulate, totalsOn } from "@haulwise/policies";
import type { Formulation } from "../formulation/formulate.js";
import { reservationCost, type Procurement } from "../instance.js";
import { capacitiesOf, type ProcurementPlan } from "../plan.js";
import { loadsByBid } from "../report/activity.js";
import { listAcceptedBids } from "../report/words.js";

/** The accepted bids with their carriers, and what each will haul and cost where that is known. */
export function planTables(instance: Procurement, plan: ProcurementPlan, uses?: Use[]): Table[] {
  const { columns, rows } = listAcceptedBids(instance, plan);
  const positions = new Map(instance.bids.map(({ id }, b) => [id, b]));
  return [
    {
      name: "bids",
      columns: [...columns, "Carrier", ...EXPECTED_COLUMNS],
      brief: ["Bid", "Carrier", "Capacity", "Departures", ...EXPECTED_COLUMNS],
      rows: rows.map((row) => {
        const b = positions.get(row[0] as string)!;
        return [...row, instance.bids[b].carrier, ...expectedCells(uses?.[b])];
      }),
    },
  ];
}

/** An answer whose tables hold the use that its policy makes of each bid. */
export function withUse(
  formulation: Formulation,
  open: ProgramRun["open"],
  solved: Solved<ProcurementPlan> & { plan: ProcurementPlan },
): Solved<ProcurementPlan> {
  const { instance, program, stages, stageOf } = formulation;
  const capacities = capacitiesOf(instance, solved.plan);
  return withExpectedUse(solved, formulation, {
    title: "Bids to accept",
    tables: (uses?: Use[]) => planTables(instance, solved.plan, uses),
    async measure(set, options) {
      const policy = solved.plan.bids.length > 0 && (await open());
      if (!policy) return undefined;
      const world = programWorld(program);
      const hauled = capacities.map(() => 0);
      const weights: number[] = [];
      const { totals } = await totalsOn(
        set,
        (path) => {
          const { visits, cost, stuck } = simulate(world, policy, path);
          if (stuck) return NaN;
          const weight = set.weights?.[weights.length] ?? 1;
          weights.push(weight);
          for (const { node, action } of visits.slice(1)) {
            stages[stageOf[node]].shipments.forEach(({ bids }, shipment) =>
              loadsByBid(instance, bids, capacities, action[shipment]).forEach(
                (loads, k) => (hauled[bids[k]] += weight * loads),
              ),
            );
          }
          return cost;
        },
        options,
      );
      // Some of a tree's paths are no sample of it.
      const unfinished = set.weights && weights.length < set.paths.length;
      if (
        !restsOnEnough({ totals, weights: set.weights }) ||
        totals.some(Number.isNaN) ||
        unfinished
      )
        return undefined;
      return instance.bids.map((bid, b) => {
        const loads = hauled[b] / sum(weights);
        return { loads, spend: reservationCost(bid) * capacities[b] + bid.shipmentCost * loads };
      });
    },
  });
}
