import type { Column } from "@haulwise/lp";
import { validateProgram } from "@haulwise/multistage";
import type { Edge, Effect, Program, Subproblem } from "@haulwise/multistage";
import { group as groupBy } from "d3-array";
import { freshName } from "../mps/file.js";

type Json = Record<string, unknown>;
type Bounds = Pick<Column, "lower" | "upper">;
type Term = [variable: string, coefficient: number];

/** The names of a subproblem's columns and parameters, which share one list in the file. */
interface Names {
  columns: string[];
  parameters: string[];
  taken: Set<string>;
}

function distinctNames(wanted: readonly string[], taken = new Set<string>()): string[] {
  return wanted.map((name) => freshName(name, taken));
}

function setOf({ lower, upper }: Bounds): Json | null {
  if (lower === upper) return { type: "EqualTo", value: lower };
  if (lower > -Infinity && upper < Infinity) return { type: "Interval", lower, upper };
  if (lower > -Infinity) return { type: "GreaterThan", lower };
  return upper < Infinity ? { type: "LessThan", upper } : null;
}

/** The format has no random coefficient: it is a product of a random variable and a decision. */
function functionOf(linear: Term[], products: Effect[], names: Names, constant = 0): Json {
  const terms = linear.map(([variable, coefficient]) => ({ variable, coefficient }));
  if (products.length === 0) return { type: "ScalarAffineFunction", terms, constant };
  const quadratic = products.map((effect) => ({
    variable_1: names.parameters[effect.parameter],
    variable_2: "column" in effect && names.columns[effect.column],
    coefficient: effect.weight,
  }));
  const type = "ScalarQuadraticFunction";
  return { type, affine_terms: terms, quadratic_terms: quadratic, constant };
}

/** Effects by what they change: `rowLower 3`, `coefficient 3`, `columnUpper 0`, `cost`. */
function effectsBySite(effects: Effect[]): (target: Effect["target"], index?: number) => Effect[] {
  const groups = groupBy(effects, (effect) => {
    const ofObjective = effect.target === "cost" || effect.target === "offset";
    const index = ofObjective ? undefined : "row" in effect ? effect.row : effect.column;
    return `${effect.target} ${index}`;
  });
  return (target, index) => groups.get(`${target} ${index}`) ?? [];
}

/** Bounds with what moves them to the left side. Sides that move differently come apart. */
function sidesOf(bounds: Bounds, low: Effect[], high: Effect[], names: Names): [Bounds, Term[]][] {
  const [lowTerms, highTerms] = [low, high].map((effects) =>
    effects.map(({ parameter, weight }): Term => [names.parameters[parameter], -weight]),
  );
  if (JSON.stringify(lowTerms) === JSON.stringify(highTerms)) return [[bounds, lowTerms]];
  return [
    [{ lower: bounds.lower, upper: Infinity }, lowTerms],
    [{ lower: -Infinity, upper: bounds.upper }, highTerms],
  ];
}

function modelOf(
  { model, effects, incoming }: Subproblem,
  names: Names,
): Json & { constraints: Json[] } {
  const at = effectsBySite(effects);
  const constraints: Json[] = [];
  const rowNames = new Set<string>();
  const add = (source: Json, set: Json | null, name?: string): void => {
    if (set) constraints.push({ name: name && freshName(name, rowNames), function: source, set });
  };
  model.rows.forEach((row, i) => {
    const terms = row.columns.map((j, k): Term => [names.columns[j], row.values[k]]);
    for (const [bounds, moved] of sidesOf(row, at("rowLower", i), at("rowUpper", i), names)) {
      add(functionOf([...terms, ...moved], at("coefficient", i), names), setOf(bounds), row.name);
    }
  });
  const arriving = new Set(incoming);
  model.columns.forEach((column, j) => {
    if (arriving.has(j)) return;
    const variable = { type: "Variable", name: names.columns[j] };
    const sides = sidesOf(column, at("columnLower", j), at("columnUpper", j), names);
    for (const [bounds, moved] of sides) {
      const shifted = moved.length > 0 && functionOf([[variable.name, 1], ...moved], [], names);
      add(shifted || variable, setOf(bounds));
    }
    if (column.integer) add(variable, { type: "Integer" });
  });
  const costs = [
    ...model.columns.map(({ cost }, j): Term => [names.columns[j], cost]),
    ...at("offset").map(({ parameter, weight }): Term => [names.parameters[parameter], weight]),
  ].filter(([, cost]) => cost !== 0);
  const objective = {
    sense: model.sense,
    function: functionOf(costs, at("cost"), names, model.offset),
  };
  return { objective, constraints };
}

function subproblemOf(subproblem: Subproblem, states: string[]): { json: Json; names: Names } {
  const taken = new Set<string>();
  const parameters = distinctNames(subproblem.parameters, taken);
  const wanted = subproblem.model.columns.map(({ name }, j) => name || `x${j + 1}`);
  const names = { parameters, columns: distinctNames(wanted, taken), taken };
  const model = modelOf(subproblem, names);
  // In the file, every state has two variables of its own in every subproblem.
  const spokenFor = new Set(subproblem.incoming);
  const links = states.map((state, index) => {
    const [from, to] = [subproblem.incoming[index], subproblem.outgoing[index]];
    const arrival = from === null ? freshName(`${state}_in`, taken) : names.columns[from];
    if (to !== null && !spokenFor.has(to)) {
      spokenFor.add(to);
      return [state, { in: arrival, out: names.columns[to] }];
    }
    const out = freshName(`${state}_out`, taken);
    const copy: Term[] = [
      [out, 1],
      [to === null ? arrival : names.columns[to], -1],
    ];
    model.constraints.push({
      function: functionOf(copy, [], names),
      set: { type: "EqualTo", value: 0 },
    });
    return [state, { in: arrival, out }];
  });
  const variables = [...taken].map((name) => ({ name }));
  const json = {
    state_variables: Object.fromEntries(links),
    random_variables: parameters,
    subproblem: { version: { major: 1, minor: 2 }, variables, ...model },
  };
  return { json, names };
}

/** A program as the text of a StochOptFormat 1.0 file. */
export function writeStochOptFormat(program: Program, { name }: { name?: string } = {}): string {
  validateProgram(program);
  const states = distinctNames(program.states.map((state) => state.name));
  const nodeNames = distinctNames(program.nodes.map((node) => node.name));
  const successorsOf = (edges: Edge[]): Json => {
    const shares = new Map<string, number>();
    for (const { to, probability } of edges) {
      shares.set(nodeNames[to], Math.min(1, (shares.get(nodeNames[to]) ?? 0) + probability));
    }
    return Object.fromEntries(shares);
  };
  const written = new Map<Subproblem, { key: string; json: Json; names: Names }>();
  const nodes = program.nodes.map(({ subproblem, outcomes, edges }, node) => {
    if (!written.has(subproblem)) {
      written.set(subproblem, { key: nodeNames[node], ...subproblemOf(subproblem, states) });
    }
    const { key, names } = written.get(subproblem)!;
    const realizations = outcomes.map(({ probability, values }) => ({
      probability: Math.min(1, probability),
      support: Object.fromEntries(values.map((value, k) => [names.parameters[k], value])),
    }));
    return [nodeNames[node], { subproblem: key, realizations, successors: successorsOf(edges) }];
  });
  const initial = program.states.map((state, index) => [states[index], state.initial]);
  const document = {
    version: { major: 1, minor: 0 },
    name,
    root: { state_variables: Object.fromEntries(initial), successors: successorsOf(program.roots) },
    nodes: Object.fromEntries(nodes),
    subproblems: Object.fromEntries([...written.values()].map(({ key, json }) => [key, json])),
  };
  return `${JSON.stringify(document, null, 1)}\n`;
}
