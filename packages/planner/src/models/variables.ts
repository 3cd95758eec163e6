import type { Figure } from "@haulwise/figures";

/** A decision of a model that came from a file, by the file's own name. */
export interface NamedValue {
  name: string;
  value: number;
}

const NAMED_IN_WORDS = 4;
// Solvers leave dust of about this size on a value that is 0.
const DUST = 1e-9;

export function cleaned(value: number): number {
  return Math.abs(value) < DUST ? 0 : value;
}

/** `Set 2 of 5 variables away from 0: x = 3, y = 1.5.` */
export function valuesInWords(values: readonly NamedValue[], noun: string): string {
  const used = values.filter(({ value }) => value !== 0);
  if (used.length === 0) return `Leave all ${noun} at 0.`;
  const listed = used
    .slice(0, NAMED_IN_WORDS)
    .map(({ name, value }) => `${name} = ${Number(value.toPrecision(6))}`);
  const more = used.length > listed.length ? ` and ${used.length - listed.length} more` : "";
  const rest = used.length < values.length ? `; the other ${noun} are 0` : "";
  return `Set ${listed.join(", ")}${more}${rest}.`;
}

export function valuesFigure(values: readonly NamedValue[], title: string): Figure {
  const bars = values
    .filter(({ value }) => value !== 0)
    .map(({ name, value }) => ({ label: name, value }));
  return { kind: "bars", title, category: "Variable", value: { label: "Value" }, bars };
}
