import type { Batch, Packing } from "./instance.js";
import type { Item } from "./problem.js";

/** Pieces of one item on one bar. */
export interface PatternItem {
  size: number;
  count: number;
  /** The item's id, if it has one. */
  id?: string;
}

/** One way to cut a bar, and how many bars to cut that way. */
export interface CuttingPattern {
  count: number;
  items: PatternItem[];
}

/** Patterns that cut exactly the demand. */
export interface CuttingPlan {
  patterns: CuttingPattern[];
}

/** The items that are asked for, by size, longest first. Those without an id are merged. */
export function groupBySize(items: readonly Item[]): Item[][] {
  const groups = new Map<number, Map<string | undefined, Item>>();
  for (const item of items) {
    if (item.demand === 0) continue;
    const group = groups.get(item.size) ?? new Map<string | undefined, Item>();
    group.set(item.id, { ...item, demand: item.demand + (group.get(item.id)?.demand ?? 0) });
    groups.set(item.size, group);
  }
  return [...groups].sort(([a], [b]) => b - a).map(([, group]) => [...group.values()]);
}

/** Fills the next bars of a batch alike, from what is still owed. Pieces owed to nobody are dropped. */
function dealAlike({ pattern, bars }: Batch, owed: Item[][]): CuttingPattern {
  const taken: [Item, number][] = [];
  pattern.items.forEach((group, k) => {
    let places = pattern.counts[k];
    for (let at = owed[group].length - 1; at >= 0 && places > 0; at--) {
      const item = owed[group][at];
      taken.push([item, Math.min(places, item.demand)]);
      places -= item.demand;
    }
  });
  const count = taken.reduce(
    (most, [item, n]) => Math.min(most, Math.floor(item.demand / n)),
    bars,
  );
  for (const [item, n] of taken) item.demand -= n * count;
  for (const group of pattern.items) while (owed[group].at(-1)?.demand === 0) owed[group].pop();
  const items = taken.map(([{ id, size }, n]) => ({ size, count: n, ...(id && { id }) }));
  return { count, items };
}

/** Turns a packing that covers the demand into patterns that cut exactly it, most used first. */
export function toPlan(packing: Packing, groups: readonly Item[][]): CuttingPlan {
  const owed = groups.map((group) => group.map((item) => ({ ...item })).reverse());
  const patterns = new Map<string, CuttingPattern>();
  for (const { pattern, bars } of packing) {
    for (let left = bars; left > 0;) {
      const { count, items } = dealAlike({ pattern, bars: left }, owed);
      left -= count;
      if (items.length === 0) continue;
      const key = JSON.stringify(items);
      patterns.set(key, { count: count + (patterns.get(key)?.count ?? 0), items });
    }
  }
  return { patterns: [...patterns.values()].sort((a, b) => b.count - a.count) };
}
