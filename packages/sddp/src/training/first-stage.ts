import { InOut, Master, type Point } from "@haulwise/cuts";
import type { Network } from "../network.js";
import { Contest } from "./contest.js";
import { required, unboundedFrom } from "./no-optimum.js";

type Plan = Pick<Point, "decision" | "state">;

// How far each trial point moves from the last one towards the master's optimum. The leaps of that
// optimum do not shrink for a long time, so a centre that is to settle must average over ever more.
const STEP = 0.2;
const LEAST_STEP = 0.03;
const SETTLING_ROUNDS = 40;
const TREE_SOLVES_A_PASS = 15;
// Optima that weigh less than this share of the latest one are left out of the plan.
const FADED = 0.05;

/**
 * Chooses where to train, and which first decision to keep. It trains on the relaxation first, at
 * smoothed points. With integers it then trains by turns near the search tree's lowest leaf, which
 * raises the bound, at a challenger, and at the best plan so far, which lowers that plan's cost.
 */
export class FirstStage {
  private readonly master: Master;
  private readonly name: string;
  private readonly smoothing = new InOut();
  private readonly contest: Contest;
  /** The latest points that went into the centre, each with its weight there. */
  private recent: { point: Point; weight: number }[] = [];
  private branching = false;
  private step = STEP;
  private lastBound = -Infinity;
  private cutsSeen = -1;
  private passes = 0;
  private rounds = 0;

  constructor(network: Network) {
    const { program, root } = network.blueprint;
    const { name, outcomes } = program.nodes[root];
    const state = program.states.map(({ initial }) => initial);
    this.name = name;
    this.master = new Master(network.stage(root), state, outcomes[0].values);
    this.contest = new Contest(this.master, () => required(this.master.dive(), name));
  }

  get bound(): number {
    return this.master.bound;
  }

  /** Whether the bound is still only the relaxation's. */
  get relaxing(): boolean {
    return this.master.hasIntegers && !this.branching;
  }

  /** Starts from an earlier run's bound and decision, around which its cuts are accurate. */
  resume(bound: number, decision: number[] | null): void {
    this.master.bound = bound;
    const point = decision && this.master.at(decision);
    if (point?.status !== "optimal") return;
    this.moveToward(point, 1);
    if (point.integral) this.contest.install(point);
  }

  startBranching(): void {
    this.branching = this.master.hasIntegers;
  }

  /** Updates the bound, and gives the outgoing states for the next passes. */
  trials(count: number): number[][] {
    const { master, contest, branching } = this;
    this.rounds++;
    const proposal = branching ? master.tighten(TREE_SOLVES_A_PASS * count) : master.relaxed();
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
    contest.update(target, this.passes);
    return Array.from({ length: count }, () => {
      const turn = this.passes++ % 3;
      if (turn === 2) return contest.incumbent().state;
      if (turn === 0 || !contest.challenger) return state;
      contest.challengerPasses++;
      return contest.challenger.state;
    });
  }

  /** The first decision to act on, as things stand. */
  plan(): Plan {
    const { master } = this;
    if (master.hasIntegers) return this.contest.incumbent();
    const optimum = required(master.relaxed(), this.name);
    if (this.recent.length === 0) return optimum;
    // The cuts are accurate near the centre alone, so the optimum is trusted only once they agree.
    const centre = this.recentMean();
    const [lead, size] = [master.price(centre) - optimum.value, Math.abs(optimum.value)];
    return (lead > 1e-12 * size && lead < 1e-7 * size) || lead === Infinity ? optimum : centre;
  }

  private usualStep(): number {
    // Among whole plans the centre only serves the bound, which gains from keeping up with the tree.
    if (this.branching) return STEP;
    return Math.max(LEAST_STEP, STEP * Math.min(1, SETTLING_ROUNDS / this.rounds));
  }

  private moveToward(point: Point, step: number): Plan {
    const { centre } = this.smoothing;
    const share = centre && this.master.price(centre) < Infinity ? step : 1;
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
