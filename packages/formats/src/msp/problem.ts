import { quote } from "@haulwise/core";
import type { Column, Row } from "@haulwise/lp";
import type { Target } from "@haulwise/multistage";
import { parse, type Path } from "@haulwise/schema";
import * as z from "zod";
import { fail, find, refuse } from "../faults.js";
import { LIMITS } from "../limits.js";
import type { StagedModel } from "../stages.js";
import { evaluate, expressionSchema, formula, type Expression } from "./expression.js";

const stage = z.int().min(0).max(LIMITS.nodes);

const problemSchema = z.object({
  name: z.string().default(""),
  maximize: z.boolean(),
  variables: z
    .array(
      z.object({
        name: z.string(),
        stage,
        obj: expressionSchema,
        lb: expressionSchema,
        ub: expressionSchema,
        type: z.string(),
      }),
    )
    .min(1),
  constraints: z.array(
    z.object({
      name: z.string().optional(),
      type: z.enum(["EQ", "LEQ", "GEQ"]),
      lhs: z.array(z.object({ name: z.string(), stage, coefficient: expressionSchema })).min(1),
      rhs: expressionSchema,
    }),
  ),
});

type Source = z.output<typeof problemSchema>;

/** A problem file as one model, with the expression behind each stage's parameters. */
export interface MspProblem {
  name: string;
  staged: StagedModel;
  expressions: Expression[][];
}

class ProblemReader {
  private readonly columns: Column[] = [];
  private readonly rows: Row[] = [];
  private readonly rowStage: number[] = [];
  private readonly stages: (StagedModel["stages"][0] & {
    expressions: Expression[];
    parameterIndex: Map<string, number>;
    columnIndex: Map<string, number>;
  })[];

  constructor(
    private readonly source: Source,
    private readonly randomNames: ReadonlyMap<string, string>,
  ) {
    const last = source.variables.reduce((most, { stage }) => Math.max(most, stage), 0);
    this.stages = Array.from({ length: last + 1 }, () => ({
      parameters: [],
      effects: [],
      expressions: [],
      parameterIndex: new Map(),
      columnIndex: new Map(),
    }));
  }

  read(): MspProblem {
    const { source, columns, rows, rowStage, stages } = this;
    source.variables.forEach((variable, j) => this.addColumn(variable, ["variables", j]));
    // Published files repeat a constraint for each outcome of its stage.
    const seen = new Set<string>();
    source.constraints.forEach((constraint, i) => {
      const key = JSON.stringify([constraint.type, constraint.lhs, constraint.rhs]);
      if (!seen.has(key)) this.addRow(constraint, ["constraints", i]);
      seen.add(key);
    });
    const model = { sense: source.maximize ? "max" : "min", offset: 0, columns, rows } as const;
    const columnStage = source.variables.map(({ stage }) => stage);
    return {
      name: source.name,
      staged: { model, columnStage, rowStage, stages },
      expressions: stages.map(({ expressions }) => expressions),
    };
  }

  /** An expression's value, which may be `infinite`. A random one is 0, and effects add to it. */
  private value(
    expression: Expression,
    at: { stage: number; path: Path; targets: Target[]; infinite?: number },
  ): number {
    let isRandom = false;
    const value = evaluate(expression, (name) => {
      find(this.randomNames, name, "random variable of the lattice", at.path);
      isRandom = true;
      return 1;
    });
    if (!isRandom && value === at.infinite) return value;
    if (!Number.isFinite(value)) fail(at.path, `cannot be ${value}. Give a finite number.`);
    if (!isRandom) return value;
    const { parameters, parameterIndex, expressions, effects } = this.stages[at.stage];
    const key = JSON.stringify(expression);
    if (!parameterIndex.has(key)) {
      parameterIndex.set(key, parameters.push(formula(expression)) - 1);
      expressions.push(expression);
    }
    const parameter = parameterIndex.get(key)!;
    for (const target of at.targets) effects.push({ ...target, parameter, weight: 1 });
    return 0;
  }

  private addColumn(variable: Source["variables"][0], path: Path): void {
    const { name, stage, type } = variable;
    const { columnIndex, effects } = this.stages[stage];
    if (!["CONTINUOUS", "INTEGER", "BINARY"].includes(type)) {
      refuse([...path, "type"], `Variables of the type ${quote(type)}`);
    }
    if (columnIndex.has(name)) fail(path, `stage ${stage} already has ${quote(name)}. Rename one.`);
    const column = this.columns.length;
    columnIndex.set(name, column);
    const read = (
      field: "obj" | "lb" | "ub",
      target: "cost" | "columnLower" | "columnUpper",
      infinite?: number,
    ): number => {
      const targets = [{ target, column }];
      return this.value(variable[field], { stage, path: [...path, field], targets, infinite });
    };
    const cost = read("obj", "cost");
    const effectsBefore = effects.length;
    let lower = read("lb", "columnLower", -Infinity);
    let upper = read("ub", "columnUpper", Infinity);
    if (type === "BINARY") {
      if (effects.length > effectsBefore) refuse(path, "Binary variables with random bounds");
      [lower, upper] = [Math.max(lower, 0), Math.min(upper, 1)];
    }
    this.columns.push({ name, cost, lower, upper, integer: type !== "CONTINUOUS" });
  }

  private addRow({ name, type, lhs, rhs }: Source["constraints"][0], path: Path): void {
    const row = this.rows.length;
    const columns = lhs.map((term, k) => {
      const known = this.stages[term.stage]?.columnIndex ?? new Map<string, number>();
      return find(known, term.name, `variable of stage ${term.stage}`, [...path, "lhs", k]);
    });
    const stage = lhs.reduce((latest, term) => Math.max(latest, term.stage), 0);
    const coefficients = new Map<number, number>();
    columns.forEach((column, k) => {
      const targets: Target[] = [{ target: "coefficient", row, column }];
      const value = this.value(lhs[k].coefficient, { stage, path: [...path, "lhs", k], targets });
      coefficients.set(column, (coefficients.get(column) ?? 0) + value);
    });
    const targets: Target[] = [];
    if (type !== "LEQ") targets.push({ target: "rowLower", row });
    if (type !== "GEQ") targets.push({ target: "rowUpper", row });
    const infinite = type === "LEQ" ? Infinity : type === "GEQ" ? -Infinity : undefined;
    const side = this.value(rhs, { stage, path: [...path, "rhs"], targets, infinite });
    this.rowStage.push(stage);
    this.rows.push({
      name: name || `constraint ${path[1]}`,
      lower: type === "LEQ" ? -Infinity : side,
      upper: type === "GEQ" ? Infinity : side,
      columns: [...coefficients.keys()],
      values: [...coefficients.values()],
    });
  }
}

/** Reads a problem file whose lattice has these random variables. */
export function readProblem(data: unknown, randomNames: Iterable<string>): MspProblem {
  const names = new Map([...randomNames].map((name) => [name, name]));
  return new ProblemReader(parse(problemSchema, data), names).read();
}
