import { InputError, type Fault, type Sense } from "@haulwise/core";

/** A variable. A missing limit is `Infinity` or `-Infinity`. */
export interface Column {
  name?: string;
  cost: number;
  lower: number;
  upper: number;
  integer?: boolean;
}

/** The constraint `lower ≤ Σ values[k] × x[columns[k]] ≤ upper`. No column appears twice. */
export interface Row {
  name?: string;
  lower: number;
  upper: number;
  columns: number[];
  values: number[];
}

/** A linear or mixed-integer program, as plain data. */
export interface LinearModel {
  sense: Sense;
  /** The objective's constant. */
  offset: number;
  columns: Column[];
  rows: Row[];
}

function hasUsableBounds({ lower, upper }: Column | Row): boolean {
  return lower < Infinity && upper > -Infinity;
}

/** Everything that makes a model meaningless. Crossed bounds are not: they are infeasible. */
export function findModelFaults({ offset, columns, rows }: LinearModel): Fault[] {
  const faults: Fault[] = [];
  const badBounds = "needs a lower bound below Infinity and an upper bound above -Infinity.";
  if (!Number.isFinite(offset)) faults.push({ place: "offset", message: "must be finite." });
  columns.forEach((column, j) => {
    const blame = (message: string): number =>
      faults.push({ place: `column ${column.name ?? j}`, message });
    if (!Number.isFinite(column.cost)) blame("needs a finite cost.");
    if (!hasUsableBounds(column)) blame(badBounds);
  });
  const lastRowOf = new Int32Array(columns.length).fill(-1);
  rows.forEach((row, i) => {
    const blame = (message: string): number =>
      faults.push({ place: `row ${row.name ?? i}`, message });
    if (!hasUsableBounds(row)) blame(badBounds);
    if (row.columns.length !== row.values.length) blame("needs one value for each column.");
    if (!row.values.every(Number.isFinite)) blame("needs finite coefficients.");
    for (const j of row.columns) {
      if (lastRowOf[j] === undefined) blame(`uses column ${j}, which does not exist.`);
      else if (lastRowOf[j] === i) blame(`uses column ${columns[j].name ?? j} twice.`);
      else lastRowOf[j] = i;
    }
  });
  return faults;
}

export function checkModel(model: LinearModel): void {
  const faults = findModelFaults(model);
  if (faults.length > 0) throw new InputError(faults);
}

/** A copy that shares nothing with the original. */
export function copyModel(model: LinearModel): LinearModel {
  return {
    sense: model.sense,
    offset: model.offset,
    columns: model.columns.map((column) => ({ ...column })),
    rows: model.rows.map(copyRow),
  };
}

export function copyRow(row: Row): Row {
  return { ...row, columns: row.columns.slice(), values: row.values.slice() };
}
