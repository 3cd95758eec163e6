import * as z from "zod";

/** A number, `inf`, a random variable's name, or a list: of one of those, or of steps from left to right. */
export type Expression = number | string | (number | string | Step)[];

interface Step {
  ADD?: Expression;
  MUL?: Expression;
}

const atom = z.union([z.number(), z.string()]);
const step: z.ZodType<Step> = z
  .strictObject({
    ADD: z.lazy(() => expressionSchema).optional(),
    MUL: z.lazy(() => expressionSchema).optional(),
  })
  .refine((fields) => Object.keys(fields).length === 1, "needs either ADD or MUL.");

export const expressionSchema: z.ZodType<Expression> = z.union([
  atom,
  z
    .array(z.union([atom, step]))
    .min(1)
    .refine(
      (items) => items.slice(1).every((item) => typeof item === "object"),
      "has several values side by side. Join them with ADD or MUL.",
    ),
]);

/** The value of an expression, with `valueOf` for its random variables. */
export function evaluate(expression: Expression, valueOf: (name: string) => number): number {
  if (typeof expression === "number") return expression;
  if (typeof expression === "string") {
    if (!/^[+-]?inf(inity)?$/i.test(expression)) return valueOf(expression);
    return expression[0] === "-" ? -Infinity : Infinity;
  }
  let result: number | undefined;
  for (const item of expression) {
    if (typeof item !== "object") result = evaluate(item, valueOf);
    else if (item.ADD !== undefined) result = (result ?? 0) + evaluate(item.ADD, valueOf);
    else result = (result ?? 1) * evaluate(item.MUL!, valueOf);
  }
  return result!;
}

/** An expression as a formula, which names the parameter that stands for it. */
export function formula(expression: Expression): string {
  if (typeof expression !== "object") return String(expression);
  let text = "";
  for (const item of expression) {
    const isStep = typeof item === "object";
    const operand = formula(isStep ? (item.ADD ?? item.MUL!) : item);
    const isSum = isStep && item.ADD !== undefined;
    if (text === "") text = operand;
    else if (operand !== (isSum ? "0" : "1")) text = `(${text} ${isSum ? "+" : "×"} ${operand})`;
  }
  return text;
}
