import type { Result } from "@haulwise/core";
import { counted } from "@haulwise/figures";
import type { Problem } from "@haulwise/planner";
import { formatNumber } from "../format.js";

/** How a result was made, and from which tables, so that a reader can tell if one was missed. */
export function runFooter(
  { seed, seconds, currency }: Pick<Result, "seed" | "seconds" | "currency">,
  read: Problem["tables"] = [],
): string {
  const tables = read.map(({ place, rows }) => `${place} (${counted(rows, "row")})`);
  return [
    tables.length > 0 && `Tables read: ${tables.join("; ")}.`,
    `Amounts are in ${currency ?? "the input’s own unit"}.`,
    `Seed ${seed}, ${formatNumber(seconds)} s.`,
  ]
    .filter(Boolean)
    .join(" ");
}
