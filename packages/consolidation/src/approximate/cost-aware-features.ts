import { sum } from "@haulwise/core";
import { PATTERNS, type Terms } from "../decision/terms.js";
import type { Consolidation } from "../model/instance.js";
import type { Feature } from "./features.js";

// Windows of this many days or more count as one.
const LONG_WINDOW = 2;
// Large, so that the ridge does not hold back the level of the costs.
const CONSTANT = 10;

/** The mean extra cost of calling at a terminal, over all the trips that could add it. */
function detourCost({ visitCosts }: Consolidation, terminal: number): number {
  const bit = 1 << terminal;
  const extra = visitCosts.reduce((total, cost, set) => total + (set & bit ? cost : -cost), 0);
  return (2 * extra) / visitCosts.length;
}

/** A terminal's freights a day, in both directions. */
function traffic({ arrivals }: Consolidation, terminal: number): number {
  return sum(
    arrivals.map((law) => law.terminal[terminal] * sum(law.count.map((chance, n) => chance * n))),
  );
}

function scaled(values: number[]): number[] {
  const largest = Math.max(...values.map(Math.abs));
  return values.map((value) => (largest > 0 ? value / largest : 0));
}

/** What is known of each terminal beforehand, by which a quiet one learns from the others. */
function traitsOf(instance: Consolidation): number[][] {
  const { terminals } = instance;
  return [
    terminals.map(() => 1),
    terminals.map(({ handlingCost }) => handlingCost),
    terminals.map(({ truckCost }) => truckCost),
    terminals.map((_, terminal) => detourCost(instance, terminal)),
    // Roughly the chance that new freight will not bring the barge there tomorrow anyway.
    terminals.map((_, terminal) => Math.exp(-traffic(instance, terminal))),
  ].map(scaled);
}

/** One terminal's features. Every terminal has the same ones, in the same order. */
function localFeatures({ layout }: Consolidation, terms: Terms, terminal: number): Feature[] {
  const groups = new Map<string, [number, number][]>();
  const add = (name: string, term: number, coefficient = 1): void => {
    groups.set(name, [...(groups.get(name) ?? []), [term, coefficient]]);
  };
  layout.kinds.forEach(({ direction, release, window, terminal: at }, cell) => {
    if (at !== terminal) return;
    const name = `${direction} ${release > 0 ? "future" : "released"} ${Math.min(window, LONG_WINDOW)}`;
    add(name, terms.count(cell));
    // The squares stand for the barge's limited room.
    if (release === 0 && window < LONG_WINDOW) add(`${name} squared`, terms.square(cell), 0.25);
  });
  for (const { must, may, future } of PATTERNS) {
    const term = terms.pattern(terminal, must, may, future);
    if (must + may > 0) add(`pattern ${must} ${may}`, term);
    const soonest = must > 0 ? "must" : may > 0 ? "may" : "none";
    if (future > 0 && layout.releases > 2) add(`future beside ${soonest}`, term);
  }
  return [...groups.values()];
}

/**
 * The default features. What waits at a terminal is described by counts and by its pattern, since
 * the first freight there may cost a call and the next only its handling. With many terminals the
 * weights are shared, as linear functions of each terminal's costs and traffic.
 */
export function costAwareFeatures(instance: Consolidation, terms: Terms): Feature[] {
  const local = instance.terminals.map((_, terminal) => localFeatures(instance, terms, terminal));
  const traits = traitsOf(instance);
  const constant: Feature = [[terms.constant, CONSTANT]];
  if (local.length <= traits.length) return [...local.flat(), constant];
  const shared = traits.flatMap((trait) =>
    local[0].map((_, index): Feature =>
      local.flatMap((own, terminal) =>
        own[index].map(([term, size]) => [term, size * trait[terminal]] as const),
      ),
    ),
  );
  return [...shared, constant];
}
