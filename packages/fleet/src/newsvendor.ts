import { deploymentCost, sumOf, type Fleet } from "./fleet.js";

/** Two sums of probabilities this near each other, relatively, are a tie. */
const TIE = 1e-12;

/** The fewest regular assets with which no scenario runs out of spot assets. */
function smallestFleet({ scenarios }: Fleet, needed: readonly number[]): number {
  return scenarios.reduce(
    (most, { spotAvailable }, k) => Math.max(most, needed[k] - spotAvailable),
    0,
  );
}

/**
 * The smallest best fleet, given the assets that each scenario needs: the first at which one more
 * asset would save no more spot hire than it costs.
 */
export function newsvendorFleet(fleet: Fleet, needed: readonly number[]): number {
  const { regularCost, spotCost } = fleet.terms;
  const smallest = smallestFleet(fleet, needed);
  let saving = 0;
  for (const k of [...needed.keys()].sort((a, b) => needed[b] - needed[a])) {
    saving += spotCost * fleet.scenarios[k].probability;
    if (saving > regularCost * (1 + TIE)) return Math.max(smallest, needed[k]);
  }
  return smallest;
}

/** The least expected cost without charges by trip. It is a bound where `needed` are bounds. */
export function newsvendorCost(fleet: Fleet, needed: readonly number[]): number {
  const { terms, scenarios } = fleet;
  const regular = newsvendorFleet(fleet, needed);
  const costOf = (assets: number): number =>
    terms.spotCost * Math.max(0, assets - regular) + deploymentCost(terms, assets);
  return (
    terms.regularCost * regular +
    sumOf(scenarios, ({ probability }, k) => probability * costOf(needed[k]))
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
