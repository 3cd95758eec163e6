import { INTEGRALITY } from "./incumbent.js";
import type { Batch } from "./instance.js";
import type { Triple } from "./master.js";
import type { Ties } from "./ties.js";

/** A weaker cut slows pricing more than it lifts the bound. */
const LEAST_VIOLATION = 0.05;
const CUTS_A_ROUND = 20;
/** Cuts that share pieces mostly cut off the same point. */
const CUTS_A_PIECE = 2;

/** The triples of pieces of which a fractional packing puts two together on more than one bar. */
export function violatedTriples(batches: readonly Batch[], ties: Ties): Triple[] {
  const count = ties.demands.length;
  const together = Array.from({ length: count }, () => new Map<number, number>());
  const holding = Array.from({ length: count }, (): Batch[] => []);
  for (const batch of batches) {
    if (batch.bars > 1 - INTEGRALITY) continue;
    // One piece stands for its bundle.
    const pieces = batch.pattern.items.filter((i) => ties.bundles[ties.bundleOf[i]].items[0] === i);
    for (const a of pieces) {
      holding[a].push(batch);
      for (const b of pieces) if (b > a) together[a].set(b, (together[a].get(b) ?? 0) + batch.bars);
    }
  }

  const found: { triple: Triple; violation: number }[] = [];
  together.forEach((partners, a) => {
    for (const [b, withB] of partners) {
      for (const [c, withC] of partners) {
        let violation = withB + withC + (together[b].get(c) ?? -Infinity) - 1;
        if (violation < LEAST_VIOLATION) continue;
        for (const { pattern, bars } of holding[a]) {
          if (pattern.items.includes(b) && pattern.items.includes(c)) violation -= 2 * bars;
        }
        if (violation >= LEAST_VIOLATION) found.push({ triple: [a, b, c], violation });
      }
    }
  });

  const uses = new Int32Array(count);
  const chosen: Triple[] = [];
  for (const { triple } of found.sort((x, y) => y.violation - x.violation)) {
    if (triple.some((piece) => uses[piece] >= CUTS_A_PIECE)) continue;
    for (const piece of triple) uses[piece]++;
    if (chosen.push(triple) === CUTS_A_ROUND) break;
  }
  return chosen;
}
