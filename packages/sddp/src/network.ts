import { sum, sumOf, type Run } from "@haulwise/core";
import { Master, Stage, type Cut, type Proposal } from "@haulwise/cuts";
import type { Solver } from "@haulwise/lp";
import { totalProbability } from "@haulwise/multistage";
import type { PreparedProgram } from "./prepare/prepare.js";

/** A stage's best decision with its integers. */
export interface Choice {
  value: number;
  state: number[];
  /** Valid until the stage is solved again. */
  decision(): Float64Array;
}

export function choiceOf(point: Proposal | null): Choice | null {
  return point?.status === "optimal" ? { ...point, decision: () => point.decision } : null;
}

/** One thread's copy of every stage, each loaded when it is first needed. */
export class Network {
  private readonly stages: (Stage | undefined)[];
  private readonly integral: boolean[];

  constructor(
    readonly prepared: PreparedProgram,
    readonly solver: Solver,
  ) {
    const { nodes } = prepared.program;
    this.stages = nodes.map(() => undefined);
    this.integral = nodes.map(({ subproblem: { model, incoming } }) =>
      model.columns.some(({ integer }, j) => integer && !incoming.includes(j)),
    );
  }

  /** Whether any decision after the first has integers. */
  get hasLaterIntegers(): boolean {
    return this.integral.some((integral, node) => integral && node !== this.prepared.root);
  }

  get outcomesANode(): number {
    return sumOf(this.prepared.orders, ({ length }) => length) / this.stages.length;
  }

  /** The columns of every node, once for each of its outcomes: what solving them all takes. */
  get workAPass(): number {
    const { orders, widths } = this.prepared;
    return sum(widths.map((width, node) => width * orders[node].length));
  }

  hasIntegers(node: number): boolean {
    return this.integral[node];
  }

  stage(node: number): Stage {
    return (this.stages[node] ??= this.load(node));
  }

  /** Null where the stage has no decision. */
  choose(node: number, state: ArrayLike<number>, values: ArrayLike<number>): Choice | null {
    const stage = this.stage(node);
    if (this.integral[node]) return choiceOf(new Master(stage, state, values).optimum());
    const result = stage.solve(state, values);
    if (result.status !== "optimal") return null;
    return { value: result.value, state: stage.outgoing(), decision: () => stage.decision() };
  }

  /** As `choose`, but a search for integers ends when the run stops, with the best that it has. */
  async chooseDuring(
    run: Run,
    node: number,
    state: number[],
    values: number[],
  ): Promise<Choice | null> {
    if (!this.integral[node]) return this.choose(node, state, values);
    return choiceOf(await new Master(this.stage(node), state, values).optimumAsync(run.share()));
  }

  /** Every node's cuts. */
  cuts(): Cut[][] {
    return this.stages.map((_, node) => this.cutsOf(node));
  }

  cutsOf(node: number): Cut[] {
    return this.stages[node]?.cuts() ?? [];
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
    const { program, floors, live, orders, design } = this.prepared;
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
    return new Stage(subproblem, this.solver, future, live[node], design.grids);
  }
}
