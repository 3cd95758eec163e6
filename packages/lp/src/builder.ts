import type { Sense } from "@haulwise/core";
import type { Column, LinearModel } from "./model.js";

/** How a constraint's terms compare with its limit. */
export type Relation = "<=" | ">=" | "=";

/** Builds a `LinearModel` one variable and one constraint at a time. */
export class ModelBuilder {
  readonly model: LinearModel;

  constructor(sense: Sense = "min") {
    this.model = { sense, offset: 0, columns: [], rows: [] };
  }

  /** Adds a variable, by default free of cost and at least 0, and gives its column's index. */
  variable(name: string, options: Partial<Omit<Column, "name">> = {}): number {
    const { cost = 0, lower = 0, upper = Infinity, integer = false } = options;
    return this.model.columns.push({ name, cost, lower, upper, integer }) - 1;
  }

  /** Adds a constraint on `[coefficient, variable]` terms, and gives its row's index. */
  constraint(
    name: string,
    terms: readonly (readonly [coefficient: number, variable: number])[],
    relation: Relation,
    limit: number,
  ): number {
    const sums = new Map<number, number>();
    for (const [value, column] of terms) sums.set(column, (sums.get(column) ?? 0) + value);
    const lower = relation === "<=" ? -Infinity : limit;
    const upper = relation === ">=" ? Infinity : limit;
    const [columns, values] = [[...sums.keys()], [...sums.values()]];
    return this.model.rows.push({ name, lower, upper, columns, values }) - 1;
  }
}
