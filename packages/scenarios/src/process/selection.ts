import { quote } from "@haulwise/core";
import { type Checks, suggest } from "@haulwise/schema";
import type { Uncertainty } from "./schema.js";

/** Where a wanted quantity's values come from: a series by its index, times a scale. */
export interface Pick {
  index: number;
  scale: number;
}

/** True if the model has a series of this name, or says under `use` which one stands for it. */
export function hasSeries({ series = [], use = {} }: Uncertainty, name: string): boolean {
  return Object.hasOwn(use, name) || series.some((one) => one.name === name);
}

export function selectSeries(
  model: Uncertainty,
  wanted: readonly string[],
  checks: Checks,
): Pick[] {
  const names = (model.series ?? []).map(({ name }) => name);
  const known = checks.ids(
    names.map((id) => ({ id })),
    ["series"],
    "series",
  );
  const uses = new Map<string, Pick>();
  for (const [name, use] of Object.entries(model.use ?? {})) {
    const { series, scale = 1 } = typeof use === "string" ? { series: use } : use;
    uses.set(name, { index: known.find(series, ["use", name]), scale });
    if (wanted.includes(name)) continue;
    checks.fault(
      ["use", name],
      `nothing uncertain is called ${quote(name)}. ${suggest(name, wanted)}`,
    );
  }
  const picks = wanted.map((name) => {
    if (!uses.has(name) && known.indexOf(name) < 0) {
      const mend = `Add one, or say under "use" which series stands for it. ${suggest(name, names)}`;
      checks.fault(["series"], `has no series called ${quote(name)}. ${mend}`);
    }
    return uses.get(name) ?? { index: known.indexOf(name), scale: 1 };
  });
  // With `use`, leftovers are expected. Without it, one is likely a misspelt carrier.
  if (uses.size === 0) {
    names.forEach((name, index) => {
      if (wanted.includes(name)) return;
      checks.warn(
        ["series", index, "name"],
        `nothing uncertain is called ${quote(name)}, so this series is not used.`,
      );
    });
  }
  return picks;
}
