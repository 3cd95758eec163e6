import { Run, type Rival, type RunOptions } from "@haulwise/core";
import type { PathCosts, Solved } from "./definition.js";
import { difference, type Priced } from "./difference.js";
import { unlessUnfit } from "./unfit.js";

/** What a planner could do without us. */
export interface SimplePolicy {
  /** The method that runs it alone. */
  method: string;
  /** Completes "saves 1,200 over …". */
  name: string;
  /** Whether it is sure to need more time than a rival gets, so that none need be kept for it. */
  isTooLarge?(): boolean;
  /**
   * Makes the policy and prices it: with its costs on the common paths or, where the plan's price is
   * `exact`, exactly if that is quick. The objective is null if it gets stuck.
   */
  price(options: RunOptions & { exact: boolean }): Promise<Priced | "out of time">;
}

/** A mean over fewer sampled paths than this is not shown. */
export const FEWEST_REPORTED_PATHS = 30;

/** Whether these totals are a whole tree, or a sample that is large enough to show. */
export function restsOnEnough({ totals, weights }: Pick<PathCosts, "totals" | "weights">): boolean {
  return totals.length >= (weights ? 1 : FEWEST_REPORTED_PATHS);
}

/**
 * The simple policy over which a priced plan saves least. The likeliest comes first. There is none
 * if that one runs out of time, as a saving over the others would flatter the plan.
 */
export async function strongestRival(
  { summary, pathCosts }: Pick<Solved, "summary" | "pathCosts">,
  policies: readonly SimplePolicy[],
  options: RunOptions,
): Promise<Rival | "out of time" | "too large" | undefined> {
  const run = new Run(options);
  const { sense, objective, halfWidth } = summary;
  if (objective === null) return undefined;
  const own: Priced = { objective, halfWidth };
  let strongest: Rival | undefined;
  for (const { method, name, price, isTooLarge } of policies) {
    if (isTooLarge?.()) return strongest ?? "too large";
    const part = new Run(run.share("mainStep"));
    const theirs = await price({ ...part.share(), exact: halfWidth === 0 }).catch(unlessUnfit);
    if (theirs === "out of time") return strongest ?? theirs;
    if (!theirs || theirs.objective === null || (theirs.costs && !restsOnEnough(theirs.costs))) {
      if (part.stopped) return strongest ?? "out of time";
      continue;
    }
    if (theirs.costs && theirs.costs.totals.length > (own.costs?.totals.length ?? 0)) {
      own.costs = await pathCosts?.(theirs.costs.totals.length, run.share());
      if (own.costs && !restsOnEnough(own.costs)) return strongest ?? "out of time";
    }
    const saving = (sense === "min" ? difference(theirs, own) : difference(own, theirs))!;
    if (strongest && strongest.saving <= saving.mean) continue;
    // The plan's price and a paired saving say more than the rival's own few paths do.
    const total = objective + (sense === "min" ? saving.mean : -saving.mean);
    strongest = {
      method,
      name,
      objective: total,
      saving: saving.mean,
      halfWidth: saving.halfWidth,
    };
  }
  return strongest;
}
