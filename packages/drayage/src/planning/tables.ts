import { sum } from "@haulwise/core";
import { costOf, EXPECTED_COLUMNS, expectedCells, type Use } from "@haulwise/freight";
import type { Table } from "@haulwise/model-kit";
import type { Drayage } from "../instance.js";
import type { Operations } from "../operation/operations.js";
import { inOrder, type DrayagePlan } from "./plan.js";

const total = (uses: readonly Use[]): Use => ({
  loads: sum(uses.map(({ loads }) => loads)),
  spend: sum(uses.map(({ spend }) => spend)),
});

/** By lane and then by period. The spend is on moves alone. */
function laneUses({ lanes }: Drayage, { moves, paid }: Operations): Use[][] {
  return lanes.map((_, lane) =>
    moves.map((loads, period) => ({ loads: loads[lane], spend: paid![period][lane] })),
  );
}

/** By source and then by period. The spend includes the reservation. */
function sourceUses({ sources, lanes }: Drayage, byLane: Use[][]): Use[][] {
  return sources.map(({ capacity, reservation }, source) => {
    const own = byLane.filter((_, lane) => lanes[lane].source === source);
    return capacity.map((reserved, period) =>
      total([
        { loads: 0, spend: costOf(reservation[period], reserved) },
        ...own.map((uses) => uses[period]),
      ]),
    );
  });
}

function laneTables({ lanes, sources, hubs }: Drayage, byLane: Use[][]): Table[] {
  const names = lanes.map(({ source, from, to }) => [
    sources[source].id,
    hubs[from].id,
    hubs[to].id,
  ]);
  return [
    {
      name: "lanes",
      columns: ["Source", "From", "To", ...EXPECTED_COLUMNS],
      rows: byLane.map((uses, lane) => [...names[lane], ...expectedCells(total(uses))]),
    },
    {
      name: "moves",
      columns: ["Source", "From", "To", "Period", ...EXPECTED_COLUMNS],
      rows: byLane.flatMap((uses, lane) =>
        uses.flatMap((use, period) => {
          const cells = expectedCells(use);
          // Most lanes are idle in most periods, and such a row has no price.
          return cells[0] === null ? [] : [[...names[lane], period + 1, ...cells]];
        }),
      ),
    },
  ];
}

/** The capacities and, given a policy's operations, their use by source, period and lane. */
export function tables(instance: Drayage, plan: DrayagePlan, operations?: Operations): Table[] {
  const { sources } = instance;
  const variants = [plan, plan.whole, plan.own].flatMap((variant) =>
    variant ? [inOrder(instance, variant.capacities)] : [],
  );
  const headings = plan.own ? ["Capacity", "In whole containers", "In the file"] : ["Capacity"];
  const byLane = operations && laneUses(instance, operations);
  const bySource = byLane && sourceUses(instance, byLane);
  return [
    {
      name: "sources",
      columns: [
        "Source",
        "Kind",
        ...headings.with(0, "Capacity, all periods"),
        ...EXPECTED_COLUMNS,
      ],
      brief: ["Source", "Kind", "Capacity, all periods", "In the file", ...EXPECTED_COLUMNS],
      rows: sources.map(({ id, kind }, k) => [
        id,
        kind,
        ...variants.map((all) => sum(all[k])),
        ...expectedCells(bySource && total(bySource[k])),
      ]),
    },
    {
      name: "capacities",
      columns: ["Source", "Period", ...headings, ...EXPECTED_COLUMNS, "Expected use (%)"],
      rows: sources.flatMap(({ id, capacity }, k) =>
        capacity.map((_, period) => {
          const use = bySource?.[k][period];
          const share = use ? use.loads / variants[0][k][period] : NaN;
          return [
            id,
            period + 1,
            ...variants.map((all) => all[k][period]),
            ...expectedCells(use),
            Number.isFinite(share) ? Number((100 * share).toFixed(1)) : null,
          ];
        }),
      ),
    },
    ...(byLane ? laneTables(instance, byLane) : []),
  ];
}
