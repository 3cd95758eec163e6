import type { Run } from "@haulwise/core";
import type { Solver } from "@haulwise/lp";
import { totalLength, type Batch, type Instance } from "./instance.js";
import { Knapsack } from "./knapsack.js";
import { Master } from "./master.js";
import type { SearchNode } from "./node.js";
import { price } from "./pricing.js";

/** Work that pauses after each solve of the master, so that its caller may stop or switch. */
export type Steps<Answer> = Generator<void, Answer, void>;

export interface Relaxed {
  /** No packing of the node uses fewer bars, unless it also uses more than were `wanted`. */
  bars: number;
  objective: number;
  batches: Batch[];
}

/** The share of the best duals so far in the point that is priced (Wentges' smoothing). */
const SMOOTHING = 0.8;
/** An objective this little above a whole number is that number. */
const ROUNDING = 1e-7;

/** Solves the linear relaxations of a search's nodes, on one master that stays warm. */
export class ColumnGeneration {
  readonly master: Master;
  private readonly knapsack: Knapsack;

  constructor(
    private readonly instance: Instance,
    solver: Solver,
    private readonly run: Run,
  ) {
    this.master = new Master(instance, solver);
    this.knapsack = new Knapsack(instance.capacity);
  }

  /**
   * Only packings of at most `wanted` bars are of interest, and `known` bars are needed in any case.
   * Generation ends as soon as more columns could not change the bound once it is rounded up.
   */
  *relax(node: SearchNode, wanted: number, known: number): Steps<Relaxed> {
    const { master, knapsack } = this;
    const { capacity, sizes } = this.instance;
    // No one bar can waste more than all the wanted bars do together.
    const length = totalLength({ capacity, sizes, demands: node.demands });
    const maxWaste = Math.min(capacity, Number(BigInt(wanted) * BigInt(capacity) - length));
    if (maxWaste < 0) return { bars: wanted + 1, objective: Infinity, batches: [] };
    master.moveTo(node, maxWaste);

    // Pricing pieces by their length is always feasible, and often nearly optimal.
    let centre = new Float64Array(sizes.length + master.cuts.length);
    sizes.forEach((size, item) => (centre[item] = size / capacity));
    let centreBound = Number(length) / capacity;
    let bars = 0;
    for (;;) {
      const solution = master.solve(this.run.secondsLeft);
      yield;
      if (!solution) continue;
      const { objective, batches, duals } = solution;
      const settled = (): boolean => bars > wanted || objective <= Math.max(bars, known) + ROUNDING;
      let added = 0;
      // A smoothed point that yields no column is a better centre: step on towards the duals.
      for (let misses = 0, weight = 1; added === 0 && weight > 0 && !settled(); misses++) {
        weight = Math.max(0, 1 - (1 - SMOOTHING) * 2 ** misses);
        const point = duals.map((dual, row) => weight * centre[row] + (1 - weight) * dual);
        const priced = price(knapsack, node, master.cuts, point, maxWaste);
        bars = Math.max(bars, priced.bars);
        if (priced.bound > centreBound) {
          centreBound = priced.bound;
          centre = point.map((dual) => dual / priced.worth);
        }
        for (const pattern of priced.patterns) if (master.add(pattern)) added++;
      }
      if (added === 0 || settled()) return { bars: Math.min(bars, wanted + 1), objective, batches };
    }
  }
}
