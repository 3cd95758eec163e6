import {
  cutThrough,
  hingesBelow,
  riskMeasure,
  riskPenalty,
  riskWeights,
  type Cut,
  type Risk,
  type RiskMeasure,
} from "@haulwise/cuts";
import type { Network } from "../network.js";
import { parentsOf } from "../prepare/states.js";
import { contradiction } from "./given-bound.js";
import type { Tangent } from "./tangent-bank.js";

export interface NodeCut {
  node: number;
  cut: Cut;
}

/** For each child of a node, a tangent for each outcome, in the order in which they are solved. */
export type Tangents = Map<number, Tangent[]>;

/** A cut that raises the estimate by less than this share adds nothing but trouble for the LP. */
export const LEAST_GAIN = 1e-9;
const BREACH = 1e-6;
const MEMORY = 0.8;

/** Makes a node's cuts from its children's tangents. */
export class Cutter {
  /** The cuts made since the caller last emptied this. */
  made: NodeCut[] = [];
  /** By node: a running mean of what `share` has gained. */
  readonly usualGains: number[];
  private readonly measures: (RiskMeasure | null)[];
  private readonly parents: number[][];
  private readonly peers = new Map<number, number[]>();
  private readonly chances = new Map<number, number[]>();

  constructor(
    private readonly network: Network,
    risks: Risk[] | null,
  ) {
    this.measures = risks?.map(riskMeasure) ?? [];
    this.parents = parentsOf(network.prepared.program);
    this.usualGains = this.parents.map(() => 0);
  }

  /** Gives a feasibility cut to every node that leads to this child. */
  addFeasibilityCut(child: number, cut: Cut): void {
    for (const parent of this.parents[child]) this.add(parent, cut);
  }

  /** Cuts the node, and each other node that leads only to the same children. Says whether it did. */
  share(node: number, state: number[], tangents: Tangents): boolean {
    const { nodes } = this.network.prepared.program;
    if (!this.peers.has(node)) {
      const candidates = new Set(nodes[node].edges.flatMap(({ to }) => this.parents[to]));
      const covered = (peer: number): boolean =>
        nodes[peer].edges.every(({ to }) => tangents.has(to));
      this.peers.set(
        node,
        [...candidates].filter((peer) => peer !== node && covered(peer)),
      );
    }
    const gain = this.cut(node, state, tangents);
    if (gain < Infinity) this.usualGains[node] += (1 - MEMORY) * (gain - this.usualGains[node]);
    if (gain === 0) return false;
    for (const peer of this.peers.get(node) ?? []) this.cut(peer, state, tangents);
    return true;
  }

  /** Adds the cuts that raise the estimate at a state by more than `least`. Gives the most that any would. */
  cut(node: number, state: number[], byChild: Tangents, least = 0): number {
    const known = this.network.stage(node).futureAt(state);
    const { grids = [] } = this.network.prepared.design;
    let largest = 0;
    this.byGroup(node, byChild).forEach(({ value, slopes, bends }, group) => {
      const gain = value - known[group];
      if (!(gain > LEAST_GAIN * (1 + Math.abs(value)))) return;
      largest = Math.max(largest, gain);
      if (gain <= least) return;
      const cut = cutThrough(group, value, slopes, state);
      this.add(node, bends ? { ...cut, hinges: hingesBelow(grids, bends, state) } : cut);
    });
    return largest;
  }

  /**
   * Whether solves put a node's cost to go below the user's bound on it. Cuts that are still to come
   * may mend that. After the last decision none can, so the bound is refused.
   */
  breachesGivenBound(node: number, byChild: Tangents): boolean {
    const { network } = this;
    const { program, design } = network.prepared;
    if (design.costToGoBound === null || network.hasLaterIntegers) return false;
    const { floors } = network.stage(node).future;
    const breached = this.byGroup(node, byChild).some(
      ({ value }, group) => value < floors[group] - BREACH * (1 + Math.abs(value)),
    );
    const { name, edges } = program.nodes[node];
    if (breached && edges.every(({ to }) => program.nodes[to].edges.length === 0)) {
      throw contradiction(`the cost to go after ${name} goes beyond it`);
    }
    return breached;
  }

  /** A tangent for each group of the node's cuts. */
  private byGroup(node: number, byChild: Tangents): Tangent[] {
    const { program, design, costUnit, orders } = this.network.prepared;
    let tangents: Tangent[] = [];
    for (const { to } of program.nodes[node].edges)
      tangents = tangents.concat(byChild.get(to) ?? []);
    if (design.cuts === "multiple" || tangents.length === 0) return tangents;
    const measure = this.measures[node];
    const probabilities = this.probabilities(node);
    if (!measure) return [weighted(tangents, probabilities)];
    const unit = Math.abs(costUnit);
    const costs = tangents.map(({ value }) => value * unit);
    const outcomes = program.nodes[node].edges.flatMap(({ to }) =>
      orders[to].map((outcome) => program.nodes[to].outcomes[outcome].values),
    );
    const mean = weighted(tangents, riskWeights(measure, probabilities, costs, outcomes));
    return [{ ...mean, value: mean.value - riskPenalty(measure, probabilities, costs) / unit }];
  }

  private probabilities(node: number): number[] {
    const { program, orders } = this.network.prepared;
    const chances =
      this.chances.get(node) ??
      program.nodes[node].edges.flatMap(({ to, probability }) =>
        orders[to].map((outcome) => probability * program.nodes[to].outcomes[outcome].probability),
      );
    this.chances.set(node, chances);
    return chances;
  }

  private add(node: number, cut: Cut): void {
    this.network.stage(node).addCut(cut);
    this.made.push({ node, cut });
  }
}

function weighted(tangents: Tangent[], weights: readonly number[]): Tangent {
  const slopes = new Float64Array(tangents[0].slopes.length);
  let value = 0;
  let bends: Float64Array | undefined;
  for (let k = 0; k < tangents.length; k++) {
    const own = tangents[k].bends;
    value += weights[k] * tangents[k].value;
    addMultiple(slopes, weights[k], tangents[k].slopes);
    if (own) addMultiple((bends ??= new Float64Array(own.length)), weights[k], own);
  }
  return { value, slopes, bends };
}

function addMultiple(total: Float64Array, weight: number, part: Float64Array): void {
  for (let k = 0; k < total.length; k++) total[k] += weight * part[k];
}
