import type { Summary } from "@haulwise/core";
import type { Details } from "@haulwise/figures";
import type { Program } from "@haulwise/multistage";
import { cleaned, valuesFigure, valuesInWords, type NamedValue } from "../variables.js";

/** What to decide now. It is null where the first stage is random, so that the decision waits on it. */
export interface Plan {
  firstStage: NamedValue[] | null;
}

export function planOf({ roots, nodes }: Program, decision: ArrayLike<number> | null): Plan {
  if (!decision) return { firstStage: null };
  const { model, incoming } = nodes[roots[0].to].subproblem;
  const arriving = new Set(incoming);
  const firstStage = model.columns.flatMap(({ name }, j) =>
    arriving.has(j) ? [] : { name: name ?? `column ${j + 1}`, value: cleaned(decision[j]) },
  );
  return { firstStage };
}

export function planInWords({ firstStage }: Plan): string {
  return firstStage
    ? valuesInWords(firstStage, "first-stage variables")
    : "The first stage is random, so its decision depends on what is seen there.";
}

export function detailsOf(plan: Plan): Details {
  const figures = plan.firstStage ? [valuesFigure(plan.firstStage, "The first-stage decision")] : [];
  return { headline: { decision: planInWords(plan) }, figures };
}

/** The part of an engine's result that every method shares. */
export function summaryOf(result: Summary): Summary {
  const { sense, status, objective, halfWidth, bound, boundKind, gap, reason } = result;
  return { sense, status, objective, halfWidth, bound, boundKind, gap, ...(reason && { reason }) };
}
