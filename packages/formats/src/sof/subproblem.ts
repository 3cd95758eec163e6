import { quote, type Sense } from "@haulwise/core";
import type { Column, Row } from "@haulwise/lp";
import type { Effect, Subproblem } from "@haulwise/multistage";
import { parse, type Path } from "@haulwise/schema";
import { fail, find, refuse } from "../faults.js";
import { FUNCTIONS, SETS, type Kinded, type SofSubproblem } from "./schema.js";

/** A variable of the file is a decision, or else one of the random parameters. */
type Variable = { column: number; parameter?: never } | { parameter: number; column?: never };

/** A function that is linear in the decisions once the parameters are known. */
interface Expression {
  constant: number;
  coefficients: Map<number, number>;
  /** Terms of one parameter, alone or times a decision. */
  random: { parameter: number; column?: number; weight: number }[];
}

function kindOf(item: Kinded, path: Path): string {
  return item.type ?? item.head ?? fail([...path, "type"], "is missing. Add it, as text.");
}

function intervalOf(set: Kinded, path: Path): Pick<Row, "lower" | "upper"> {
  const kind = kindOf(set, path);
  if (!Object.hasOwn(SETS, kind)) refuse(path, `Sets of the type ${quote(kind)}`);
  const limits = parse(SETS[kind as keyof typeof SETS], set, path);
  if ("value" in limits) return { lower: limits.value, upper: limits.value };
  return { lower: -Infinity, upper: Infinity, ...limits };
}

class SubproblemReader {
  private readonly variables = new Map<string, Variable>();
  private readonly columns: Column[] = [];
  private readonly rows: Row[] = [];
  private readonly effects: Effect[] = [];
  private readonly arriving = new Set<number>();

  constructor(
    private readonly source: SofSubproblem,
    private readonly at: Path,
  ) {}

  read(states: ReadonlyMap<string, number>, sense: Sense): Subproblem {
    const { source, at, columns, rows, effects } = this;
    this.declare();
    const { incoming, outgoing } = this.linkStates(states);
    source.subproblem.constraints.forEach((constraint, index) =>
      this.constrain(constraint, [...at, "subproblem", "constraints", index]),
    );
    const model = { sense, offset: this.readObjective(), columns, rows };
    return { model, incoming, outgoing, parameters: source.random_variables, effects };
  }

  private declare(): void {
    const { source, at, variables } = this;
    const random = new Map(source.random_variables.map((name, index) => [name, index]));
    source.subproblem.variables.forEach(({ name }, index) => {
      if (variables.has(name)) {
        fail([...at, "subproblem", "variables", index], `${quote(name)} is taken. Rename one.`);
      }
      const parameter = random.get(name);
      variables.set(
        name,
        parameter === undefined ? { column: this.columns.length } : { parameter },
      );
      if (parameter === undefined) {
        this.columns.push({ name, cost: 0, lower: -Infinity, upper: Infinity });
      }
    });
    source.random_variables.forEach((name, index) =>
      find(variables, name, "variable", [...at, "random_variables", index]),
    );
  }

  private linkStates(
    states: ReadonlyMap<string, number>,
  ): Pick<Subproblem, "incoming" | "outgoing"> {
    const incoming = new Array<number | null>(states.size).fill(null);
    const outgoing = [...incoming];
    for (const [name, link] of Object.entries(this.source.state_variables)) {
      const path = [...this.at, "state_variables", name];
      const state = find(states, name, "state of the root", path);
      const column = (end: "in" | "out"): number =>
        find(this.variables, link[end], "variable", [...path, end]).column ??
        refuse([...path, end], "Random variables that are also states");
      if (this.arriving.has(column("in"))) {
        fail([...path, "in"], "another state arrives in this variable. Give each its own.");
      }
      this.arriving.add((incoming[state] = column("in")));
      outgoing[state] = column("out");
    }
    return { incoming, outgoing };
  }

  private expression(source: Kinded, path: Path): Expression {
    const kind = kindOf(source, path);
    if (!Object.hasOwn(FUNCTIONS, kind)) refuse(path, `Functions of the type ${quote(kind)}`);
    const fields = parse(FUNCTIONS[kind as keyof typeof FUNCTIONS], source, path);
    const constant = "constant" in fields ? fields.constant : 0;
    const { coefficients, random }: Expression = { constant, coefficients: new Map(), random: [] };
    const variable = (name: string, ...steps: Path): Variable =>
      this.variables.get(name) ?? find(this.variables, name, "variable", [...path, ...steps]);
    const add = ({ column, parameter }: Variable, weight: number): void => {
      if (column === undefined) random.push({ parameter, weight });
      else coefficients.set(column, (coefficients.get(column) ?? 0) + weight);
    };
    if ("name" in fields) add(variable(fields.name), 1);
    else if ("variable" in fields) add(variable(fields.variable), 1);
    else if ("terms" in fields) {
      fields.terms.forEach((term, k) => add(variable(term.variable, "terms", k), term.coefficient));
    } else {
      fields.affine_terms.forEach((term, k) =>
        add(variable(term.variable, "affine_terms", k), term.coefficient),
      );
      fields.quadratic_terms.forEach(({ variable_1, variable_2, coefficient: weight }, k) => {
        const [one, other] = [variable_1, variable_2].map((n) => variable(n, "quadratic_terms", k));
        const [parameter, column] = [one.parameter ?? other.parameter, one.column ?? other.column];
        if (parameter === undefined || column === undefined) {
          const product = `${quote(variable_1)} × ${quote(variable_2)}`;
          const feature = `Quadratic terms (${product}), other than a random variable times a decision,`;
          refuse([...path, "quadratic_terms", k], feature);
        }
        random.push({ parameter, column, weight });
      });
    }
    return { constant, coefficients, random };
  }

  private constrain(constraint: SofSubproblem["subproblem"]["constraints"][0], path: Path): void {
    const { constant, coefficients, random } = this.expression(constraint.function, [
      ...path,
      "function",
    ]);
    const [index] = coefficients.keys();
    const isPlain = kindOf(constraint.function, path).endsWith("Variable") && random.length === 0;
    // An incoming column's own bounds are not read, so a limit on it must be a row.
    const column = isPlain && !this.arriving.has(index) ? this.columns[index] : null;
    const kind = kindOf(constraint.set, [...path, "set"]);
    const integral = kind === "Integer" || kind === "ZeroOne";
    if (integral && !column) refuse(path, "Integrality constraints on anything but a decision");
    if (integral) column!.integer = true;
    if (kind === "Integer") return;
    const { lower, upper } = integral
      ? { lower: 0, upper: 1 }
      : intervalOf(constraint.set, [...path, "set"]);
    if (column) {
      column.lower = Math.max(column.lower, lower);
      column.upper = Math.min(column.upper, upper);
      return;
    }
    const row = this.rows.length;
    this.rows.push({
      name: constraint.name || `constraint ${path.at(-1)}`,
      lower: lower - constant,
      upper: upper - constant,
      columns: [...coefficients.keys()],
      values: [...coefficients.values()],
    });
    for (const { parameter, column, weight } of random) {
      if (column !== undefined) {
        this.effects.push({ target: "coefficient", row, column, parameter, weight });
        continue;
      }
      const moved = { row, parameter, weight: -weight };
      if (lower > -Infinity) this.effects.push({ target: "rowLower", ...moved });
      if (upper < Infinity) this.effects.push({ target: "rowUpper", ...moved });
    }
  }

  /** Sets the costs, and gives the constant. */
  private readObjective(): number {
    const { sense, function: source } = this.source.subproblem.objective;
    const path = [...this.at, "subproblem", "objective", "function"];
    if (sense === "feasibility") return 0;
    if (!source) fail(path, 'is missing. Add it, or set the sense to "feasibility".');
    const { constant, coefficients, random } = this.expression(source, path);
    for (const [column, cost] of coefficients) this.columns[column].cost = cost;
    for (const { parameter, column, weight } of random) {
      if (column === undefined) this.effects.push({ target: "offset", parameter, weight });
      else this.effects.push({ target: "cost", column, parameter, weight });
    }
    return constant;
  }
}

/** A MathOptFormat model with its states and random variables, which lies at `path` in its file. */
export function readSubproblem(
  source: SofSubproblem,
  path: Path,
  states: ReadonlyMap<string, number>,
  sense: Sense,
): Subproblem {
  return new SubproblemReader(source, path).read(states, sense);
}
