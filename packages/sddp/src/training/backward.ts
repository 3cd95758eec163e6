import { blame, type Cut } from "@haulwise/cuts";
import type { Network } from "../network.js";
import type { IntegerCuts } from "../options.js";
import type { Cutter, Tangents } from "./cutter.js";
import { LagrangianDual } from "./lagrangian.js";
import { Recall } from "./recall.js";
import type { Tangent } from "./tangent-bank.js";

/** Thrown to end training: the objective improves without limit from this node on. */
export class Unbounded {
  constructor(readonly node: number) {}
}

const MOST_TRIES = 60;

/** The backward step: solves all that can follow a node from one state, and makes cuts of that. */
export class Backward {
  private readonly recall: Recall;
  private readonly duals = new Map<number, LagrangianDual>();

  constructor(
    private readonly network: Network,
    private readonly cutter: Cutter,
    private readonly integerCuts: IntegerCuts,
  ) {
    this.recall = new Recall(network, cutter);
  }

  /** Says whether the node gained a cut at its outgoing state. */
  refine(node: number, state: number[], depth = 0): boolean {
    const tangents: Tangents = new Map();
    for (const { to: child } of this.network.blueprint.program.nodes[node].edges) {
      const found = this.solveOutcomes(child, state, depth);
      if (!found) return false;
      if ("group" in found) {
        this.cutter.protect(child, found);
        return true;
      }
      tangents.set(child, found);
    }
    return this.cutter.share(node, state, tangents) || this.refineIntegers(node, state, tangents);
  }

  dispose(): void {
    for (const dual of this.duals.values()) dual.dispose();
  }

  /** A tangent for each outcome, or what `solve` gave at the first that has none. */
  private solveOutcomes(node: number, state: number[], depth: number): Tangent[] | Cut | null {
    const { recall } = this;
    const known = recall.known(node, state);
    const tangents: Tangent[] = [];
    for (const outcome of this.network.blueprint.orders[node]) {
      let found = this.solve(node, outcome, state, depth);
      if (found && "value" in found && recall.cutLastSolve(node)) {
        found = this.solve(node, outcome, state, depth);
      }
      if (!found || "group" in found) return found;
      recall.keep(node, state, tangents.length, found, known?.[tangents.length]);
      tangents.push(found);
    }
    return tangents;
  }

  /** Tries ever stronger tangents from the children that have integers, until one cuts. */
  private refineIntegers(node: number, state: number[], tangents: Tangents): boolean {
    const { network } = this;
    const { program, orders } = network.blueprint;
    const { edges } = program.nodes[node];
    const integral = edges.filter(({ to }) => network.hasIntegers(to));
    if (integral.length === 0 || this.integerCuts === "benders") return false;
    for (const method of ["strengthen", "maximise"] as const) {
      for (const { to: child } of integral) {
        const dual = this.duals.get(child) ?? new LagrangianDual(network, child);
        this.duals.set(child, dual);
        const valuesAt = (k: number): number[] =>
          program.nodes[child].outcomes[orders[child][k]].values;
        const before = tangents.get(child) ?? [];
        tangents.set(
          child,
          before.map((tangent, k) => dual[method](tangent, state, valuesAt(k))),
        );
      }
      if (this.cutter.share(node, state, tangents)) return true;
      if (this.integerCuts === "strengthened") break;
    }
    return false;
  }

  /** A proven tangent, or a feasibility cut, or null if neither can be had yet. */
  private solve(
    node: number,
    outcome: number,
    state: number[],
    depth: number,
  ): Tangent | Cut | null {
    const { nodes } = this.network.blueprint.program;
    const stage = this.network.stage(node);
    for (let tries = 0; tries < MOST_TRIES; tries++) {
      const result = stage.solve(state, nodes[node].outcomes[outcome].values);
      if (result.status === "unbounded") throw new Unbounded(node);
      if (result.status === "infeasible") {
        return result.why ? blame(result.why, nodes[node].name, outcome) : null;
      }
      if (result.proven) return { value: result.value, slopes: stage.slopes() };
      if (depth > nodes.length) break;
      if (!this.refine(node, stage.outgoing(), depth + 1) && !stage.widen())
        throw new Unbounded(node);
    }
    return null;
  }
}
