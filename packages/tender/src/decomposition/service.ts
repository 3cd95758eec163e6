import { Run, sumOf, type RunOptions } from "@haulwise/core";
import { descend } from "@haulwise/lbfgs";
import { locateHighs, type Row } from "@haulwise/lp";
import { bidsBy, marketCost, packagesOf, type Tender } from "../tender.js";
import { FULL_RATE, isSettled, sideOf, splitsOf, type Levels, type Split } from "./choices.js";
import { Lagrangian, type Branch } from "./lagrangian.js";
import { likeliestLineUp, lineUpRows } from "./line-up.js";
import { Reach } from "./reach.js";

/** A choice that the relaxation gives this much weight is taken as made. */
const SURE = 0.95;
/** A level with less weight than this is dropped from a dive, which saves pricing its bids. */
const HOPELESS = 0.002;
/** The part of the carriers' open choices that one step of a dive makes. */
const DIVE_STEP = 0.3;
const BID_ROUNDS = 5;
/** A round of decisions on bids that raises the bound by this part of it has gone wrong, and is undone. */
const BLUNDER = 0.003;
/** A descent ends when ten steps gain less than this part of the error that smoothing leaves. */
const PATIENCE = 0.01;
/** A bound is the market's cost less savings, and is lowered by this part of that cost for rounding. */
const SAFETY = 1e-11;

/** One step in sharpening the Lagrangian. */
export interface Stage {
  smoothing: number;
  evaluations: number;
}

/** A branch to bound or to dive from. Any copy of the service can take it. */
export interface Task extends Branch {
  /** Prices and chances from a like branch. */
  start?: Pick<Relaxed, "prices" | "chances">;
  stages: Stage[];
  /** Work ends once the bound is this high. */
  cutoff: number;
  /** By `Date.now()`. */
  deadline: number;
}

/** A branch's relaxation. Money is the whole contract's. */
export interface Relaxed {
  bound: number;
  prices: Float32Array;
  /** By carrier and level: its weight, and how far the bound would rise if the carrier had to take it. */
  chances: number[][];
  rises: number[][];
  evaluations: number;
}

/** Where a dive ended: a level for each carrier, and a nearly whole award. */
export interface Sketch {
  levels: number[];
  won: Float64Array;
  shares: Float64Array;
}

/** The heavy part of a search: bounds on branches, and dives towards awards. */
export class BranchService {
  private lagrangian!: Lagrangian;
  private lineUpRows: Row[] = [];

  /** Only the calling thread's copy can be given the signal. */
  constructor(private readonly signal?: AbortSignal) {}

  load(tender: Tender, highsAddress?: string): void {
    if (highsAddress) locateHighs(highsAddress);
    this.lagrangian = new Lagrangian(tender);
    this.lineUpRows = lineUpRows(this.lagrangian);
  }

  private limits({ deadline }: Task): RunOptions {
    return { signal: this.signal, timeLimit: Math.max(0, deadline - Date.now()) / 1000 };
  }

  /** Raises the branch's Lagrangian bound, through ever less smoothing. */
  async relax(task: Task): Promise<Relaxed> {
    const { lagrangian } = this;
    const { periods, outcomes } = lagrangian.tender;
    const market = sumOf(outcomes, (outcome, s) => task.weights[s] * marketCost(outcome));
    const gradient = new Float64Array(lagrangian.layout.size);
    let prices: Float64Array = Float64Array.from(task.start?.prices ?? gradient);
    let found: Relaxed | undefined;
    let evaluations = 0;
    for (const { smoothing, evaluations: most } of task.stages) {
      const negated = (at: Float64Array, slope: Float64Array): number => {
        const value = lagrangian.evaluate(at, task, smoothing, slope);
        for (let i = 0; i < slope.length; i++) slope[i] = -slope[i];
        return -value;
      };
      const descent = await descend(negated, prices, {
        ...this.limits(task),
        ...lagrangian.layout.geometry(task, smoothing, (found ?? task.start)?.chances),
        evaluations: most,
        leastGain: PATIENCE * smoothing * market,
        target: -task.cutoff / periods,
      });
      prices = descent.x;
      evaluations += descent.evaluations + 2;
      const bound = periods * (lagrangian.evaluate(prices, task, 0) - SAFETY * market);
      const rises = lagrangian.levelCosts.map((costs) =>
        costs.map((cost) => periods * (cost - Math.min(...costs))),
      );
      lagrangian.evaluate(prices, task, smoothing, gradient);
      found = {
        bound,
        rises,
        prices: Float32Array.from(prices),
        chances: structuredClone(lagrangian.chances),
        evaluations,
      };
      if (bound >= task.cutoff || new Run(this.limits(task)).stopped) break;
    }
    return found!;
  }

  /**
   * Settles the likeliest choices and relaxes again, first for carriers and then for bids. It
   * gives no sketch if the bound passes the cutoff, or if the carriers' levels are among `known`.
   */
  async dive(
    task: Task,
    known: readonly string[],
  ): Promise<{ sketch: Sketch | null; evaluations: number }> {
    const run = new Run(this.limits(task));
    let { levels, start } = task;
    let [evaluations, bound] = [0, 0];
    const relax = async (branch: Partial<Branch>): Promise<boolean> => {
      const relaxed = await this.relax({ ...task, levels, start, ...branch });
      evaluations += relaxed.evaluations;
      bound = relaxed.bound;
      if (relaxed.bound < task.cutoff) start = relaxed;
      return relaxed.bound < task.cutoff;
    };
    if (!start && !(await relax({}))) return { sketch: null, evaluations };
    while (!isSettled(levels) && !run.stopped) {
      const lineUp = await likeliestLineUp(this.lineUpRows, levels, start!.chances);
      if (!lineUp) return { sketch: null, evaluations };
      const steps = diveSteps(levels, start!.chances, lineUp);
      if (isSettled(steps[0]) && known.includes(steps[0].lowest.join()))
        return { sketch: null, evaluations };
      let taken: Levels | undefined;
      for (const step of steps) if (!taken && (await relax({ levels: step }))) taken = step;
      if (!taken) return { sketch: null, evaluations };
      levels = taken;
    }
    if (run.stopped || known.includes(levels.lowest.join())) return { sketch: null, evaluations };
    await relax({});
    let sketch = this.sketch(levels);
    const decided = new Int8Array(sketch.won.length);
    const reach = new Reach(this.lagrangian, levels);
    for (let round = 0; round < BID_ROUNDS && !run.stopped; round++) {
      const ceiling = bound + BLUNDER * Math.abs(bound);
      if (
        !this.decideBids(sketch.won, decided, reach) ||
        !(await relax({ decided })) ||
        bound > ceiling
      )
        break;
      sketch = this.sketch(levels);
    }
    return { sketch, evaluations };
  }

  private sketch({ lowest }: Levels): Sketch {
    const { values, model } = this.lagrangian;
    const read = (columns: number[]): Float64Array =>
      Float64Array.from(columns, (column) => values[column]);
    return { levels: lowest, won: read(model.won), shares: read(model.share) };
  }

  /** Decides the sure winners, and on each lane the clearest of the doubtful bids. False if none was doubtful. */
  private decideBids(won: Float64Array, decided: Int8Array, reach: Reach): boolean {
    const { tender } = this.lagrangian;
    const packages = packagesOf(tender);
    const decide = (b: number): void => {
      const { package: name } = tender.bids[b];
      const members = name === undefined ? [b] : packages.get(name)!;
      if (decided[b] !== 0) return;
      const wins = [won[b] > 0.5, won[b] <= 0.5].find((win) => reach.settle(members, win));
      if (wins !== undefined) for (const member of members) decided[member] = wins ? 1 : -1;
    };
    let doubt = false;
    for (const own of bidsBy(tender, "lane")) {
      const open = own
        .filter((b) => decided[b] === 0 && won[b] > 1 - SURE)
        .sort((a, b) => won[b] - won[a]);
      const doubtful = open.filter((b) => won[b] < SURE);
      open.filter((b) => won[b] >= SURE).forEach(decide);
      if (doubtful.length > 0) decide(won[doubtful[0]] > 0.5 ? doubtful[0] : doubtful.at(-1)!);
      doubt ||= doubtful.length > 0;
    }
    return doubt;
  }
}

/** The next steps of a dive, in the order to try them: a bold one, and then each side of one choice. */
function diveSteps(levels: Levels, chances: number[][], lineUp: readonly boolean[]): Levels[] {
  const goesUp = ({ carrier, level, chance }: Split): boolean =>
    lineUp[carrier] && (level === FULL_RATE || chance > 0.5);
  /** The relaxation's weight on the side that the dive would take. */
  const support = (split: Split): number => (goesUp(split) ? split.chance : 1 - split.chance);
  const splits = splitsOf(levels, chances).sort((a, b) => support(b) - support(a));
  const doubtful = splits.filter((split) => support(split) < SURE);
  // A sure winner is settled at once. A likely loser stays open, since it may have to stand in for another.
  const sure = splits.filter(
    (split) => support(split) >= (goesUp(split) || doubtful.length === 0 ? SURE : 1 - HOPELESS),
  );
  const next = doubtful.some(goesUp) ? doubtful.filter(goesUp) : doubtful;
  const bold = [...sure, ...next.slice(0, Math.ceil(DIVE_STEP * doubtful.length))];
  const first = next[0] ?? splits.at(-1)!;
  return [
    bold.reduce((now, split) => sideOf(now, split, goesUp(split)), levels),
    sideOf(levels, first, !goesUp(first)),
    sideOf(levels, first, goesUp(first)),
  ];
}
