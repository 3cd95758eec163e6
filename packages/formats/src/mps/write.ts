import { InputError } from "@haulwise/core";
import { findModelFaults, type Column, type LinearModel, type Row } from "@haulwise/lp";
import { freshName, type RowForm } from "./file.js";

/** How `writeMps` lays out its text. */
export interface MpsOptions {
  name?: string;
  /** `fixed` cuts numbers to 12 characters and replaces names longer than 8. Defaults to `free`. */
  layout?: "free" | "fixed";
}

const NAME_WIDTH = 8;
const NUMBER_WIDTH = 12;
const LONGEST_NAME = 255;

function fitted(value: number): string {
  let text = String(value);
  for (let digits = NUMBER_WIDTH; text.length > NUMBER_WIDTH; digits--) {
    const rounded = Number(value.toPrecision(digits));
    const spellings = [String(rounded).replace(/^(-?)0\./, "$1."), rounded.toExponential()];
    text = spellings.find(({ length }) => length <= NUMBER_WIDTH) ?? spellings[0];
  }
  return text;
}

/** Distinct names that any reader takes as one field: an item's own, wherever that will do. */
function namesFor(items: readonly { name?: string }[], prefix: string, width: number): string[] {
  const taken = new Set<string>();
  const own = items.map(({ name = "" }) => {
    const plain = name.replace(/[\s\p{Cc}]/gu, "_");
    const usable = /^[^$*'"]/.test(plain) && plain.length <= width && !taken.has(plain);
    return usable ? freshName(plain, taken) : null;
  });
  let serial = 0;
  return own.map((name) => {
    while (name === null && taken.has(`${prefix}${++serial}`));
    return name ?? `${prefix}${serial}`;
  });
}

function formOf({ lower, upper }: Row): RowForm {
  if (lower === upper) return { type: "E", rightSide: lower, range: null };
  if (lower > -Infinity) {
    return { type: "G", rightSide: lower, range: upper < Infinity ? upper - lower : null };
  }
  return upper < Infinity
    ? { type: "L", rightSide: upper, range: null }
    : { type: "N", rightSide: 0, range: null };
}

function boundsOf({ lower, upper, integer }: Column): [string, number?][] {
  if (lower === upper) return [["FX", lower]];
  if (lower === -Infinity && upper === Infinity) return [["FR"]];
  const bounds: [string, number?][] = [];
  if (lower === -Infinity) bounds.push(["MI"]);
  else if (lower !== 0 || upper < 0) bounds.push(["LO", lower]);
  if (upper < Infinity) bounds.push(["UP", upper]);
  // Without it, many readers would take the column for a binary one.
  else if (integer) bounds.push(["PL"]);
  return bounds;
}

/** MPS cannot state a row whose bounds cross, so each side becomes a row. */
function uncrossed(row: Row): Row[] {
  if (row.lower <= row.upper) return [row];
  return [
    { ...row, upper: Infinity },
    { ...row, lower: -Infinity },
  ];
}

/** A model as MPS text. */
export function writeMps(model: LinearModel, options: MpsOptions = {}): string {
  const faults = findModelFaults(model);
  if (faults.length > 0) throw new InputError(faults);
  const fixed = options.layout === "fixed";
  const width = fixed ? NAME_WIDTH : LONGEST_NAME;
  const rows = model.rows.flatMap(uncrossed);
  const forms = rows.map(formOf);
  const rowNames = namesFor([...rows, { name: "COST" }], "R", width);
  const objective = rowNames.pop()!;
  const columnNames = namesFor(model.columns, "C", width);

  const lines = [`NAME          ${(options.name ?? "").replace(/\s+/g, "_")}`.trimEnd()];
  const add = (code: string, first: string, second = "", value?: number): void => {
    const number = value === undefined ? "" : fixed ? fitted(value) : String(value);
    const names = `${first.padEnd(NAME_WIDTH)}  ${second.padEnd(NAME_WIDTH)}`;
    lines.push(` ${code.padEnd(2)} ${names}  ${number}`.trimEnd());
  };
  const mark = (kind: string): number =>
    lines.push(`    MARKER    'MARKER'                 '${kind}'`);

  if (model.sense === "max") lines.push("OBJSENSE", "    MAX");
  lines.push("ROWS");
  add("N", objective);
  forms.forEach(({ type }, i) => add(type, rowNames[i]));

  lines.push("COLUMNS");
  const entries = model.columns.map((): [string, number][] => []);
  rows.forEach(({ columns, values }, i) =>
    columns.forEach((j, k) => entries[j].push([rowNames[i], values[k]])),
  );
  model.columns.forEach(({ cost, integer }, j) => {
    if (integer && !model.columns[j - 1]?.integer) mark("INTORG");
    if (cost !== 0 || entries[j].length === 0) add("", columnNames[j], objective, cost);
    for (const [row, value] of entries[j]) add("", columnNames[j], row, value);
    if (integer && !model.columns[j + 1]?.integer) mark("INTEND");
  });

  lines.push("RHS");
  if (model.offset !== 0) add("", "RHS", objective, -model.offset);
  forms.forEach(({ rightSide }, i) => rightSide !== 0 && add("", "RHS", rowNames[i], rightSide));
  if (forms.some(({ range }) => range !== null)) lines.push("RANGES");
  forms.forEach(({ range }, i) => range !== null && add("", "RANGE", rowNames[i], range));
  lines.push("BOUNDS");
  model.columns.forEach((column, j) => {
    for (const [type, value] of boundsOf(column)) add(type, "BOUND", columnNames[j], value);
  });
  return `${lines.join("\n")}\nENDATA\n`;
}
