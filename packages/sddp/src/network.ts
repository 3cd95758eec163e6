import { Master, Stage, type Cut } from "@haulwise/cuts";
import type { Solver } from "@haulwise/lp";
import { totalProbability } from "@haulwise/multistage";
import type { Blueprint } from "./prepare/blueprint.js";

/** A stage's best decision with its integers. Null where it has none. */
export interface Choice {
  value: number;
  state: number[];
  /** Valid until the stage is solved again. */
  decision(): Float64Array;
}

/** One thread's copy of every stage, each loaded when it is first needed. */
export class Network {
  /** When a hard stage with integers must settle for the best decision that it has found. */
  private deadline = Infinity;
  private readonly stages: (Stage | undefined)[];
  private readonly integral: boolean[];

  constructor(
    readonly blueprint: Blueprint,
    readonly solver: Solver,
    /** While its one entry is not 0, no time is left. */
    private readonly halt?: Int32Array,
  ) {
    const { nodes } = blueprint.program;
    this.stages = nodes.map(() => undefined);
    this.integral = nodes.map(({ subproblem: { model, incoming } }) =>
      model.columns.some(({ integer }, j) => integer && !incoming.includes(j)),
    );
  }

  get secondsLeft(): number {
    if (this.halt && Atomics.load(this.halt, 0) !== 0) return 0;
    return Math.max(0, this.deadline - performance.now()) / 1000;
  }

  set secondsLeft(seconds: number) {
    this.deadline = performance.now() + 1000 * seconds;
  }

  hasIntegers(node: number): boolean {
    return this.integral[node];
  }

  stage(node: number): Stage {
    return (this.stages[node] ??= this.load(node));
  }

  choose(node: number, state: ArrayLike<number>, values: ArrayLike<number>): Choice | null {
    const stage = this.stage(node);
    if (this.integral[node]) {
      const point = new Master(stage, state, values).optimum(this.secondsLeft);
      return point.status === "optimal" ? { ...point, decision: () => point.decision } : null;
    }
    const result = stage.solve(state, values);
    if (result.status !== "optimal") return null;
    return { value: result.value, state: stage.outgoing(), decision: () => stage.decision() };
  }

  /** Every node's cuts. */
  cuts(): Cut[][] {
    return this.stages.map((stage) => stage?.cuts() ?? []);
  }

  /** Takes these cuts in place of its own. */
  adopt(cuts: readonly (readonly Cut[])[]): void {
    cuts.forEach((list, node) => {
      this.stages[node]?.clearCuts();
      for (const cut of list) this.stage(node).addCut(cut);
    });
  }

  /** Once a node has well over `limit` cuts a group, keeps those that bound a solution most lately. */
  selectCuts(limit: (node: number, madeAGroup: number) => number): void {
    this.stages.forEach((stage, node) => {
      if (!stage) return;
      const groups = Math.max(1, stage.future.weights.length);
      stage.dropIdleCuts(Math.ceil(limit(node, stage.cutsAdded / groups) * Math.sqrt(groups)));
    });
  }

  dispose(): void {
    for (const stage of this.stages) stage?.dispose();
  }

  private load(node: number): Stage {
    const { program, floors, live, orders, design } = this.blueprint;
    const { subproblem, edges } = program.nodes[node];
    const branches = edges.flatMap(({ to, probability }) =>
      orders[to].map((outcome) => ({
        weight: probability * program.nodes[to].outcomes[outcome].probability,
        floor: floors[to],
      })),
    );
    const least = edges.reduce((low, { to }) => Math.min(low, floors[to]), Infinity);
    const single = design.cuts === "single" && edges.length > 0;
    const future = single
      ? { weights: [1], floors: [totalProbability(edges) * least] }
      : {
          weights: branches.map(({ weight }) => weight),
          floors: branches.map(({ floor }) => floor),
        };
    return new Stage(subproblem, this.solver, future, live[node]);
  }
}
