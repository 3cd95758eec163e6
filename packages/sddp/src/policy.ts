import { InputError } from "@haulwise/core";
import { cutValue, FEASIBILITY } from "@haulwise/cuts";
import { createSolver, type Solver, type SolverName } from "@haulwise/lp";
import { validateProgram, type Program } from "@haulwise/multistage";
import type { Observation, Policy } from "@haulwise/policies";
import { Network } from "./network.js";
import { prepare } from "./prepare/blueprint.js";
import { settleSimpleRows } from "./prepare/simple-recourse.js";
import { checkSavedPolicy, type SavedPolicy } from "./saved-policy.js";

/** What the cuts know of all that follows a node, from one outgoing state. */
export interface CostToGo {
  value: number;
  /** The change in `value` for each unit of each state. */
  slopes: number[];
}

/** Decides by solving the node with its cuts. */
export class SddpPolicy implements Policy {
  readonly memoryless = true;

  /** @internal */
  constructor(
    private readonly program: Program,
    private readonly network: Network,
    private readonly rootDecision: number[] | null,
  ) {}

  decide({ node, state, values }: Observation): Float64Array | null {
    const { root, widths, simpleRows } = this.network.blueprint;
    if (node === root && this.rootDecision) return Float64Array.from(this.rootDecision);
    const decision = this.network.choose(node, state, values)?.decision().slice(0, widths[node]);
    if (!decision || settleSimpleRows(simpleRows[node], state, values, decision) === Infinity)
      return null;
    this.program.nodes[node].subproblem.incoming.forEach((column, s) => {
      if (column !== null) decision[column] = state[s];
    });
    return decision;
  }

  outlook({ node, state, values }: Observation): number {
    const { sign, simpleRows } = this.network.blueprint;
    const value = this.network.choose(node, state, values)?.value ?? Infinity;
    return sign * (value + settleSimpleRows(simpleRows[node], state, values));
  }

  /** A bound on the value function, exact where training has converged. Infinite at a state that is cut off. */
  costToGo(node: number, state: readonly number[]): CostToGo {
    const { program, sign } = this.network.blueprint;
    if (!this.program.nodes[node] || state.length !== program.states.length) {
      throw new InputError(
        `Give a node from 0 to ${this.program.nodes.length - 1}, and ${program.states.length} states.`,
      );
    }
    const stage = this.network.stage(node);
    const { weights } = stage.future;
    const heights = stage.futureAt(state);
    const slopes = state.map(() => 0);
    const counted = new Set([FEASIBILITY]);
    for (const cut of stage.cuts()) {
      const height = heights[cut.group];
      if (counted.has(cut.group) || cutValue(cut, state) < height - 1e-10 * Math.abs(height))
        continue;
      counted.add(cut.group);
      state.forEach((_, s) => (slopes[s] += weights[cut.group] * cut.slopes[s]));
    }
    const value = heights.reduce((sum, height, group) => sum + weights[group] * height, 0);
    const lifted = this.liftedCost(node, state);
    state.forEach((x, s) => {
      const step = 1e-6 * (1 + Math.abs(x));
      const rise = this.liftedCost(node, state.with(s, x + step)) - lifted;
      slopes[s] +=
        (Number.isFinite(rise) ? rise : lifted - this.liftedCost(node, state.with(s, x - step))) /
        step;
    });
    return { value: sign * (value + lifted), slopes: slopes.map((slope) => sign * slope + 0) };
  }

  /** Frees the solver's memory. */
  dispose(): void {
    this.network.dispose();
  }

  /** The part of the cost to go that the node's own model holds, in place of cuts. */
  private liftedCost(node: number, state: readonly number[]): number {
    const { program, simpleRows, orders } = this.network.blueprint;
    let cost = 0;
    for (const { to, probability: reach } of program.nodes[node].edges) {
      for (const outcome of orders[to]) {
        const { probability, values } = program.nodes[to].outcomes[outcome];
        cost += reach * probability * settleSimpleRows(simpleRows[to], state, values);
      }
    }
    return cost;
  }
}

/** Revives a saved policy. One of another program, or of a newer version, is refused. */
export async function loadPolicy(
  program: Program,
  saved: SavedPolicy,
  options: { solver?: SolverName | Solver } = {},
): Promise<SddpPolicy> {
  validateProgram(program);
  checkSavedPolicy(program, saved);
  const solver = await createSolver(options.solver);
  const network = new Network(prepare(program, saved.design, solver), solver);
  network.adopt(saved.cuts);
  return new SddpPolicy(program, network, saved.firstStage);
}
