import { sum } from "@haulwise/core";
import type { ValueFunctions } from "@haulwise/dp";
import { countLoads, loadsOf, playDay } from "../model/day.js";
import type { Consolidation } from "../model/instance.js";
import { combine, type Counts, type Load } from "../model/layout.js";
import type { Chain } from "./chain.js";
import { keyOf, type SideLoad } from "./side.js";
import { STAGES_A_DAY } from "./stages.js";

/** The least expected cost after one day, for each pair of what may stay on the two sides. */
export interface CostsToGo {
  /** By direction, the keys of what may stay. */
  waiting: string[][];
  /** At `delivery × pickups + pickup`. */
  costs: number[];
}

// Expected costs this close, relative to their size, differ by rounding alone.
const SAME_COST = 1e-12;
// No listed state has more, so such a morning is not in the table.
const MOST_LOADS = 2e6;

/** The table of each day but the last, after which nothing is charged. */
export function tabulate({ instance, sides }: Chain, values: ValueFunctions<number>): CostsToGo[] {
  return Array.from({ length: instance.days - 1 }, (_, day) => ({
    waiting: sides.map(({ layers }) => [...layers[day].waitingIndex.keys()]),
    costs: [...values.tables[STAGES_A_DAY * day + 1]],
  }));
}

/** Chooses by one day's table. It gives null for a morning that could leave something unlisted. */
export function tableRule(
  instance: Consolidation,
  table: CostsToGo,
): (counts: Counts) => Load | null {
  const indexes = table.waiting.map((keys) => new Map(keys.map((key, index) => [key, index])));
  const width = table.waiting[1].length;

  const sideLoads = (direction: number, counts: Counts): (SideLoad & { load: Load })[] | null => {
    if (countLoads(instance, direction, counts) > MOST_LOADS) return null;
    const own = counts.map((count, cell) =>
      instance.layout.kinds[cell].direction === direction ? count : 0,
    );
    const found = [];
    for (const load of loadsOf(instance, direction, own)) {
      const { calls, handling, trucking, state } = playDay(instance, own, load);
      const waiting = indexes[direction].get(keyOf(instance, direction, state));
      if (waiting === undefined) return null;
      found.push({ load, calls, cost: handling + trucking, waiting });
    }
    // Fullest first, which is what a tie then gives.
    return found.sort((a, b) => sum(b.load) - sum(a.load));
  };

  return (counts) => {
    const [deliveries, pickups] = [sideLoads(0, counts), sideLoads(1, counts)];
    if (!deliveries || !pickups) return null;
    let best = { cost: Infinity, out: deliveries[0], back: pickups[0] };
    for (const out of deliveries) {
      for (const back of pickups) {
        const today = instance.visitCosts[out.calls | back.calls] + out.cost + back.cost;
        const cost = today + table.costs[out.waiting * width + back.waiting];
        if (cost < best.cost * (1 - SAME_COST)) best = { cost, out, back };
      }
    }
    return combine(best.out.load, best.back.load);
  };
}
