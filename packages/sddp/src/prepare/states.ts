import type { Program, ProgramNode } from "@haulwise/multistage";

/** What a state can be on arrival at a node. */
export interface StateRange {
  lower: number;
  upper: number;
  integer: boolean;
}

export function parentsOf({ nodes }: Program): number[][] {
  const parents = nodes.map(() => new Set<number>());
  nodes.forEach(({ edges }, node) => edges.forEach(({ to }) => parents[to].add(node)));
  return parents.map((set) => [...set]);
}

/** For each node, the states whose outgoing value some later node reads. Cuts need no others. */
export function liveStates(program: Program): number[][] {
  const { nodes, states } = program;
  const parents = parentsOf(program);
  const live = nodes.map((): number[] => []);
  states.forEach((_, s) => {
    const needing = new Set(
      [...nodes.keys()].filter((n) => nodes[n].subproblem.incoming[s] !== null),
    );
    const marked = new Set<number>();
    for (const node of needing) {
      for (const parent of parents[node]) {
        marked.add(parent);
        if (nodes[parent].subproblem.outgoing[s] === null) needing.add(parent);
      }
    }
    for (const node of marked) live[node].push(s);
  });
  return live;
}

/** A column's widest bounds over a node's outcomes. */
function columnRange({ subproblem, outcomes }: ProgramNode, column: number): StateRange {
  if (subproblem.incoming.includes(column))
    return { lower: -Infinity, upper: Infinity, integer: false };
  const { lower, upper, integer = false } = subproblem.model.columns[column];
  const extreme = (target: string, base: number, pick: typeof Math.min): number => {
    const effects = subproblem.effects.filter(
      (e) => e.target === target && "column" in e && e.column === column,
    );
    const at = (values: number[]): number =>
      effects.reduce((sum, { weight, parameter }) => sum + weight * values[parameter], base);
    return effects.length === 0
      ? base
      : outcomes.map(({ values }) => at(values)).reduce((a, b) => pick(a, b));
  };
  return {
    lower: extreme("columnLower", lower, Math.min),
    upper: extreme("columnUpper", upper, Math.max),
    integer,
  };
}

/** For each node and state, a range that holds every value with which the state can arrive. */
export function arrivalRanges(program: Program): StateRange[][] {
  const { nodes, roots, states } = program;
  const ranges = nodes.map(() =>
    states.map(() => ({ lower: Infinity, upper: -Infinity, integer: true })),
  );
  states.forEach(({ initial }, s) => {
    const pending = new Set<number>();
    const widen = (node: number, { lower, upper, integer }: StateRange): void => {
      const known = ranges[node][s];
      if (lower >= known.lower && upper <= known.upper && (integer || !known.integer)) return;
      known.lower = Math.min(known.lower, lower);
      known.upper = Math.max(known.upper, upper);
      known.integer &&= integer;
      pending.add(node);
    };
    for (const { to } of roots)
      widen(to, { lower: initial, upper: initial, integer: Number.isInteger(initial) });
    for (const node of pending) {
      pending.delete(node);
      const { incoming, outgoing } = nodes[node].subproblem;
      const column = outgoing[s];
      const carried = column === null || column === incoming[s];
      const leaving = carried ? ranges[node][s] : columnRange(nodes[node], column);
      for (const { to } of nodes[node].edges) widen(to, leaving);
    }
  });
  return ranges;
}
