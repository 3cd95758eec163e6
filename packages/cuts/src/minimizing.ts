import type { Program, Subproblem } from "@haulwise/multistage";

/** The same program with each of its distinct subproblems changed. */
export function mapSubproblems(program: Program, change: (old: Subproblem) => Subproblem): Program {
  const changed = new Map<Subproblem, Subproblem>();
  const nodes = program.nodes.map((node) => {
    const subproblem = changed.get(node.subproblem) ?? change(node.subproblem);
    changed.set(node.subproblem, subproblem);
    return { ...node, subproblem };
  });
  return { ...program, nodes };
}

/** The program as a minimisation: a maximisation has its costs negated, and the same decisions. */
export function minimizing(program: Program): Program {
  if (program.sense === "min") return program;
  return mapSubproblems({ ...program, sense: "min" }, ({ model, effects, ...rest }) => ({
    ...rest,
    model: {
      sense: "min",
      offset: -model.offset,
      columns: model.columns.map((column) => ({ ...column, cost: -column.cost })),
      rows: model.rows,
    },
    effects: effects.map((effect) =>
      effect.target === "cost" || effect.target === "offset"
        ? { ...effect, weight: -effect.weight }
        : effect,
    ),
  }));
}
