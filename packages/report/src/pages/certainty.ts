import type { BoundKind, Result, Status, Summary } from "@haulwise/core";
import { formatNumber } from "../format.js";
import type { KeyFact } from "../page.js";

/** Why a method ended, in a planner's words. */
export const ENDINGS: Record<Status, string> = {
  optimal: "proven best",
  "gap-reached": "close enough",
  stalled: "no longer improving",
  "time-limit": "out of time",
  "iteration-limit": "out of iterations",
  interrupted: "stopped early",
  evaluated: "priced",
  infeasible: "no feasible plan",
  unbounded: "unbounded",
};

const BOUND_REMARKS: Record<BoundKind, string> = {
  proven: "against a proven bound",
  sampled: "against a bound on sampled outcomes",
  statistical: "against a 95% confidence bound",
};

const BOUND_CAVEATS: Record<BoundKind, string> = {
  proven: "That bound is proven.",
  sampled: "That bound holds for the sampled outcomes only, so the true limit may differ.",
  statistical: "That bound is a 95% confidence limit, not a proof.",
};

const EARLY_ENDINGS: Partial<Record<Status, string>> = {
  "time-limit": "The time ran out; more time may narrow the gap.",
  "iteration-limit": "The iterations ran out; more of them may narrow the gap.",
  interrupted: "The run was stopped early, and this is the best it had found.",
  stalled: "The search ended because it had stopped improving.",
};

/** The small print under an estimate. */
export function intervalRemark(halfWidth: number): string {
  if (halfWidth === 0) return "exact, with no sampling error";
  if (!Number.isFinite(halfWidth)) return "from one simulated future";
  return `± ${formatNumber(halfWidth)}, with 95% confidence`;
}

export function gapFact({ status, gap, boundKind }: Summary): KeyFact {
  const label = "Distance from the best plan";
  if (status === "optimal") return { label, value: "None", remark: "proven optimal" };
  if (gap === null || boundKind === null) return { label, value: "Not known" };
  return { label, value: `Within ${formatNumber(gap, "%")}`, remark: BOUND_REMARKS[boundKind] };
}

/** How sure the result is, in sentences. */
export function certainty(result: Result): string {
  const { status, sense, objective, bound, boundKind } = result;
  if (result.method === "clairvoyant") {
    return "This is the mean with perfect foresight. No real policy attains it.";
  }
  if (status === "optimal") return "No plan does better: this one meets a proven bound.";
  const better = sense === "max" ? "more" : "less";
  return [
    objective === null && "The plan was not priced.",
    bound === null || boundKind === null
      ? "There is no bound to say how much better another plan could be."
      : `Even the best plan comes to no ${better} than ${formatNumber(bound)}. ${BOUND_CAVEATS[boundKind]}`,
    EARLY_ENDINGS[status],
  ]
    .filter(Boolean)
    .join(" ");
}
