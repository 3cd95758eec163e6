import { sumOf } from "@haulwise/core";
import { deploymentCost, spotCostOf } from "./fleet.js";
import type { Duty, Need, Scenario, Terms } from "./fleet.js";

/** How one scenario is served by a given fleet. */
export interface Roster {
  assets: number;
  spotAssets: number;
  /** The charges by trip. */
  outsourcing: number;
  /** Spot hire, charges by trip and deployment. */
  cost: number;
  duties: readonly Duty[];
}

/** What a spot asset of a class charges for the trips of a duty. */
export function tripCharges(
  { items, counts }: Pick<Duty, "items" | "counts">,
  spotClass: number,
  { requests }: Scenario,
  { spotClasses }: Terms,
): number {
  const { tripCosts } = spotClasses[spotClass];
  return sumOf(items, (r, k) => counts[k] * tripCosts[requests[r].customer]);
}

function withCost(parts: Omit<Roster, "cost">, scenario: Scenario, terms: Terms): Roster {
  const { assets, spotAssets, outsourcing } = parts;
  return {
    ...parts,
    cost: spotCostOf(scenario, terms) * spotAssets + outsourcing + deploymentCost(terms, assets),
  };
}

/** The roster of duties that name their spot classes. */
export function outsourcedRoster(
  duties: readonly Duty[],
  scenario: Scenario,
  terms: Terms,
): Roster {
  const hired = duties.filter(({ spotClass }) => spotClass !== undefined);
  const charges = (duty: Duty): number => tripCharges(duty, duty.spotClass ?? 0, scenario, terms);
  const assets = sumOf(duties, (duty) => duty.assets);
  const spotAssets = sumOf(hired, (duty) => duty.assets);
  const outsourcing = sumOf(hired, (duty) => duty.assets * charges(duty));
  return withCost({ assets, spotAssets, outsourcing, duties }, scenario, terms);
}

/**
 * The roster that keeps a scenario's packing, and hires spot assets for what the fleet cannot do;
 * null if too few are on offer. With charges by trip, they take the duties that cost the least,
 * which is not always the best that another packing allows.
 */
export function rosterFor(
  need: Need,
  regular: number,
  scenario: Scenario,
  terms: Terms,
): Roster | null {
  const { assets, duties } = need;
  const spotAssets = Math.max(0, assets - regular - (scenario.owned ?? 0));
  if (spotAssets > scenario.spotAvailable) return null;
  if (spotAssets === 0 || terms.spotClasses.length === 0) {
    return withCost({ assets, spotAssets, outsourcing: 0, duties }, scenario, terms);
  }
  const kept = duties.map((duty) => ({ ...duty }));
  const onOffer = terms.spotClasses.map(({ count }) => count);
  const offers = kept.flatMap((duty) =>
    onOffer.map((_, spotClass) => ({
      duty,
      spotClass,
      charges: tripCharges(duty, spotClass, scenario, terms),
    })),
  );
  const hired: Duty[] = [];
  let short = spotAssets;
  for (const { duty, spotClass } of offers.sort((a, b) => a.charges - b.charges)) {
    const taken = Math.min(short, duty.assets, onOffer[spotClass]);
    if (taken === 0) continue;
    hired.push({ ...duty, assets: taken, spotClass });
    duty.assets -= taken;
    onOffer[spotClass] -= taken;
    short -= taken;
  }
  return outsourcedRoster([...kept.filter((duty) => duty.assets > 0), ...hired], scenario, terms);
}

/** The cheaper of two rosters, either of which may be missing. */
export function cheaper(a: Roster | null | undefined, b: Roster | null | undefined): Roster | null {
  return (a && b ? (b.cost < a.cost ? b : a) : (a ?? b)) ?? null;
}
