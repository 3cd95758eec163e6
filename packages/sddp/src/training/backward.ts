import { blame, cutThrough, type Cut } from "@haulwise/cuts";
import type { Network } from "../network.js";
import type { IntegerCuts } from "../options.js";
import { parentsOf } from "../prepare/states.js";
import { riskWeights, type RiskMeasure } from "../risk.js";
import { LagrangianDual, type Tangent } from "./lagrangian.js";

export interface NodeCut {
  node: number;
  cut: Cut;
}

/** Thrown to end training: the objective improves without limit from this node on. */
export class Unbounded {
  constructor(readonly node: number) {}
}

// A cut that raises the estimate by less than this share adds nothing but trouble for the LP.
const LEAST_GAIN = 1e-9;
const MOST_TRIES = 60;

/** The backward step: solves all that can follow a node from one state, and makes cuts of that. */
export class Backward {
  /** The cuts made since the caller last emptied this. */
  made: NodeCut[] = [];
  private readonly parents: number[][];
  private readonly peers = new Map<number, number[]>();
  private readonly duals = new Map<number, LagrangianDual>();

  constructor(
    private readonly network: Network,
    private readonly risk: RiskMeasure | null,
    private readonly integerCuts: IntegerCuts,
  ) {
    this.parents = parentsOf(network.blueprint.program);
  }

  /** Says whether the node gained a cut at its outgoing state. */
  refine(node: number, state: number[], depth = 0): boolean {
    const { network } = this;
    const { program, orders } = network.blueprint;
    const { edges } = program.nodes[node];
    const tangents = new Map<number, Tangent[]>();
    for (const { to: child } of edges) {
      const found: Tangent[] = [];
      for (const outcome of orders[child]) {
        const tangent = this.solve(child, outcome, state, depth);
        if (!tangent) return false;
        if ("group" in tangent) {
          for (const parent of this.parents[child]) this.add(parent, tangent);
          return true;
        }
        found.push(tangent);
      }
      tangents.set(child, found);
    }
    if (this.share(node, state, tangents)) return true;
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
      if (this.share(node, state, tangents)) return true;
      if (this.integerCuts === "strengthened") break;
    }
    return false;
  }

  dispose(): void {
    for (const dual of this.duals.values()) dual.dispose();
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

  /** Cuts the node, and each other node that leads only to children that have just been solved. */
  private share(node: number, state: number[], tangents: Map<number, Tangent[]>): boolean {
    const { nodes } = this.network.blueprint.program;
    if (!this.peers.has(node)) {
      const candidates = new Set(nodes[node].edges.flatMap(({ to }) => this.parents[to]));
      const covered = (peer: number): boolean =>
        nodes[peer].edges.every(({ to }) => tangents.has(to));
      this.peers.set(
        node,
        [...candidates].filter((peer) => peer !== node && covered(peer)),
      );
    }
    if (!this.cut(node, state, tangents)) return false;
    for (const peer of this.peers.get(node) ?? []) this.cut(peer, state, tangents);
    return true;
  }

  private cut(node: number, state: number[], byChild: Map<number, Tangent[]>): boolean {
    const { program, orders, design } = this.network.blueprint;
    const { edges } = program.nodes[node];
    let tangents = edges.flatMap(({ to }) => byChild.get(to) ?? []);
    if (design.cuts === "single" && tangents.length > 0) {
      const probabilities = edges.flatMap(({ to, probability }) =>
        orders[to].map((outcome) => probability * program.nodes[to].outcomes[outcome].probability),
      );
      const costs = tangents.map(({ value }) => value);
      tangents = [weighted(tangents, riskWeights(this.risk, probabilities, costs))];
    }
    const known = this.network.stage(node).futureAt(state);
    const before = this.made.length;
    tangents.forEach(({ value, slopes }, group) => {
      if (value - known[group] <= LEAST_GAIN * (1 + Math.abs(value))) return;
      this.add(node, cutThrough(group, value, slopes, state));
    });
    return this.made.length > before;
  }

  private add(node: number, cut: Cut): void {
    this.network.stage(node).addCut(cut);
    this.made.push({ node, cut });
  }
}

function weighted(tangents: Tangent[], weights: readonly number[]): Tangent {
  const total = new Float64Array(tangents[0].slopes.length);
  let value = 0;
  for (let k = 0; k < tangents.length; k++) {
    const { slopes } = tangents[k];
    value += weights[k] * tangents[k].value;
    for (let s = 0; s < total.length; s++) total[s] += weights[k] * slopes[s];
  }
  return { value, slopes: total };
}
