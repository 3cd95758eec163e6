import type { Sense } from "@haulwise/core";
import type { LinearModel } from "@haulwise/lp";

/** A number that one node hands to the next. */
export interface StateVariable {
  name: string;
  initial: number;
}

/** One way in which a node's random parameters may turn out. */
export interface Outcome {
  probability: number;
  /** A value for each of the subproblem's parameters. */
  values: number[];
}

/** A node's edges may add up to less than 1: the rest is a discount, or the chance of ending. */
export interface Edge {
  /** An index into the nodes. */
  to: number;
  probability: number;
}

/** The number in a model that an effect changes. */
export type Target =
  | { target: "cost" | "columnLower" | "columnUpper"; column: number }
  | { target: "rowLower" | "rowUpper"; row: number }
  | { target: "coefficient"; row: number; column: number }
  | { target: "offset" };

/** Adds `weight` times a parameter's value to one number of the model. */
export type Effect = Target & { parameter: number; weight: number };

/** The decision at a node. Nodes may share one subproblem. */
export interface Subproblem {
  /** The model when every parameter is 0. Its sense is the program's. */
  model: LinearModel;
  /**
   * For each state, the column that is fixed to its value on arrival, or null if it is not read.
   * Such a column's own bounds and integrality are ignored; its cost counts.
   */
  incoming: (number | null)[];
  /** For each state, the column that holds its next value, or null if it passes on unchanged. */
  outgoing: (number | null)[];
  parameters: string[];
  effects: Effect[];
}

/** A point in time and what may be seen there, before deciding. */
export interface GraphNode {
  name: string;
  /** At least one. A node with nothing random has `[{ probability: 1, values: [] }]`. */
  outcomes: Outcome[];
  edges: Edge[];
}

/** How uncertainty unfolds: a chain of stages, a Markov lattice, a tree or a cycle. */
export interface Graph<Node extends GraphNode = GraphNode> {
  roots: Edge[];
  nodes: Node[];
}

/** A node with the decision that is made there. */
export interface ProgramNode extends GraphNode {
  subproblem: Subproblem;
}

/** A multistage stochastic program, as plain data that every method takes. */
export interface Program extends Graph<ProgramNode> {
  sense: Sense;
  states: StateVariable[];
}
