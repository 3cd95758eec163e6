import { relativeGap, type Run } from "@haulwise/core";
import { cutThrough, cutValue, FEASIBILITY, Master, Stage } from "@haulwise/cuts";
import type { Cut, Point } from "@haulwise/cuts";
import type { Solver } from "@haulwise/lp";
import { nextState, stageCost, type Program } from "@haulwise/multistage";
import { binaryStates, exclusionCut, integerCut } from "./integer-cuts.js";
import type { BendersStatistics } from "./options.js";
import type { GroupCost } from "./recourse/lane.js";
import type { Recourse } from "./recourse/recourse.js";
import { firstNode, integerColumns } from "./two-stage.js";

/** A first-stage decision with the state that it leaves. */
export type Plan = Pick<Point, "decision" | "state">;

/** What all searches of one solve share. The program minimises. */
export interface Setting {
  program: Program;
  recourse: Recourse;
  solver: Solver;
  statistics: BendersStatistics & { iterations: number };
  iterations: number;
  stabilize: boolean;
}

/** What pricing a plan showed. */
export interface Visit {
  /** Its expected total with the recourse relaxed; infinite where some scenario has no recourse. */
  cost: number;
  /** Whether the master learned anything. */
  cut: boolean;
}

// A cut that adds less than this share of its size to what the master knows would only repeat it.
const NOVELTY = 1e-9;
// A gain below this share of the gap asked for is not worth a pass.
const WORTHWHILE = 0.2;

/** The state of one search: the master with its cuts, and the best plan. */
export class Search {
  readonly master: Master;
  best: (Plan & { cost: number }) | null = null;
  /** Set once a plan's recourse is found to have no lower limit. */
  unbounded = false;
  passes = 0;
  private readonly stage: Stage;
  private readonly integers: number[];
  private readonly binary: number[] | null;
  /** States whose recourse has been solved with its integers, or has been refused. */
  private readonly settled = new Set<string>();

  constructor(
    readonly setting: Setting,
    readonly run: Run,
    readonly gap: number,
  ) {
    const { program, recourse, solver } = setting;
    const { subproblem, outcomes } = firstNode(program);
    const { weights } = recourse;
    this.stage = new Stage(subproblem, solver, { weights, floors: weights.map(() => -Infinity) });
    const initial = program.states.map((state) => state.initial);
    this.master = new Master(this.stage, initial, outcomes[0].values);
    this.integers = integerColumns(firstNode(program));
    this.binary = recourse.hasIntegers ? binaryStates(program) : null;
  }

  get bound(): number {
    return Math.min(this.master.bound, this.best?.cost ?? Infinity);
  }

  /** Why the search is over, or null while it goes on. */
  get ended(): "gap-reached" | "iteration-limit" | "unbounded" | Run["stopped"] {
    if (this.unbounded) return "unbounded";
    if (this.isNear(this.best?.cost ?? Infinity, this.gap)) return "gap-reached";
    return this.run.stopped ?? (this.passes >= this.setting.iterations ? "iteration-limit" : null);
  }

  /** Whether a cost is within this gap of the bound. */
  isNear(cost: number, gap: number): boolean {
    const bound = Math.min(this.master.bound, cost);
    return Number.isFinite(cost - bound) && relativeGap({ mean: cost, halfWidth: 0 }, bound) <= gap;
  }

  /** Whether a plan of this cost would improve on the best by enough to matter to the gap. */
  promises(cost: number): boolean {
    const least = this.best?.cost ?? Infinity;
    return least - cost > Math.max(this.gap, NOVELTY) * WORTHWHILE * Math.abs(cost);
  }

  /** A whole plan by the master's dive; null if there is none, or time ran out on the way. */
  dive(): Point | null {
    const found = this.master.dive(() => this.run.stopped !== null);
    return found.status === "optimal" && found.integral ? found : null;
  }

  /** The master's optimum among the plans that share this one's whole numbers. */
  withIntegersOf({ decision }: Plan): Point | null {
    const { stage } = this;
    const { program } = this.setting;
    const held = new Map(this.integers.map((j) => [j, [decision[j], decision[j]] as const]));
    const initial = program.states.map((state) => state.initial);
    const result = stage.solve(initial, firstNode(program).outcomes[0].values, held);
    if (result.status !== "optimal") return null;
    const exact = stage.decision();
    for (const j of this.integers) exact[j] = decision[j];
    return {
      ...result,
      decision: exact,
      state: nextState(stage.subproblem, initial, exact),
      integral: true,
    };
  }

  /** Prices a plan in every scenario and gives the master its cuts. A `whole` plan may be the best. */
  async visit(plan: Plan, whole: boolean): Promise<Visit> {
    const { recourse, statistics } = this.setting;
    const pricing = await recourse.price(plan.state, false, this.run);
    let visit = { cost: Infinity, cut: false };
    if (pricing.status === "infeasible") {
      visit.cut = this.settle(plan) && this.add(pricing.cuts, plan) > 0;
    } else if (pricing.status === "priced") {
      const cuts = pricing.groups.map(({ group, cost, slopes }) =>
        cutThrough(group, cost, slopes, plan.state),
      );
      const added = this.add(cuts, plan);
      statistics.optimalityCuts += added;
      visit = { cost: this.ownCost(plan) + pricing.cost, cut: added > 0 };
      if (whole && !recourse.hasIntegers) this.offer(plan, visit.cost);
      // Integer recourse is dear, so it waits until the relaxation has nothing more to say.
      else if (whole && (!this.best || (!visit.cut && visit.cost < this.best.cost))) {
        visit.cut = (await this.keepIntegers(plan, pricing.groups)) || visit.cut;
      }
    } else if (pricing.status === "unbounded") this.unbounded = true;
    this.passes++;
    this.run.report({
      phase: "solving",
      iteration: ++statistics.iterations,
      bound: this.bound,
      objective: this.best?.cost,
    });
    await this.run.breathe();
    return visit;
  }

  dispose(): void {
    this.stage.dispose();
  }

  /** Prices a plan with its recourse's integers kept, and says whether that gave a cut. */
  private async keepIntegers(plan: Plan, relaxed: GroupCost[]): Promise<boolean> {
    const { binary, setting } = this;
    const { state } = plan;
    if (!this.settle(plan)) return false;
    const pricing = await setting.recourse.price(state, true, this.run);
    if (pricing.status === "priced") this.offer(plan, this.ownCost(plan) + pricing.cost);
    if (!binary) return false;
    if (pricing.status === "infeasible") {
      return this.add([exclusionCut(state, binary, pricing.origin)], plan) > 0;
    }
    if (pricing.status !== "priced") return false;
    const cuts = pricing.groups.map((whole, g) => integerCut(relaxed[g], whole, state, binary));
    const added = this.add(cuts, plan);
    setting.statistics.integerCuts += added;
    return added > 0;
  }

  /** Adds those cuts that tell the master something new about this plan, and counts them. */
  private add(cuts: Cut[], { state }: Plan): number {
    const known = this.stage.futureAt(state);
    const novel = cuts.filter((cut) => {
      const value = cutValue(cut, state);
      if (cut.group === FEASIBILITY) return value > 0;
      return value - NOVELTY * (1 + Math.abs(value)) > known[cut.group];
    });
    for (const cut of novel) this.stage.addCut(cut);
    if (cuts[0]?.group === FEASIBILITY) this.setting.statistics.feasibilityCuts += novel.length;
    return novel.length;
  }

  /** True the first time for each state. */
  private settle({ state }: Plan): boolean {
    const key = state.join();
    return !this.settled.has(key) && Boolean(this.settled.add(key));
  }

  private ownCost({ decision }: Plan): number {
    const { subproblem, outcomes } = firstNode(this.setting.program);
    return stageCost(subproblem, outcomes[0].values, decision);
  }

  private offer({ decision, state }: Plan, cost: number): void {
    if (cost < (this.best?.cost ?? Infinity)) this.best = { decision, state, cost };
  }
}
