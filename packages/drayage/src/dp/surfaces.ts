import type { HeatmapFigure } from "@haulwise/figures";
import type { Drayage } from "../instance.js";
import { stockCost } from "../operation/world.js";
import type { DpPolicy } from "./solve.js";

const MOST_SURFACES = 4;
const STEPS = 10;

/**
 * The value functions of a network with one entry and one exit, in its first periods, from an empty
 * entry to one that holds as much as the exit can. Any other network has too many dimensions.
 */
export function valueSurfaces(
  { hubs, periods, sources }: Drayage,
  policy: DpPolicy,
): HeatmapFigure[] {
  if (hubs.length !== 2) return [];
  const [entry, exit] = hubs;
  const carried = sources.reduce((sum, { capacity }) => sum + Math.max(...capacity), 0);
  const step = Math.max(1, Math.floor((exit.limit < Infinity ? exit.limit : carried) / STEPS));
  const figures = Array.from({ length: Math.min(periods, MOST_SURFACES) }, (_, period) => {
    const cells: HeatmapFigure["cells"] = [];
    for (let waiting = STEPS * step; waiting >= 0; waiting -= step) {
      for (let held = -STEPS * step; held <= STEPS * step; held += step) {
        const ahead = policy.costToGo(period, [waiting, held]) ?? Infinity;
        const value = ahead + stockCost(entry, waiting) + stockCost(exit, held);
        if (value < Infinity) cells.push({ column: String(held), row: String(waiting), value });
      }
    }
    return {
      kind: "heatmap" as const,
      title: `Cost from period ${period + 1} on, by opening stock`,
      note: "Reservations are left out, and so are stocks that cannot be reached.",
      column: `Stock at ${exit.id}`,
      row: `Stock at ${entry.id}`,
      value: { label: "Expected cost" },
      cells,
    };
  });
  return figures.filter(({ cells }) => cells.length > 1);
}
