import type { Run } from "@haulwise/core";
import { blame, Master, Stage, type Cut } from "@haulwise/cuts";
import type { Solver } from "@haulwise/lp";
import type { ProgramNode, Subproblem } from "@haulwise/multistage";
import type { Scenario } from "../scenarios.js";

/** What a lane needs to know of a node. */
export type RecourseNode = Pick<ProgramNode, "name" | "subproblem">;

/** A group's expected recourse cost at one state, or the part of it that one lane saw. */
export interface GroupCost {
  group: number;
  /** What the recourse decisions that were found cost. */
  cost: number;
  /** What none can beat. Less than `cost` only where a MILP was cut short. */
  bound: number;
  /** A subgradient of the relaxation; all 0 where integers were kept. */
  slopes: Float64Array;
}

export type LaneReport =
  | { status: "priced"; groups: GroupCost[] }
  /** Without a cut where only the integers are to blame. */
  | { status: "infeasible"; origin: string; cut?: Cut }
  | { status: "unbounded" | "stopped" };

// A recourse MILP that our own tree does not finish in this many LPs goes to the MILP solver.
const TREE_SOLVES = 60;

/** A run of like scenarios, each of whose solves starts from the basis of the one before. */
export class Lane {
  scenarios: Scenario[] = [];
  private readonly stages = new Map<Subproblem, Stage>();

  constructor(
    private readonly nodes: ReadonlyMap<number, RecourseNode>,
    private readonly solver: Solver,
  ) {}

  async price(state: number[], whole: boolean, run: Run): Promise<LaneReport> {
    const groups: GroupCost[] = [];
    const slopes = new Float64Array(state.length);
    let unbounded = false;
    // Each pass starts where the last one ended, since that basis is at hand.
    for (const { node, outcome, values, group, share } of this.scenarios.reverse()) {
      await run.breathe();
      if (run.stopped) return { status: "stopped" };
      const { name, subproblem } = this.nodes.get(node)!;
      const stage = this.stageOf(subproblem);
      const search = whole ? new Master(stage, state, values) : null;
      const result = search?.optimum(run.secondsLeft, TREE_SOLVES) ?? stage.solve(state, values);
      if (result.status === "infeasible") {
        const cut = result.why && blame(result.why, name, outcome);
        return {
          status: "infeasible",
          origin: cut?.origin ?? `${name}, outcome ${outcome + 1}`,
          cut,
        };
      }
      // Another scenario may yet rule this state out.
      if (result.status === "unbounded") unbounded = true;
      else {
        if (groups.at(-1)?.group !== group) {
          groups.push({ group, cost: 0, bound: 0, slopes: new Float64Array(state.length) });
        }
        const total = groups[groups.length - 1];
        total.cost += share * result.value;
        total.bound += share * Math.min(search?.bound ?? Infinity, result.value);
        if (search) continue;
        stage.slopes(slopes);
        for (let s = 0; s < slopes.length; s++) total.slopes[s] += share * slopes[s];
      }
    }
    return unbounded ? { status: "unbounded" } : { status: "priced", groups };
  }

  dispose(): void {
    for (const stage of this.stages.values()) stage.dispose();
    this.stages.clear();
  }

  private stageOf(subproblem: Subproblem): Stage {
    let stage = this.stages.get(subproblem);
    if (!stage) this.stages.set(subproblem, (stage = new Stage(subproblem, this.solver)));
    return stage;
  }
}
