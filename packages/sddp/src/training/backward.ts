import type { Run } from "@haulwise/core";
import { blame, type Cut } from "@haulwise/cuts";
import type { Network } from "../network.js";
import type { IntegerCuts } from "../options.js";
import type { Cutter, Tangents } from "./cutter.js";
import { unlessSolverFails, type Visit } from "./forward.js";
import { LagrangianDual } from "./lagrangian.js";
import { TangentReuse } from "./tangent-reuse.js";
import type { Tangent } from "./tangent-bank.js";

/** What backward passes have come upon. Each number is a node. */
export interface Findings {
  /** Whether a state on one of the paths was cut. */
  progressed: boolean;
  /** Where the objective improves without limit. */
  unbounded: number | null;
  /** Where the solver failed. */
  failed: number | null;
  /** Where solves put the cost to go beyond the user's bound on it. */
  breach: number | null;
}

const NO_FINDINGS: Findings = { progressed: false, unbounded: null, failed: null, breach: null };
const MOST_TRIES = 60;

/** The backward pass: at each visit, last first, it solves all that can follow and makes cuts of that. */
export class Backward {
  private findings = { ...NO_FINDINGS };
  private run!: Run;
  readonly reuse: TangentReuse;
  private readonly duals = new Map<number, LagrangianDual>();

  constructor(
    private readonly network: Network,
    private readonly cutter: Cutter,
    private readonly integerCuts: IntegerCuts,
  ) {
    this.reuse = new TangentReuse(network, cutter);
  }

  /** With each node's `means`, it solves those in place of the outcomes. */
  async pass(visits: Visit[], run: Run, means?: number[][]): Promise<void> {
    this.run = run;
    const refine = (node: number, state: number[]): Promise<boolean> =>
      means ? this.refineAtMeans(node, state, means) : this.refine(node, state);
    for (const { node, state, unsolved } of visits.toReversed()) {
      if (run.stopped || this.findings.unbounded !== null) return;
      const cut = unsolved
        ? this.reuse.cutAt(node, state) > 0
        : await refine(node, state).catch(unlessSolverFails);
      if (cut) this.findings.progressed = true;
      if (cut === null) this.findings.failed = node;
    }
  }

  /** What was found since the last call. */
  takeFindings(): Findings {
    const { findings } = this;
    this.findings = { ...NO_FINDINGS };
    return findings;
  }

  dispose(): void {
    for (const dual of this.duals.values()) dual.dispose();
  }

  /** Says whether the node gained a cut at its outgoing state. */
  private async refine(node: number, state: number[], depth = 0): Promise<boolean> {
    const { cutter } = this;
    const tangents: Tangents = new Map();
    for (const { to: child } of this.network.prepared.program.nodes[node].edges) {
      const found = await this.solveOutcomes(child, state, depth);
      if (!found) return false;
      if ("group" in found) {
        cutter.addFeasibilityCut(child, found);
        return true;
      }
      tangents.set(child, found);
    }
    if (cutter.breachesGivenBound(node, tangents)) this.findings.breach = node;
    return cutter.share(node, state, tangents) || this.refineIntegers(node, state, tangents);
  }

  /** A cost that is convex in the outcome is on average no less than at the mean outcome (Jensen). */
  private async refineAtMeans(node: number, state: number[], means: number[][]): Promise<boolean> {
    const { network } = this;
    const { program, orders } = network.prepared;
    const tangents: Tangents = new Map();
    for (const { to: child } of program.nodes[node].edges) {
      const stage = network.stage(child);
      const result = stage.solve(state, means[child]);
      if (result.status !== "optimal" || !result.proven) return this.refine(node, state);
      const tangent = { value: result.value, slopes: stage.slopes(), bends: stage.bends() };
      tangents.set(child, new Array(orders[child].length).fill(tangent));
    }
    return this.cutter.share(node, state, tangents);
  }

  /** A tangent for each outcome, or what `solve` gave at the first that has none. */
  private async solveOutcomes(
    node: number,
    state: number[],
    depth: number,
  ): Promise<Tangent[] | Cut | null> {
    const { reuse } = this;
    const known = reuse.known(node, state);
    const tangents: Tangent[] = [];
    for (const outcome of this.network.prepared.orders[node]) {
      await this.run.yieldToEvents();
      if (this.run.stopped) return null;
      let found = await this.solve(node, outcome, state, depth);
      if (found && "value" in found && reuse.cutLastSolve(node)) {
        found = await this.solve(node, outcome, state, depth);
      }
      if (!found || "group" in found) return found;
      reuse.keep(node, state, tangents.length, found, known?.[tangents.length]);
      tangents.push(found);
    }
    return tangents;
  }

  /** Tries ever stronger tangents from the children that have integers, until one cuts. */
  private async refineIntegers(
    node: number,
    state: number[],
    tangents: Tangents,
  ): Promise<boolean> {
    const { network } = this;
    const { program, orders } = network.prepared;
    const { edges } = program.nodes[node];
    const integral = edges.filter(({ to }) => network.hasIntegers(to));
    if (integral.length === 0 || this.integerCuts === "benders") return false;
    for (const method of ["strengthen", "maximise"] as const) {
      for (const { to: child } of integral) {
        const dual = this.duals.get(child) ?? new LagrangianDual(network, child);
        this.duals.set(child, dual);
        const stronger: Tangent[] = [];
        for (const [k, tangent] of (tangents.get(child) ?? []).entries()) {
          const { values } = program.nodes[child].outcomes[orders[child][k]];
          stronger.push(await dual[method](tangent, state, values, this.run));
        }
        tangents.set(child, stronger);
      }
      if (this.cutter.share(node, state, tangents)) return true;
      if (this.integerCuts === "strengthened") break;
    }
    return false;
  }

  /** A proven tangent, or a feasibility cut, or null if neither can be had yet. */
  private async solve(
    node: number,
    outcome: number,
    state: number[],
    depth: number,
  ): Promise<Tangent | Cut | null> {
    const { nodes } = this.network.prepared.program;
    const stage = this.network.stage(node);
    for (let tries = 0; tries < MOST_TRIES; tries++) {
      const result = stage.solve(state, nodes[node].outcomes[outcome].values);
      if (result.status === "unbounded") return this.unbounded(node);
      if (result.status === "infeasible") {
        return result.why ? blame(result.why, nodes[node].name, outcome) : null;
      }
      if (result.proven)
        return { value: result.value, slopes: stage.slopes(), bends: stage.bends() };
      if (depth > nodes.length) break;
      const cut = await this.refine(node, stage.outgoing(), depth + 1);
      if (this.run.stopped || this.findings.unbounded !== null) break;
      if (!cut && !stage.widen()) return this.unbounded(node);
    }
    return null;
  }

  private unbounded(node: number): null {
    this.findings.unbounded = node;
    return null;
  }
}
