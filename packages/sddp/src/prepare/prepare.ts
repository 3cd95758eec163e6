import { inUnits, minimizing, orderByLikeness, type Grid, type Units } from "@haulwise/cuts";
import type { Solver } from "@haulwise/lp";
import type { Edge, Program, ProgramNode } from "@haulwise/multistage";
import { digitsOf, inBinary, type Digits } from "./binary-states.js";
import { nodeFloors } from "./floors.js";
import { liftSimpleRecourse } from "./lifting.js";
import type { SimpleRow } from "./simple-recourse.js";
import { arrivalRanges, liveStates, type StateRange } from "./states.js";

/** What decides the meaning of a cut. A saved policy keeps it, so that its cuts can be read again. */
export interface Design {
  cuts: "single" | "multiple";
  /** Whether simple recourse is charged in the node before it. */
  lifted: boolean;
  /** The user's own bound on every cost to go, in the program's sense. */
  costToGoBound: number | null;
  /** The units that the cuts count in, where the program's own are too large or too small. */
  units?: Units;
  /** The whole-number states that the cuts see as binary digits. */
  digits?: Digits[];
  /** The stocks at which the cuts bend. */
  grids?: Grid[];
}

/** A program made ready for training. It is plain data, which goes to the workers as it is. */
export interface PreparedProgram {
  design: Design;
  /** All below is a minimisation. A cost of it times this, negative for a maximisation, is the user's. */
  costUnit: number;
  /** Likewise for each of the user's states, and for each of their columns by node. */
  stateUnits: number[];
  columnUnits: number[][];
  program: Program;
  /** The certain node that every path starts from: the user's first one, or an empty one after theirs. */
  root: number;
  rootIsOwn: boolean;
  /** For each node: how many columns the user gave it, and see `states.ts` and `floors.ts`. */
  widths: number[];
  live: number[][];
  ranges: StateRange[][];
  floors: number[];
  simpleRows: SimpleRow[][];
  /** Each node's possible outcomes, in the order in which to solve them. */
  orders: number[][];
}

/** Leaves out edges that cannot be taken, and joins those that lead to one node. */
function plainEdges(edges: Edge[]): Edge[] {
  const joined = new Map<number, number>();
  for (const { to, probability } of edges) joined.set(to, (joined.get(to) ?? 0) + probability);
  return [...joined].flatMap(([to, probability]) => (probability > 0 ? { to, probability } : []));
}

function withRoot(program: Program): Program {
  const nodes = program.nodes.map((node) => ({ ...node, edges: plainEdges(node.edges) }));
  const roots = plainEdges(program.roots);
  const [{ to: first, probability }] = roots;
  const revisited = nodes.some(({ edges }) => edges.some(({ to }) => to === first));
  if (probability === 1 && nodes[first].outcomes.length === 1 && !revisited)
    return { ...program, roots, nodes };
  const none = program.states.map(() => null);
  const model = { sense: program.sense, offset: 0, columns: [], rows: [] };
  const start: ProgramNode = {
    name: "the start",
    subproblem: { model, incoming: none, outgoing: none, parameters: [], effects: [] },
    outcomes: [{ probability: 1, values: [] }],
    edges: roots,
  };
  return { ...program, roots: [{ to: nodes.length, probability: 1 }], nodes: [...nodes, start] };
}

/** One of the user's states as the prepared program counts it. */
export function preparedState(
  { stateUnits, design }: PreparedProgram,
  state: readonly number[],
): number[] {
  const own = state.map((x, s) => x / stateUnits[s]);
  return design.digits
    ? own.concat(design.digits.flatMap((digits) => digitsOf(digits, own[digits.state])))
    : own;
}

/** The user's first decision as the prepared program counts it, with holes for the columns that a solve finds. */
export function preparedFirstStage(
  { program, root, columnUnits, stateUnits, design }: PreparedProgram,
  firstStage: readonly number[],
): number[] {
  const decision = firstStage.map((x, j) => x / columnUnits[root][j]);
  const { outgoing } = program.nodes[root].subproblem;
  const digits = design.digits?.flatMap((each) =>
    digitsOf(each, decision[outgoing[each.state] ?? 0]),
  );
  digits?.forEach((digit, k) => {
    const column = outgoing[stateUnits.length + k];
    if (column !== null) decision[column] = Math.round(digit);
  });
  return decision;
}

/** Brings a decision's first columns, in place, to the user's units. */
export function inUserUnits(
  { columnUnits }: PreparedProgram,
  node: number,
  decision: Float64Array,
): Float64Array {
  const units = columnUnits[node];
  for (let j = 0; j < units.length; j++) decision[j] *= units[j];
  return decision;
}

export function prepare(original: Program, design: Design, solver: Solver): PreparedProgram {
  const rescaled = inUnits(minimizing(original), design.units ?? { cost: 1, quantity: 1 });
  const costUnit = (original.sense === "min" ? 1 : -1) * rescaled.cost;
  const rooted = withRoot(rescaled.program);
  const { program: lifted, simpleRows } = design.lifted
    ? liftSimpleRecourse(rooted)
    : { program: rooted, simpleRows: rooted.nodes.map(() => []) };
  const program = inBinary(lifted, design.digits ?? []);
  const ranges = arrivalRanges(program);
  const given = design.costToGoBound;
  const root = program.roots[0].to;
  return {
    design,
    costUnit,
    stateUnits: rescaled.states,
    columnUnits: rescaled.columns,
    program,
    root,
    rootIsOwn: root < original.nodes.length,
    widths: rooted.nodes.map(({ subproblem }) => subproblem.model.columns.length),
    live: liveStates(program),
    ranges,
    floors:
      given === null ? nodeFloors(program, ranges, solver) : ranges.map(() => given / costUnit),
    simpleRows,
    orders: program.nodes.map(({ outcomes }) =>
      orderByLikeness(outcomes).filter((outcome) => outcomes[outcome].probability > 0),
    ),
  };
}
