import { Run, SolverError, sumOf, withinGap } from "@haulwise/core";
import type { LoadedModel, Solver } from "@haulwise/lp";
import TinyQueue from "tinyqueue";
import type { Goal } from "../needs.js";
import { EFFORT_GROWTH, type SubproblemPool } from "../subproblems.js";
import type { Leased, MixedCosts } from "./costs.js";
import { dot } from "./market.js";

/** The fleets from `low` to `high` of each lease. */
export interface Range {
  low: Leased;
  high: Leased;
}

interface Box extends Range {
  bound: number;
  /** Set on a single fleet that has its own bound: the effort of its next round. */
  effort?: number;
}

const INTEGRALITY = 1e-6;
/** Bounds from linear programs are this near the truth, as a share of the cost. */
const NO_GAP = 1e-8;
/** A tangent that adds less than this share to the bound is not worth another. */
const SLIGHT = 1e-4;
const MOST_TANGENTS = 100;
const MOST_RELAXED_ROUNDS = 6;
/** The most promising fleet is packed after this many have been bounded, and again at each doubling. */
const FIRST_LOOK = 64;
const FIRST_BOUND_SECONDS = 0.3;
const IDLE_ROWS = 200;

/**
 * Branch-and-bound over mixed fleets. Tangents to the relaxed cost bound whole boxes of fleets, whole
 * numbers of assets bound a single fleet, and only a fleet that both leave standing is packed.
 */
export class FleetSearch {
  best: { leased: Leased; cost: number };
  bound = 0;
  /** The fleets that have been bounded one by one. */
  fleets = 0;
  private readonly master: LoadedModel;

  constructor(
    private readonly costs: MixedCosts,
    private readonly range: Range,
    private readonly pool: SubproblemPool,
    solver: Solver,
  ) {
    this.best = { leased: range.high, cost: costs.costAt(range.high) };
    const spans = Array.from({ length: costs.spanOf.at(-1)! + 1 }, () => ({
      cost: 1,
      lower: 0,
      upper: Infinity,
    }));
    const leases = costs.mix.leases.map(({ cost }, l) => ({
      cost,
      lower: range.low[l],
      upper: range.high[l],
    }));
    this.master = solver.load({
      sense: "min",
      offset: 0,
      columns: [...leases, ...spans],
      rows: [],
    });
  }

  /** Takes a fleet if it is the best so far, and then walks downhill by the packings at hand. */
  offer(leased: Leased, run: Run): void {
    const { low, high } = this.range;
    const take = (next: Leased): boolean => {
      const cost = this.costs.costAt(next);
      return (
        cost < this.best.cost * (1 - Number.EPSILON * 16) && !!(this.best = { leased: next, cost })
      );
    };
    this.best.cost = this.costs.costAt(this.best.leased);
    take(leased);
    for (let moved = true; moved; moved &&= !run.stopped) {
      moved = false;
      for (const l of leased.keys()) {
        for (const sign of [-1, 1]) {
          for (let step = sign; ; step *= 2, moved = true) {
            const count = this.best.leased[l] + step;
            if (count < low[l] || count > high[l] || !take(this.best.leased.with(l, count))) break;
          }
        }
      }
    }
  }

  /** Packs the scenarios for one fleet. */
  async pack(leased: Leased, run: Run, effort = 1): Promise<boolean> {
    const worked = await this.costs.sweep(leased, true, effort, this.pool);
    this.offer(leased, run);
    return worked;
  }

  async search(first: Leased, goal: Goal, run: Run): Promise<void> {
    const { costs, range } = this;
    const mayGoOn = (): boolean =>
      goal.rounds > 0 && !run.stopped && !this.isClose(this.bound, goal);
    const report = (): void => {
      const { bound, best, fleets: iteration } = this;
      const gap = best.cost && 1 - bound / best.cost;
      run.report({ phase: "sizing", iteration, objective: best.cost, bound, gap });
    };

    // The first cuts know nothing of packing, so the relaxation is sharpened where it is least.
    let leased = first;
    // Even a run with no time gets a bound.
    this.bound = (
      await this.relax(range, Infinity, new Run({ timeLimit: FIRST_BOUND_SECONDS }))
    ).value;
    for (let round = 0; round < MOST_RELAXED_ROUNDS && mayGoOn(); round++) {
      await costs.sweep(leased, false, 1, this.pool);
      this.offer(leased, run);
      const { value, at } = await this.relax(range, Infinity, run);
      this.bound = Math.max(this.bound, value);
      report();
      const before = leased;
      leased = at.map((count) => Math.round(count) + 0);
      if (leased.every((count, l) => Math.abs(count - before[l]) <= 1)) break;
    }
    if (mayGoOn()) await this.pack(leased, run);
    goal.rounds--;

    const open = new TinyQueue<Box>([{ ...range, bound: this.bound }], (a, b) => a.bound - b.bound);
    let [closed, nextLook] = [Infinity, FIRST_LOOK];
    for (;;) {
      this.bound = Math.max(
        this.bound,
        Math.min(closed, open.peek()?.bound ?? Infinity, this.best.cost),
      );
      if (this.isClose(open.peek()?.bound ?? Infinity, goal) || !mayGoOn()) return;
      const box = open.pop()!;
      if (!box.effort) for (const part of await this.split(box, goal, run)) open.push(part);
      else {
        // Other fleets' rounds may have raised its bound since.
        box.bound = Math.max(box.bound, costs.boundAt(box.low));
        if (box.bound <= (open.peek()?.bound ?? Infinity) && !this.isClose(box.bound, goal)) {
          const worked = await this.pack(box.low, run, box.effort);
          box.effort = worked ? box.effort * EFFORT_GROWTH : 0;
          goal.rounds--;
          report();
        }
        if (box.effort) open.push(box);
        else closed = Math.min(closed, box.bound);
      }
      if (this.fleets >= nextLook) {
        nextLook *= 2;
        const [promising] = open.data
          .filter(({ effort }) => effort)
          .sort((a, b) => a.bound - b.bound);
        if (promising && !this.isClose(promising.bound, goal)) await this.pack(promising.low, run);
        report();
      }
      await run.yieldToEvents();
    }
  }

  dispose(): void {
    this.master.dispose();
  }

  private isClose(bound: number, { gap }: Goal): boolean {
    return bound >= this.best.cost || withinGap(this.best.cost, bound, Math.max(gap, NO_GAP));
  }

  /** The parts of a box, each with its bound. */
  private async split(box: Box, goal: Goal, run: Run): Promise<Box[]> {
    const enough = this.best.cost * (1 - Math.max(goal.gap, NO_GAP));
    const { value, at, values } = await this.relax(box, enough, run);
    const bound = Math.max(box.bound, value);
    if (bound === Infinity) return [];
    if (this.isClose(bound, goal) || run.stopped) return [{ ...box, bound }];
    let { low, high } = box;
    const offs = at.map((count) => Math.abs(count - Math.round(count)));
    const l = offs.indexOf(Math.max(...offs));
    if (offs[l] > INTEGRALITY) {
      return [
        { low, high: high.with(l, Math.floor(at[l])), bound },
        { low: low.with(l, Math.ceil(at[l])), high, bound },
      ];
    }
    this.fleets++;
    const leased = at.map((count) => Math.round(count) + 0);
    const own = Math.max(bound, this.costs.boundAt(leased, enough, values));
    const parts: Box[] = [{ low: leased, high: leased, bound: own, effort: 1 }];
    leased.forEach((count, l) => {
      if (low[l] < count) parts.push({ low, high: high.with(l, count - 1), bound });
      if (count < high[l]) parts.push({ low: low.with(l, count + 1), high, bound });
      [low, high] = [low.with(l, count), high.with(l, count)];
    });
    return parts;
  }

  /** Kelley's method within a box: the least relaxed cost, where it is, and each scenario's part. */
  private async relax(
    { low, high }: Range,
    enough: number,
    run: Run,
  ): Promise<{ value: number; at: Leased; values?: number[] }> {
    const { master, costs } = this;
    low.forEach((least, l) => master.setColumnBounds(l, least, high[l]));
    for (let tangents = 1; ; tangents++) {
      const solution = master.solve();
      if (solution.status === "infeasible") return { value: Infinity, at: high };
      if (solution.status !== "optimal")
        throw new SolverError(`The solver called a fleet's master ${solution.status}.`);
      const { objective: value } = solution;
      const at = low.map((least, l) => Math.min(high[l], Math.max(least, solution.values[l])));
      if (value >= enough || run.stopped) return { value, at };
      const believed = solution.values.slice(low.length);
      if (master.rowCount > IDLE_ROWS + believed.length) {
        const idle = [...solution.rowDuals.keys()].filter((row) => solution.rowDuals[row] === 0);
        master.removeRows(idle.slice(0, idle.length >> 1));
      }

      const { spans, broken, values } = costs.tangentAt(at);
      const leases = [...low.keys()];
      const missing = broken.filter(({ weights, least }) => least - dot(weights, at) > INTEGRALITY);
      for (const { weights, least } of missing)
        master.addRow({ lower: least, upper: Infinity, columns: leases, values: weights });
      const gain = sumOf(spans, ({ value: cost, slopes }, span) => {
        if (cost - believed[span] <= NO_GAP * value) return 0;
        master.addRow({
          ...{ lower: cost - dot(slopes, at), upper: Infinity },
          columns: [...leases, low.length + span],
          values: [...slopes.map((slope) => -slope), 1],
        });
        return cost - believed[span];
      });
      if ((missing.length === 0 && gain <= SLIGHT * value) || tangents === MOST_TANGENTS)
        return { value, at, values };
      await run.yieldToEvents();
    }
  }
}
