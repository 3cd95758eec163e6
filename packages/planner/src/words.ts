import type { Summary } from "@haulwise/core";

/** A total as a planner reads it: `1,234,568` or `557.22`. */
export function amount(value: number): string {
  // By hand, since the first use of `Intl` adds tens of milliseconds to a short run.
  const size = Math.abs(value);
  const rounded = size >= 1e5 ? Math.round(size) : Number(size.toPrecision(size >= 1e4 ? 7 : 6));
  const [whole, fraction] = String(size < 1e-9 ? 0 : rounded).split(".");
  const grouped = whole.replace(/\B(?=(\d{3})+$)/g, ",");
  return `${value <= -1e-9 ? "-" : ""}${grouped}${fraction ? `.${fraction}` : ""}`;
}

/** A count with its noun: `1 asset`, `1,200 assets`. */
export function counted(count: number, noun: string): string {
  return `${amount(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** A fraction as a percentage of two digits or more. */
export function percent(fraction: number): string {
  const value = 100 * fraction;
  return `${value >= 100 ? Math.round(value) : Number(value.toPrecision(2))}%`;
}

function totalInWords({ sense, objective, halfWidth }: Summary, noun: string): string {
  if (objective === null) return "The plan was not priced.";
  const label = noun || (sense === "min" ? "Expected cost" : "Expected value");
  if (halfWidth === 0) return `${label}: ${amount(objective)}, computed exactly.`;
  const margin = Number.isFinite(halfWidth) ? amount(Number(halfWidth.toPrecision(3))) : "∞";
  return `${label}: ${amount(objective)} ± ${margin} (95% interval, by simulation).`;
}

function boundInWords({ sense, status, objective, bound, boundKind, gap }: Summary): string[] {
  if (status === "optimal") return ["It is optimal: no plan is better, and that is proven."];
  if (bound === null) return ["This run gives no bound on how much better a plan could be."];
  const limit = `no plan ${sense === "min" ? "costs less" : "is worth more"} than ${amount(bound)}`;
  const opening = {
    proven: "Proven:",
    sampled: "On the sampled outcomes alone,",
    statistical: "With 95% confidence,",
  }[boundKind ?? "proven"];
  const sentence = `${opening} ${limit}${gap === null ? "" : `, a gap of ${percent(gap)}`}.`;
  const crosses = objective !== null && (sense === "min" ? bound > objective : bound < objective);
  if (boundKind !== "sampled" || !crosses) return [sentence];
  return [
    sentence,
    "The plan was priced on fresh draws, which can turn out kinder than that sample.",
  ];
}

const ENDINGS: Partial<Record<Summary["status"], string>> = {
  stalled: "It stopped because it was no longer improving.",
  "time-limit": "It stopped at the time limit. More time may give a better plan.",
  "iteration-limit": "It stopped at the iteration limit.",
  interrupted: "It was interrupted: this is the best so far.",
};

const NOUNS = new Map([
  ["lp", "Objective"],
  ["program", "Expected objective"],
  ["cutting-stock", "Stock lengths used"],
]);

/** The cost of a result and how sure it is, in sentences. */
export function certaintyInWords(
  result: Summary & { model: string; method: string; plan: unknown },
): string[] {
  const { status, reason } = result;
  const because = reason ? [reason] : [];
  if (status === "infeasible") return ["No plan is feasible.", ...because];
  if (status === "unbounded") return ["The objective is unbounded.", ...because];
  const ending = ENDINGS[status] ? [ENDINGS[status]] : [];
  if (result.plan === null && result.objective === null) {
    const bound = result.bound === null ? [] : boundInWords(result);
    return [`No plan was found before it stopped (${status}).`, ...because, ...bound];
  }
  if (result.method === "clairvoyant") {
    const total = totalInWords(result, "Mean with perfect foresight");
    return [total, "No real policy attains it.", ...because, ...ending];
  }
  const total = totalInWords(result, NOUNS.get(result.model) ?? "");
  return [total, ...because, ...boundInWords(result), ...ending];
}
