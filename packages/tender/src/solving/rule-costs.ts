import { Run, type RunOptions } from "@haulwise/core";
import { isValid } from "../award.js";
import { evaluateAward } from "../evaluation/risk.js";
import type { Award, Tender } from "../tender.js";
import { searched, type ChoiceOptions } from "./choose.js";

/**
 * Solves again without each rule in turn, from the award in hand. A rule's `cost` is the saving of
 * the best award found that breaks it. No award without it can save more than `mostCost`.
 */
export async function ruleCosts(
  tender: Tender,
  award: Award,
  options: ChoiceOptions,
  limits: RunOptions,
): Promise<{ cost?: number; mostCost?: number }[]> {
  const run = new Run(limits);
  const { value } = evaluateAward(tender, award, options.risk);
  const costs = [];
  for (const r of tender.rules.keys()) {
    if (run.stopped) break;
    const { rules } = tender;
    const onProgress = (): void => run.report({ phase: `rule ${r + 1}` });
    const share = { ...run.share(1 / (rules.length - r)), onProgress };
    const { best, bound } = await searched(
      { ...tender, rules: rules.toSpliced(r, 1) },
      options,
      share,
      { start: award },
    );
    // A better award that keeps the rule anyway shows the first solve's gap, and not the rule's cost.
    const cost = best && !isValid(tender, best.award) ? value - best.value : 0;
    costs.push({ cost, mostCost: Math.max(cost, value - bound) });
  }
  return costs;
}
