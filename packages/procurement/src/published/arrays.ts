import { InputError } from "@haulwise/core";
import type { Declaration, Value } from "./declarations.js";

/** The length of one dimension, given the indices before it, with the name that sets it. */
export type Size = (indices: number[]) => { length: number; name: string };

/** What a number must be, given its indices: undefined if it is fine. */
export type Rule = (value: number, indices: number[]) => string | undefined;

export const anyNumber: Rule = () => undefined;
export const nonNegative: Rule = (value) => (value < 0 ? "0 or more" : undefined);

export function wholeNumber(least: number, most = Infinity): Rule {
  const range = most === Infinity ? `of ${least} or more` : `from ${least} to ${most}`;
  return (value) =>
    Number.isInteger(value) && value >= least && value <= most
      ? undefined
      : `a whole number ${range}`;
}

export function subscript(name: string, indices: number[]): string {
  return name + indices.map((index) => `[${index}]`).join("");
}

/** The declarations of one file, handed out only once their shape and numbers are checked. */
export class Arrays {
  constructor(private readonly declarations: Map<string, Declaration>) {}

  /** A declared count, as the size of a dimension. */
  size(name: string, least = 1): Size & { count: number } {
    const count = this.read<number>(name, [], wholeNumber(least));
    return Object.assign(() => ({ length: count, name }), { count });
  }

  /** With `padded`, the innermost lists may go on past their size, as C arrays do. */
  read<Shape extends Value>(name: string, sizes: Size[], rule: Rule, padded = false): Shape {
    const check = (value: Value, indices: number[]): Value => {
      if (indices.length === sizes.length) {
        if (typeof value !== "number") this.fail(name, indices, "must be a number, not a list.");
        const wanted = rule(value, indices);
        return wanted ? this.fail(name, indices, `is ${value}, but must be ${wanted}.`) : value;
      }
      if (typeof value === "number") this.fail(name, indices, "must be a list in braces.");
      const size = sizes[indices.length](indices);
      const mayGoOn = padded && indices.length === sizes.length - 1;
      if (mayGoOn ? value.length < size.length : value.length !== size.length) {
        this.fail(name, indices, `has ${value.length} values, but ${size.name} is ${size.length}.`);
      }
      return value.slice(0, size.length).map((item, index) => check(item, [...indices, index]));
    };
    return check(this.declaration(name).value, []) as Shape;
  }

  fail(name: string, indices: number[], message: string): never {
    const place = `line ${this.declaration(name).line}, ${subscript(name, indices)}`;
    throw new InputError({ place, message });
  }

  private declaration(name: string): Declaration {
    const found = this.declarations.get(name);
    if (found) return found;
    const lines = [...this.declarations.values()].map(({ line }) => line);
    throw new InputError({
      place: `line ${lines.at(-1) ?? 1}`,
      message: `the file ends without declaring ${name}. Was it cut short?`,
    });
  }
}
