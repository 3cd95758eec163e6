import { divideUp } from "./bounds.js";
import { keyOf, loadOf, type Pattern } from "./instance.js";
import type { Choice, Knapsack } from "./knapsack.js";
import type { Triple } from "./master.js";
import type { Bundle, SearchNode } from "./node.js";

export interface Priced {
  /** Patterns worth more than the bar that they take. */
  patterns: Pattern[];
  /** Farley's bound rounded up, by exact arithmetic. */
  bars: number;
  /** The same bound before rounding, to compare dual points by. */
  bound: number;
  /** The most that a bar is worth. The duals divided by it are feasible. */
  worth: number;
}

/** Whole numbers up to here add exactly, with room to spare. */
const EXACT_SUMS = 2 ** 51;

function patternOf(choice: Choice, bundles: readonly Bundle[]): Pattern {
  const entries: [number, number][] = [];
  for (let k = 0; k < choice.length; k += 2) {
    for (const item of bundles[choice[k]].items) entries.push([item, choice[k + 1]]);
  }
  entries.sort(([a], [b]) => a - b);
  return { items: entries.map(([item]) => item), counts: entries.map(([, count]) => count) };
}

/**
 * Finds the best patterns at any nonnegative duals, and the bound that those duals prove.
 * The duals are first rounded to whole numbers, which makes the knapsack and the bound exact:
 * an error in the linear program can weaken the bound, but never make it wrong.
 */
export function price(
  knapsack: Knapsack,
  node: SearchNode,
  cuts: readonly Triple[],
  duals: Float64Array,
  maxWaste: number,
): Priced {
  const { bundles, caps, demands } = node;
  const sumOver = (items: readonly number[], values: ArrayLike<number>): number =>
    items.reduce((sum, item) => sum + values[item], 0);
  const largest = bundles.reduce((sum, { items, limit }) => sum + limit * sumOver(items, duals), 1);
  const scale = 2 ** Math.floor(Math.log2(EXACT_SUMS / largest));
  const prices = demands.map((demand, item) => (demand > 0 ? Math.floor(duals[item] * scale) : 0));
  const penalties = cuts.map((_, k) => Math.floor(duals[demands.length + k] * scale));

  const cutsOf = demands.map((): number[] => []);
  cuts.forEach((cut, k) => penalties[k] > 0 && cut.forEach((item) => cutsOf[item].push(k)));
  const { bound: worth, choices } = knapsack.solve({
    items: bundles.map(({ items, size, limit, conflicts }) => ({
      size,
      limit,
      conflicts,
      value: sumOver(items, prices),
      cuts: items.length === 1 ? cutsOf[items[0]] : items.flatMap((item) => cutsOf[item]),
    })),
    penalties,
    maxWaste,
    threshold: scale,
    accepts: (choice) => caps.size === 0 || !caps.has(keyOf(patternOf(choice, bundles))),
  });

  // Farley: all the pieces are worth `total`, and no bar carries more than `worth` of it.
  let total = prices.reduce((sum, each, item) => sum + BigInt(each) * BigInt(demands[item]), 0n);
  for (const penalty of penalties) total -= BigInt(penalty);
  for (const { pattern, bars } of caps.values()) {
    if (!node.allows(pattern)) continue;
    total -= BigInt(bars) * BigInt(Math.max(0, loadOf(pattern, prices) - worth));
  }
  return {
    patterns: choices.map((choice) => patternOf(choice, bundles)),
    bars: divideUp(total, BigInt(worth)),
    bound: Number(total) / worth,
    worth: worth / scale,
  };
}
