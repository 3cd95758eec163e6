import type { Pattern } from "./instance.js";
import type { WholeUnits } from "./units.js";
import { ValueTable } from "./value-table.js";

/** A tenth of a second or so. */
const MOST_STEPS = 5e6;

/**
 * Visits each way to cut one bar that is worth more than `least`, for a master of your own. Items
 * are positions in `units.sizes`, and may have any `values`. `visit` returns the new `least`: the
 * pattern's worth to find the best, the same again to list them all, or `Infinity` to stop.
 * Gives false if it gave up before the end.
 */
export function visitPatterns(
  units: WholeUnits,
  offer: { demands: readonly number[]; values: ArrayLike<number>; least: number },
  visit: (pattern: Pattern, worth: number) => number,
): boolean {
  const { capacity, sizes } = units;
  const candidates = sizes.map((size, item) => {
    const limit = Math.min(offer.demands[item], Math.floor(capacity / size));
    return { size, limit, value: offer.values[item] };
  });
  const table = new ValueTable(capacity);
  table.refine(sizes.length);
  table.fill(candidates, capacity);
  // A copy, since `visit` may fill a table of its own.
  const cells = table.cells.slice(0, (sizes.length + 1) * table.width);
  const bound = (from: number, room: number): number =>
    cells[from * table.width + Math.floor(room / table.unit)];

  const items: number[] = [];
  const counts: number[] = [];
  let { least } = offer;
  let steps = MOST_STEPS;
  function extend(from: number, room: number, worth: number): void {
    for (let item = from; item < sizes.length && worth + bound(item, room) > least; item++) {
      const { size, limit, value } = candidates[item];
      for (let n = Math.min(limit, Math.floor(room / size)); n > 0 && --steps > 0; n--) {
        items.push(item);
        counts.push(n);
        extend(item + 1, room - n * size, worth + n * value);
        items.pop();
        counts.pop();
      }
    }
    if (worth > least && items.length > 0 && (!units.roundedUp || units.fits(items, counts))) {
      least = visit({ items: [...items], counts: [...counts] }, worth);
    }
  }
  extend(0, capacity, 0);
  return steps > 0;
}
