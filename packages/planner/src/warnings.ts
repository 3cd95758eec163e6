import type { Fault, Summary } from "@haulwise/core";
import type { Solved } from "./row.js";
import type { Settings } from "./settings.js";

/** A fault that was mended or passed over, as a warning: `plan.xlsx, row 3: …`. */
export function faultInWords({ place, message }: Fault, file?: string): string {
  const where = [file, place].filter(Boolean).join(", ");
  return where ? `${where}: ${message}` : message;
}

/** The warning for a part of a report that was not ready when the time ran out. */
export function noTimeFor(part: string): string {
  return `The report leaves out ${part}, as there was no time left for it. Allow more time.`;
}

/** A method's summary, with the reason why its plan has no price if it has none. */
export function explained({ summary, plan }: Solved, { simulations }: Settings): Summary {
  const { objective, status, reason } = summary;
  if (plan === null || objective !== null || reason !== undefined) return summary;
  if (status === "infeasible" || status === "unbounded") return summary;
  if (simulations !== undefined && simulations < 2) {
    return { ...summary, reason: `A price needs 2 simulations or more, not ${simulations}.` };
  }
  const ending =
    status === "interrupted"
      ? "The run was stopped before the plan had a price."
      : "The time ran out before the plan had a price. Allow more time.";
  return { ...summary, reason: ending };
}
