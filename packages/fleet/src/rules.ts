import { sumOf } from "@haulwise/core";
import type { Fleet } from "./fleet.js";
import type { FleetPlan } from "./plan.js";

/** A fleet that a planner would pick without a search. */
export interface Rule<Size = number> {
  method: string;
  /** Completes "saves 1,200 over …". */
  name: string;
  size: Size;
}

/** The sizes that rules of thumb give for one type, each raised to `smallest`. */
export function rulesOfThumb(
  { scenarios, periods }: Fleet,
  needs: FleetPlan["assetsNeeded"],
  smallest = 0,
): Rule[] {
  const owned = sumOf(scenarios, ({ probability, owned = 0 }) => probability * owned) / periods;
  const mean = sumOf(needs, ({ assets, probability }) => assets * probability) - owned;
  const average = { method: "average", name: "leasing for the average period" };
  return [
    // The mean may be rounded either way, and float noise must not pick one.
    { ...average, size: Math.floor(mean + 1e-9) },
    { ...average, size: Math.ceil(mean - 1e-9) },
    {
      method: "peak",
      name: "leasing for the busiest period",
      size: Math.ceil(needs.at(-1)!.assets - owned - 1e-9),
    },
    { method: "spot-only", name: "leasing as little as possible", size: 0 },
  ].map((rule) => ({ ...rule, size: Math.max(smallest, rule.size) }));
}
