import { InputError } from "@haulwise/core";
import type { LinearModel } from "@haulwise/lp";
import { topologicalOrder } from "./graph.js";
import type { Edge, Program } from "./program.js";
import { realize } from "./realize.js";

/** One node and outcome, after one history. */
export interface TreeNode {
  node: number;
  outcome: number;
  /** An index into the tree, or null at the start. */
  parent: number | null;
  /** The chance of this whole history. */
  probability: number;
  /** Where this copy of the subproblem's columns and rows begins. */
  firstColumn: number;
  firstRow: number;
}

/** A whole scenario tree as one model, and where each history lies in it. */
export interface ExtensiveForm {
  model: LinearModel;
  /** Stage by stage, so that each parent stands before its children. */
  tree: TreeNode[];
}

// HiGHS has 2 GiB of memory, and takes some hundred bytes for each column or coefficient.
const LARGEST_SIZE = 6e6;

function checkSize(program: Program): void {
  const order = topologicalOrder(program);
  const mend = "Use the sddp method.";
  if (!order) {
    throw new InputError(`A cycle has no extensive form. ${mend}`, { code: "unsupported" });
  }
  const sizes = new Float64Array(program.nodes.length);
  const below = (edges: Edge[]): number => edges.reduce((sum, { to }) => sum + sizes[to], 0);
  for (const node of order.reverse()) {
    const { subproblem, outcomes, edges } = program.nodes[node];
    const { columns, rows } = subproblem.model;
    const own = rows.reduce((sum, row) => sum + row.columns.length, 1 + columns.length);
    sizes[node] = outcomes.length * (own + below(edges));
  }
  const size = below(program.roots);
  if (size > LARGEST_SIZE) {
    throw new InputError(
      `The extensive form would have ${size.toPrecision(2)} columns and coefficients, ` +
        `and the limit is ${LARGEST_SIZE.toPrecision(1)}. ${mend}`,
      { code: "limit-exceeded" },
    );
  }
}

/** The whole scenario tree as one model. It refuses at once a tree that would not fit. */
export function extensiveForm(program: Program): ExtensiveForm {
  checkSize(program);
  const model: LinearModel = { sense: program.sense, offset: 0, columns: [], rows: [] };
  const tree: TreeNode[] = [];
  // For each tree node, the column that holds each state, or null while it has its initial value.
  const holders: (number | null)[][] = [];

  function append(place: Omit<TreeNode, "firstColumn" | "firstRow">): void {
    const { subproblem, outcomes } = program.nodes[place.node];
    const part = realize(subproblem, outcomes[place.outcome].values);
    const firstColumn = model.columns.length;
    const arriving = place.parent === null ? [] : holders[place.parent];
    tree.push({ ...place, firstColumn, firstRow: model.rows.length });
    model.offset += place.probability * part.offset;
    for (const column of part.columns) {
      column.cost *= place.probability;
      model.columns.push(column);
    }
    for (const row of part.rows) {
      row.columns = row.columns.map((column) => firstColumn + column);
      model.rows.push(row);
    }
    subproblem.incoming.forEach((column, state) => {
      if (column === null) return;
      const holder = arriving[state] ?? null;
      const { name, initial } = program.states[state];
      if (holder === null) Object.assign(part.columns[column], { lower: initial, upper: initial });
      else {
        const columns = [firstColumn + column, holder];
        model.rows.push({ name, lower: 0, upper: 0, columns, values: [1, -1] });
      }
    });
    holders.push(
      subproblem.outgoing.map((column, state) =>
        column === null ? (arriving[state] ?? null) : firstColumn + column,
      ),
    );
  }

  function branch(edges: Edge[], parent: number | null, reach: number): void {
    for (const edge of edges) {
      program.nodes[edge.to].outcomes.forEach(({ probability }, outcome) => {
        const chance = edge.probability * probability;
        if (chance > 0) append({ node: edge.to, outcome, parent, probability: reach * chance });
      });
    }
  }

  branch(program.roots, null, 1);
  for (let index = 0; index < tree.length; index++) {
    branch(program.nodes[tree[index].node].edges, index, tree[index].probability);
  }
  return { model, tree };
}
