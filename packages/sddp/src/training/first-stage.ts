import { blame, InOut, Master, type Point, type Proposal } from "@haulwise/cuts";
import type { Network } from "../network.js";

/** Thrown to end training: the program has no optimum. */
export class NoOptimum {
  constructor(
    readonly status: "infeasible" | "unbounded",
    readonly reason: string,
  ) {}
}

type Plan = Pick<Point, "decision" | "state">;

const STEP = 0.2;

/**
 * Chooses where to train, and which first decision to keep. It trains on the relaxation first, at
 * smoothed points. Then it trains by turns at the best whole plan, which lowers that plan's cost,
 * and at the search tree's lowest leaf, which raises the bound.
 */
export class FirstStage {
  private readonly master: Master;
  private readonly smoothing = new InOut();
  private incumbent: Plan | null = null;
  private branching = false;
  private step = STEP;
  private lastBound = -Infinity;
  private cutsSeen = 0;
  private rounds = 0;
  private turn = 0;

  constructor(private readonly network: Network) {
    const { program, root } = network.blueprint;
    const state = program.states.map(({ initial }) => initial);
    this.master = new Master(network.stage(root), state, program.nodes[root].outcomes[0].values);
  }

  get bound(): number {
    return this.master.bound;
  }

  set bound(known: number) {
    this.master.bound = Math.max(this.master.bound, known);
  }

  /** Whether the bound is still only the relaxation's. */
  get relaxing(): boolean {
    return this.master.hasIntegers && !this.branching;
  }

  /** Starts from an earlier run's decision, around which its cuts are accurate. */
  resume(decision: number[]): void {
    const point = this.master.at(decision);
    if (point.status !== "optimal") return;
    this.smoothing.centre = point;
    if (this.master.hasIntegers && point.integral) this.incumbent = point;
  }

  startBranching(): void {
    this.branching = this.master.hasIntegers;
  }

  /** Updates the bound, and gives the outgoing states for the next passes. */
  trials(count: number): number[][] {
    const { master } = this;
    const target = this.require(this.branching ? master.tighten(20) : master.relaxed());
    const idle = master.stage.version === this.cutsSeen;
    if (!target.proven && idle && this.rounds > 0 && !master.stage.widen())
      this.require({ status: "unbounded" });
    // Cuts that leave the bound where it was were made too near the centre.
    const progressed = master.bound > this.lastBound + 1e-9 * Math.abs(master.bound);
    this.step = progressed ? Math.max(STEP, this.step / 2) : Math.min(1, 1.5 * this.step);
    [this.lastBound, this.cutsSeen] = [master.bound, master.stage.version];
    this.rounds++;
    if (
      !target.proven ||
      (this.smoothing.centre && master.price(this.smoothing.centre) === Infinity)
    ) {
      this.smoothing.centre = null;
    }
    const { state } = this.smoothing.toward(target, this.step);
    if (!target.proven) this.smoothing.centre = null;
    if (!this.branching) return new Array(count).fill(state);
    if (target.integral) this.consider(target);
    else if (!this.incumbent || this.rounds % 10 === 0) this.consider(this.require(master.dive()));
    const plan = this.incumbent as Plan;
    return Array.from({ length: count }, () => (this.turn++ % 2 ? plan.state : state));
  }

  /** The first decision to act on, as things stand. */
  plan(): Plan {
    const { master } = this;
    if (master.hasIntegers) {
      if (!this.incumbent || master.price(this.incumbent) === Infinity)
        this.consider(this.require(master.dive()));
      return this.incumbent as Plan;
    }
    const optimum = this.require(master.relaxed());
    const { centre } = this.smoothing;
    if (!centre) return optimum;
    // The cuts are accurate near the centre alone, so the optimum is trusted only once they agree.
    const lead = master.price(centre) - optimum.value;
    const size = Math.abs(optimum.value);
    return (lead > 1e-12 * size && lead < 1e-7 * size) || lead === Infinity ? optimum : centre;
  }

  private consider(candidate: Point): void {
    const { master, incumbent } = this;
    if (!incumbent) this.incumbent = candidate;
    else if (master.price(candidate) < master.price(incumbent)) this.incumbent = candidate;
  }

  private require(proposal: Proposal): Point {
    if (proposal.status === "optimal") return proposal;
    const { program, root } = this.network.blueprint;
    const { name } = program.nodes[root];
    if (proposal.status === "unbounded") throw unboundedFrom(name);
    const place = proposal.why ? blame(proposal.why, name).origin : `${name}, in whole numbers`;
    throw new NoOptimum("infeasible", `No plan is feasible at ${place}.`);
  }
}

export function unboundedFrom(node: string): NoOptimum {
  return new NoOptimum("unbounded", `The objective improves without limit from ${node} on.`);
}
