import { quickBound } from "./bounds.js";
import { fitBest } from "./fit.js";
import { barsIn, clip, copiesWithin, demandsAfter } from "./instance.js";
import type { Batch, Instance, Packing } from "./instance.js";

/** A master's value this little below a whole number is that number. */
export const INTEGRALITY = 1e-6;

/** The best packing so far and the best proven bound, which all the searches share. */
export class Incumbent {
  packing: Packing;
  bars: number;
  bound: number;
  /** The nodes that the searches have opened. */
  nodes = 0;

  constructor(readonly instance: Instance) {
    this.packing = fitBest(instance);
    this.bars = barsIn(this.packing);
    this.bound = quickBound(instance);
  }

  /** Whether a node with this bound can hold nothing better. */
  rulesOut(bound: number): boolean {
    return Math.max(this.bound, bound) >= this.bars;
  }

  /** Rounds fractional batches down, and packs what they leave by first fit or best fit. */
  round(batches: readonly Batch[]): void {
    const packing: Batch[] = [];
    let demands = this.instance.demands;
    for (const batch of batches) {
      for (let left = Math.floor(batch.bars + INTEGRALITY); left > 0;) {
        const pattern = clip(batch.pattern, demands);
        if (pattern.items.length === 0) break;
        const kept = { pattern, bars: Math.min(left, copiesWithin(pattern, demands)) };
        packing.push(kept);
        demands = demandsAfter(demands, [kept]);
        left -= kept.bars;
      }
    }
    packing.push(...fitBest({ ...this.instance, demands }));
    if (barsIn(packing) >= this.bars) return;
    this.packing = packing;
    this.bars = barsIn(packing);
  }
}
