import { InputError, type Sense } from "@haulwise/core";
import { Draft, NodeBuilder } from "./node-builder.js";
import type { Edge, Program, StateVariable, Subproblem } from "./program.js";
import { validateProgram } from "./validate.js";

/** The options of a builder's `stage` and `node`. */
export interface NodeOptions {
  /** Shares that node's variables and constraints. Only the outcomes and edges are its own. */
  like?: NodeBuilder;
}

/** Builds a `Program` from named states, variables and parameters. */
export class ProgramBuilder {
  private readonly states = new Map<string, StateVariable>();
  private readonly nodes: NodeBuilder[] = [];
  private readonly edges: Edge[][] = [];
  private readonly roots: Edge[] = [];

  constructor(private readonly sense: Sense = "min") {}

  /** A number that each node hands to the next, such as a stock. It starts at 0 by default. */
  state(name: string, { initial = 0 }: { initial?: number } = {}): StateVariable {
    if (this.states.has(name)) throw new InputError(`Two states are called "${name}".`);
    const state = { name, initial };
    this.states.set(name, state);
    return state;
  }

  /** A node that surely follows the one added last, or starts the program. */
  stage(name = `stage ${this.nodes.length + 1}`, options?: NodeOptions): NodeBuilder {
    const previous = this.nodes.at(-1) ?? null;
    const node = this.node(name, options);
    this.edge(previous, node);
    return node;
  }

  /** A node that nothing leads to yet. */
  node(name: string, { like }: NodeOptions = {}): NodeBuilder {
    const node = new NodeBuilder(name, this.nodes.length, like?.draft ?? new Draft());
    node.draft.linear.model.sense = this.sense;
    this.nodes.push(node);
    this.edges.push([]);
    return node;
  }

  /** An edge from a node, or from the start if that is null. */
  edge(from: NodeBuilder | null, to: NodeBuilder, probability = 1): void {
    (from ? this.edges[from.index] : this.roots).push({ to: to.index, probability });
  }

  /** The validated program. */
  build(): Program {
    const states = [...this.states.values()];
    const subproblems = new Map<Draft, Subproblem>();
    const nodes = this.nodes.map((node) => {
      const subproblem = subproblems.get(node.draft) ?? node.draft.finish(states);
      subproblems.set(node.draft, subproblem);
      return { ...node.finish(subproblem), edges: this.edges[node.index] };
    });
    const program = { sense: this.sense, states, roots: this.roots, nodes };
    validateProgram(program);
    return program;
  }
}
