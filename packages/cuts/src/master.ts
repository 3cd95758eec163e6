import { Run, type RunOptions } from "@haulwise/core";
import { solveAsync, solveOnce, type Solution, type SolveOptions } from "@haulwise/lp";
import { nextState, realize, stageCost } from "@haulwise/multistage";
import { newTree, restrictionsOf, type Leaf } from "./leaves.js";
import { atOnce, paced, type Steps } from "./pacing.js";
import { PseudoCosts } from "./pseudo-costs.js";
import { Rounding } from "./rounding.js";
import type { Restrictions, Stage, StageResult } from "./stage.js";

/** A decision of a stage. */
export interface Point {
  status: "optimal";
  decision: Float64Array;
  /** The outgoing state. */
  state: number[];
  /** Its own cost plus its cost to go, as far as the cuts knew that when it was found. */
  value: number;
  integral: boolean;
  /** See `StageResult`. */
  proven: boolean;
}

/** A master's point, or why it has none. */
export type Proposal = Point | Exclude<StageResult, { status: "optimal" }>;

type Branch = { leaf: Leaf; proposal: Proposal };

const TREE_SOLVES = 400;
const DIVE_GRACE_SECONDS = 0.25;
const NEVER = (): boolean => false;

/**
 * A stage's decision with its integers, by branch and cut in one tree that lasts. New cuts only
 * raise a leaf's bound, so the tree stays valid, and a leaf is solved again only when it is lowest.
 */
export class Master {
  /** The best proven bound on the stage's optimum. */
  bound = -Infinity;
  private leaves = newTree();
  private readonly rounding: Rounding;
  private readonly pseudoCosts: PseudoCosts;
  private solves = 0;

  /** It branches by what an `earlier` search of the same stage has learned, if there is one. */
  constructor(
    readonly stage: Stage,
    private readonly state: ArrayLike<number>,
    private readonly values: ArrayLike<number>,
    earlier?: Master,
  ) {
    this.pseudoCosts = earlier?.pseudoCosts ?? new PseudoCosts();
    const { subproblem } = stage;
    this.rounding = new Rounding(realize(subproblem, values, state), subproblem.outgoing);
  }

  get hasIntegers(): boolean {
    return this.rounding.integers.length > 0;
  }

  get leafCount(): number {
    return this.leaves.length;
  }

  /** Forgets the tree but not its bound: branchings that were chosen on poor cuts age badly. */
  restart(): void {
    this.leaves = newTree();
  }

  /** The optimum with integers relaxed. */
  relaxed(): Proposal {
    const proposal = this.solve();
    if (proposal.status === "optimal" && proposal.proven) this.raiseBound(proposal.value);
    return proposal;
  }

  /**
   * Spends about this many LP solves on raising the bound, and gives the lowest leaf's point. If
   * that is integral and proven, it is the optimum under the present cuts.
   */
  tighten(solves: number): Proposal {
    return atOnce(this.tightening(solves, NEVER));
  }

  /** As `tighten`, but it lets events through, and ends when the run stops. */
  tightenAsync(solves: number, run: Run): Promise<Proposal> {
    return paced(
      this.tightening(solves, () => run.stopped !== null),
      run,
    );
  }

  /**
   * A good integral point: from the lowest leaf, always into the better branch. Once `isOver`, it
   * gives the point that it has reached, which may not be integral.
   */
  dive(isOver = NEVER): Proposal {
    return atOnce(this.diving(isOver));
  }

  /** As `dive`, but it lets events through. Null if the run stops before the point is integral. */
  diveAsync(run: Run, graceSeconds = 0): Promise<Proposal | null> {
    let end: number | undefined;
    const isOver = (): boolean =>
      run.stopped !== null && run.seconds >= (end ??= run.seconds + graceSeconds);
    return this.diveUntil(isOver, run);
  }

  /**
   * The optimum under the present cuts: by the tree if that takes few solves, else by the MILP
   * solver. After `timeLimit` it is the best point found, and `bound` says how good that is.
   */
  optimum(timeLimit?: number, solves = TREE_SOLVES): Proposal {
    const found = this.tighten(solves);
    if (found.status !== "optimal" || this.isOptimum(found)) return found;
    if (!found.proven) return this.dive();
    const { model } = this.stage.whole(this.state, this.values);
    return this.adopt(solveOnce(this.stage.solver, model, { timeLimit })) ?? this.dive();
  }

  /**
   * As `optimum`, or within `gap` of it, without holding up this thread. Once stopped it gives the
   * best point found, or null if a short dive finds none.
   */
  async optimumAsync(
    options: RunOptions & Pick<SolveOptions, "gap" | "heuristics"> = {},
    solves = TREE_SOLVES,
  ): Promise<Proposal | null> {
    const run = new Run(options);
    const found = await this.tightenAsync(solves, run);
    if (found.status !== "optimal" || this.isOptimum(found)) return found;
    if (found.proven && !run.stopped) {
      const { model } = this.stage.whole(this.state, this.values);
      const limits = {
        ...run.share(),
        gap: options.gap,
        heuristics: options.heuristics,
        onProgress: undefined,
      };
      const point = this.adopt(await solveAsync(this.stage.solver, model, limits));
      if (point) return point;
    }
    return this.diveAsync(run, DIVE_GRACE_SECONDS);
  }

  /** As `optimumAsync`, but a dive of limited length stands in for the MILP solver. */
  async estimateAsync(run: Run, solves: number, diveSolves: number): Promise<Proposal | null> {
    const found = await this.tightenAsync(solves, run);
    if (found.status !== "optimal" || this.isOptimum(found)) return found;
    const last = this.solves + diveSolves;
    return this.diveUntil(() => run.stopped !== null || this.solves >= last, run);
  }

  /** The optimum among the points that share this decision's whole numbers. */
  withIntegersOf(decision: ArrayLike<number>): Proposal {
    return this.solve(new Map(this.rounding.integers.map((j) => [j, [decision[j], decision[j]]])));
  }

  /** The point whose first columns have these values, with the best values for any further ones. */
  at(decision: readonly number[]): Proposal {
    const { incoming } = this.stage.subproblem;
    const fixed = decision.flatMap((x, j) => (incoming.includes(j) ? [] : [[j, [x, x]] as const]));
    return this.solve(new Map(fixed));
  }

  /** The relaxation's optimum under further bounds. */
  within(restrictions: Restrictions): Proposal {
    return this.solve(restrictions);
  }

  /** Each integer column that a point leaves open, with the whole number to give it, the clearest first. */
  nearestWholes(decision: Float64Array): [column: number, whole: number][] {
    return this.rounding.nearestWholes(decision);
  }

  /** A decision's own cost plus its cost to go under the present cuts. */
  costOf({ decision, state }: Pick<Point, "decision" | "state">): number {
    const { subproblem, future } = this.stage;
    const own = stageCost(subproblem, this.values, decision);
    return this.stage.futureAt(state).reduce((sum, cost, g) => sum + future.weights[g] * cost, own);
  }

  /** @deprecated Use `costOf`. */
  price(point: Pick<Point, "decision" | "state">): number {
    return this.costOf(point);
  }

  private *tightening(solves: number, isOver: () => boolean): Steps<Proposal> {
    const last = this.solves + solves;
    for (let leaf; (leaf = this.leaves.pop()); yield) {
      const spent = this.solves >= last || isOver();
      if (leaf.version === this.stage.version && leaf.split && !spent) {
        for (const child of this.branch(leaf)) this.leaves.push(child.leaf);
        continue;
      }
      const proposal = this.visit(leaf);
      if (proposal.status === "infeasible" && leaf.parent) continue;
      const rival = this.leaves.peek();
      const lowest = !rival || leaf.bound <= rival.bound + 1e-10 * Math.abs(leaf.bound);
      this.leaves.push(leaf);
      if (proposal.status !== "optimal") return proposal;
      if (spent || !proposal.proven || (proposal.integral && lowest)) {
        this.raiseBound((this.leaves.peek() as Leaf).bound);
        return proposal;
      }
    }
    return { status: "infeasible" };
  }

  private *diving(isOver: () => boolean): Steps<Proposal> {
    for (let leaf; (leaf = this.leaves.pop()); yield) {
      let best: Branch | undefined = { leaf, proposal: this.visit(leaf) };
      if (best.proposal.status === "infeasible" && leaf.parent) continue;
      while (best && best.proposal.status === "optimal" && !best.proposal.integral && !isOver()) {
        const children = this.branch(best.leaf).sort((a, b) => a.leaf.bound - b.leaf.bound || 0);
        best = children[0];
        if (children[1]) this.leaves.push(children[1].leaf);
        yield;
      }
      if (!best) continue;
      this.leaves.push(best.leaf);
      return best.proposal;
    }
    return { status: "infeasible" };
  }

  private async diveUntil(isOver: () => boolean, run: Run): Promise<Proposal | null> {
    const found = await paced(this.diving(isOver), run);
    return found.status === "optimal" && !found.integral ? null : found;
  }

  /** Whether the lowest leaf's point leaves nothing to search for under the present cuts. */
  isOptimum({ integral, proven, value }: Point): boolean {
    return integral && (!proven || value - this.bound <= 1e-9 * Math.abs(value));
  }

  /** Takes a MILP solver's bound, and gives its point if it has one. */
  private adopt(solution: Solution): Proposal | null {
    if (solution.status === "infeasible" || solution.status === "unbounded") {
      return { status: solution.status };
    }
    this.raiseBound(solution.bound ?? -Infinity);
    if (!solution.values || solution.objective === null) return null;
    const decision = solution.values.slice(0, this.stage.subproblem.model.columns.length);
    for (const j of this.rounding.integers) decision[j] = Math.round(decision[j]) + 0;
    return this.point(decision, solution.objective, true, true);
  }

  private raiseBound(bound: number): void {
    this.bound = Math.max(this.bound, bound);
  }

  private point(decision: Float64Array, value: number, integral: boolean, proven: boolean): Point {
    const state = nextState(this.stage.subproblem, this.state, decision);
    return { status: "optimal", decision, state, value, integral, proven };
  }

  private solve(restrictions?: Restrictions, leaf?: Leaf): Proposal {
    this.solves++;
    const result = this.stage.solve(this.state, this.values, restrictions);
    if (result.status !== "optimal") return result;
    const decision = this.stage.decision();
    const open = this.rounding.round(decision);
    if (leaf) {
      const column = open.length > 0 ? this.pseudoCosts.choose(open, decision) : -1;
      leaf.split = column < 0 ? null : { column, value: decision[column] };
      leaf.version = this.stage.version;
      if (result.proven) leaf.bound = Math.max(leaf.bound, result.value);
    }
    return this.point(decision, result.value, open.length === 0, result.proven);
  }

  private visit(leaf: Leaf): Proposal {
    return this.solve(restrictionsOf(leaf), leaf);
  }

  /** Solves both halves of a leaf, and gives those that are feasible. */
  private branch(parent: Leaf): Branch[] {
    const { column, value } = parent.split as NonNullable<Leaf["split"]>;
    const ranges = [[-Infinity, Math.floor(value)] as const, [Math.ceil(value), Infinity] as const];
    return ranges.flatMap((range, side) => {
      const leaf: Leaf = { ...parent, parent, column, range, depth: parent.depth + 1, split: null };
      const proposal = this.visit(leaf);
      if (proposal.status === "infeasible") return [];
      const gain = (leaf.bound - parent.bound) / Math.abs(value - range[1 - side]);
      if (Number.isFinite(gain)) this.pseudoCosts.record(column, side, gain);
      return { leaf, proposal };
    });
  }
}
