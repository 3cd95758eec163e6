import type { ColumnGeneration, Steps } from "./column-generation.js";
import { INTEGRALITY, type Incumbent } from "./incumbent.js";
import { barsIn, copiesWithin, demandsAfter, keyOf } from "./instance.js";
import type { Batch, Packing } from "./instance.js";
import { singleBundles, type SearchNode } from "./node.js";

/** The fractional batch that is nearest to its next whole number, rounded up to it. */
function chooseBatch(batches: readonly Batch[], demands: readonly number[]): Batch | null {
  let chosen: Batch | null = null;
  let nearest = 1 - INTEGRALITY;
  for (const { pattern, bars } of batches) {
    const rounded = Math.ceil(bars - INTEGRALITY);
    const distance = rounded - bars;
    if (distance < INTEGRALITY || distance >= nearest) continue;
    nearest = distance;
    chosen = { pattern, bars: Math.min(rounded, copiesWithin(pattern, demands)) };
  }
  return chosen;
}

/**
 * Diving with limited discrepancy. A node either cuts n bars by one pattern, or cuts fewer than n
 * that way, which is a discrepancy. Each pass allows one more of those on a path than the last, so
 * the first is a plain dive, and a pass that never meets its limit is a complete branch-and-price.
 * It works on counts, and so suits large demands.
 */
export function* searchPatterns(generation: ColumnGeneration, best: Incumbent): Steps<void> {
  const { instance } = best;

  /** Whether it is proven that nothing below this node beats the incumbent. */
  function* visit(fixed: Packing, caps: SearchNode["caps"], discrepancies: number): Steps<boolean> {
    best.nodes++;
    const used = barsIn(fixed);
    const demands = demandsAfter(instance.demands, fixed);
    const node: SearchNode = {
      demands,
      caps,
      bundles: singleBundles({ ...instance, demands }),
      allows: (pattern) => copiesWithin(pattern, demands) > 0,
    };
    const relaxed = yield* generation.relax(node, best.bars - 1 - used, best.bound - used);
    if (used === 0 && caps.size === 0) best.bound = Math.max(best.bound, relaxed.bars);
    const before = best.bars;
    if (used + relaxed.bars < best.bars) best.round([...fixed, ...relaxed.batches]);
    const pruned = (): boolean => Math.max(best.bound, used + relaxed.bars) >= best.bars;
    if (pruned()) return true;
    // A better incumbent allows less waste, which may change the relaxation.
    if (best.bars < before) return yield* visit(fixed, caps, discrepancies);

    const batch = chooseBatch(relaxed.batches, demands) ?? relaxed.batches[0];
    if (!batch) return false;
    const { pattern } = batch;
    const bars = Math.max(1, Math.min(Math.round(batch.bars), copiesWithin(pattern, demands)));
    const key = keyOf(pattern);
    const cap = caps.get(key);
    const rest = cap ? new Map(caps).set(key, { pattern, bars: cap.bars - bars }) : caps;
    const taken = yield* visit([...fixed, { pattern, bars }], rest, discrepancies);
    if (pruned()) return true;
    limited ||= discrepancies === 0;
    if (discrepancies === 0) return false;
    const fewer = new Map(caps).set(key, { pattern, bars: bars - 1 });
    return (yield* visit(fixed, fewer, discrepancies - 1)) && taken;
  }

  let limited = true;
  for (let discrepancies = 0; limited; discrepancies++) {
    limited = false;
    if (!(yield* visit([], new Map(), discrepancies))) continue;
    best.bound = best.bars;
    return;
  }
}
