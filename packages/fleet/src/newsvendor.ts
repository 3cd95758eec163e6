import { sumOf } from "@haulwise/core";
import { deploymentCost, spotCostOf, type Fleet, type OneType } from "./fleet.js";

/** Two sums of probabilities this near each other, relatively, are a tie. */
const TIE = 1e-12;

/** What each scenario needs beyond the assets that are owned. */
function unmet({ scenarios }: Fleet, needed: readonly number[]): number[] {
  return needed.map((assets, k) => assets - (scenarios[k].owned ?? 0));
}

/** The fewest regular assets with which no scenario runs out of spot assets. */
export function smallestFleet(fleet: Fleet, needed: readonly number[]): number {
  return unmet(fleet, needed).reduce(
    (most, assets, k) => Math.max(most, assets - fleet.scenarios[k].spotAvailable),
    0,
  );
}

/**
 * The smallest best fleet, given the assets that each scenario needs: the first at which one more
 * asset would save no more spot hire than it costs.
 */
export function newsvendorFleet(fleet: OneType, needed: readonly number[]): number {
  const { terms, scenarios, fixed } = fleet;
  if (fixed !== undefined) return fixed;
  const [smallest, short] = [smallestFleet(fleet, needed), unmet(fleet, needed)];
  let saving = 0;
  for (const k of [...short.keys()].sort((a, b) => short[b] - short[a])) {
    saving += spotCostOf(scenarios[k], terms) * scenarios[k].probability;
    if (saving > terms.regularCost * (1 + TIE)) return Math.max(smallest, short[k]);
  }
  return smallest;
}

/** The least expected cost without charges by trip. It is a bound where `needed` are bounds. */
export function newsvendorCost(fleet: OneType, needed: readonly number[]): number {
  const { terms, scenarios } = fleet;
  const [regular, short] = [newsvendorFleet(fleet, needed), unmet(fleet, needed)];
  const costOf = (k: number): number =>
    spotCostOf(scenarios[k], terms) * Math.max(0, short[k] - regular) +
    deploymentCost(terms, needed[k]);
  return (
    terms.regularCost * regular + sumOf(scenarios, ({ probability }, k) => probability * costOf(k))
  );
}

/** The smallest whole number from `low` to `high` at which a convex function is least. */
export function convexMinimum(costAt: (at: number) => number, low: number, high: number): number {
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (costAt(middle + 1) < costAt(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}
