import { SolverError, type Run } from "@haulwise/core";
import { InOut, Master, type Point } from "@haulwise/cuts";
import type { Network } from "../network.js";
import { Incumbent } from "./incumbent.js";
import { required, unboundedFrom } from "./no-optimum.js";
import { Opening } from "./opening.js";

type Plan = Pick<Point, "decision" | "state">;

// How far each trial point moves from the last one towards the master's optimum. The leaps of that
// optimum do not shrink for a long time, so a centre that is to settle must average over ever more.
const STEP = 0.2;
const LEAST_STEP = 0.03;
const SETTLING_ROUNDS = 40;
const OPENING_STEP = 0.3;
const TREE_SOLVES_A_PASS = 15;
// Optima that weigh less than this share of the latest one are left out of the plan.
const FADED = 0.05;

/**
 * Chooses where to train, and which first decision to keep. It trains on the relaxation first, at
 * smoothed points. With integers it then trains by turns near the search tree's lowest leaf, which
 * raises the bound, at a challenger, and at the best plan so far, which lowers that plan's cost.
 * A wide first stage has an `Opening` before all that.
 */
export class FirstStage {
  private readonly master: Master;
  private readonly name: string;
  private readonly smoothing = new InOut();
  private readonly incumbent: Incumbent;
  /** The latest points that went into the centre, each with its weight there. */
  private recent: { point: Point; weight: number }[] = [];
  /** Null for a narrow first stage, and once it has done its part. */
  private opening: Opening | null;
  private branching = false;
  private step = STEP;
  private lastBound = -Infinity;
  private cutsSeen = -1;
  private passes = 0;
  private rounds = 0;

  constructor(network: Network) {
    const { program, root } = network.prepared;
    const { name, outcomes } = program.nodes[root];
    const state = program.states.map(({ initial }) => initial);
    this.name = name;
    this.master = new Master(network.stage(root), state, outcomes[0].values);
    this.incumbent = new Incumbent(this.master, name);
    this.opening = Opening.suits(this.master) ? new Opening(this.master) : null;
  }

  get bound(): number {
    return this.master.bound;
  }

  /** Whether the bound is still only the relaxation's. */
  get relaxing(): boolean {
    return this.master.hasIntegers && !this.branching;
  }

  get descending(): boolean {
    return this.opening !== null;
  }

  /** Starts from an earlier run's bound and decision, around which its cuts are accurate. */
  resume(bound: number, decision: number[] | null): void {
    this.master.bound = bound;
    const point = decision && this.master.at(decision);
    if (point?.status !== "optimal") return;
    this.moveToward(point, 1);
    this.opening?.startAt(point, point.integral);
    if (point.integral) this.incumbent.install(point);
  }

  startBranching(): void {
    this.branching = this.master.hasIntegers;
  }

  /** Updates the bound, and gives the outgoing states for the next passes: none if the run stops. */
  async trials(count: number, run: Run): Promise<number[][]> {
    try {
      return await this.propose(count, run);
    } catch (error) {
      // Cuts that are made at the last good point change the LP that the solver failed on.
      const { centre } = this.smoothing;
      if (!(error instanceof SolverError) || !centre) throw error;
      return new Array(count).fill(centre.state);
    }
  }

  /** Looks for a whole-number plan, if none is known, until the run stops. */
  async findPlan(run: Run): Promise<void> {
    this.takeOpeningPlan();
    if (this.master.hasIntegers) await this.incumbent.find(run);
  }

  /** The first decision to act on, as things stand. Null if no whole-number plan is known. */
  plan(): Plan | null {
    try {
      this.takeOpeningPlan();
      return this.master.hasIntegers ? this.incumbent.best() : this.linearPlan();
    } catch (error) {
      if (!(error instanceof SolverError) || this.recent.length === 0) throw error;
      return this.master.hasIntegers ? null : this.recentMean();
    }
  }

  private async propose(count: number, run: Run): Promise<number[][]> {
    const { master, incumbent, branching } = this;
    this.rounds++;
    const opened = this.open(count);
    if (opened) return opened;
    const proposal = branching
      ? await master.tightenAsync(TREE_SOLVES_A_PASS * count, run)
      : master.relaxed();
    const target = required(proposal, this.name);
    const idle = master.stage.version === this.cutsSeen;
    if (!target.proven && idle && !master.stage.widen()) throw unboundedFrom(this.name);
    // Cuts that leave the bound where it was were made too near the centre.
    const progressed = master.bound > this.lastBound + 1e-9 * Math.abs(master.bound);
    this.step = progressed
      ? Math.max(this.usualStep(), this.step / 2)
      : Math.min(1, 1.5 * this.step);
    [this.lastBound, this.cutsSeen] = [master.bound, master.stage.version];

    const { state } = target.proven ? this.moveToward(target, this.step) : target;
    if (!branching) return new Array(count).fill(state);
    const holder = await incumbent.find(run);
    if (!holder) return [];
    const best = await incumbent.update(holder, target, this.passes, run);
    return Array.from({ length: count }, () => {
      const turn = this.passes++ % 3;
      if (turn === 2) return best.state;
      if (turn === 0 || !incumbent.challenger) return state;
      incumbent.challengerPasses++;
      return incumbent.challenger.state;
    });
  }

  /** The opening's trial states, or null once it is over. */
  private open(count: number): number[][] | null {
    const { master, opening } = this;
    if (!opening) return null;
    const target = required(master.relaxed(), this.name);
    if (!target.proven) return null;
    if (!opening.started) opening.startAt(target);
    const points = opening.trials(count, this.branching);
    if (points) {
      this.moveToward(opening.relaxed, OPENING_STEP);
      return points.map(({ state }) => state);
    }
    this.takeOpeningPlan();
    this.opening = null;
    return null;
  }

  private takeOpeningPlan(): void {
    const plan = this.master.hasIntegers && this.opening?.wholePlan();
    if (plan) this.incumbent.install(plan);
  }

  private linearPlan(): Plan {
    const { master } = this;
    const optimum = required(master.relaxed(), this.name);
    if (this.recent.length === 0) return optimum;
    // The cuts are accurate near the centre alone, so the optimum is trusted only once they agree.
    const centre = this.recentMean();
    const [lead, size] = [master.costOf(centre) - optimum.value, Math.abs(optimum.value)];
    return (lead > 1e-12 * size && lead < 1e-7 * size) || lead === Infinity ? optimum : centre;
  }

  private usualStep(): number {
    // Among whole plans the centre only serves the bound, which gains from keeping up with the tree.
    if (this.branching) return STEP;
    return Math.max(LEAST_STEP, STEP * Math.min(1, SETTLING_ROUNDS / this.rounds));
  }

  private moveToward(point: Point, step: number): Plan {
    const { centre } = this.smoothing;
    const share = centre && this.master.costOf(centre) < Infinity ? step : 1;
    for (const earlier of this.recent) earlier.weight *= 1 - share;
    this.recent = [
      ...this.recent.filter(({ weight }) => weight >= FADED * share),
      { point, weight: share },
    ];
    return this.smoothing.toward(point, share);
  }

  /** The centre without its faded part, so that a value on which the latest optima agree is exact. */
  private recentMean(): Plan {
    const mean = new InOut();
    let total = 0;
    for (const { point, weight } of this.recent) mean.toward(point, weight / (total += weight));
    return mean.centre as Plan;
  }
}
