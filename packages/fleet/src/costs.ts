import { sumOf } from "@haulwise/core";
import { deploymentCost, spotCostOf, type Need, type OneType } from "./fleet.js";
import { convexMinimum, newsvendorCost, newsvendorFleet } from "./newsvendor.js";
import type { Outsourced } from "./outsourcing/scenario.js";
import { cheaper, rosterFor, type Roster } from "./roster.js";

/** What is known of the expected cost of each size of fleet: a roster above it and a bound below. */
export class FleetCosts {
  /** By fleet size, then by scenario: the answers to subproblems with charges by trip. */
  private readonly answers = new Map<number, (Outsourced | undefined)[]>();
  /** The sizes whose subproblems have been solved in whole numbers. */
  private readonly settled = new Set<number>();
  private readonly lows: number[];
  private readonly highs: number[];
  private readonly leastHire: number[];
  /** The best size if every scenario keeps its packing. */
  private firstGuess?: number;
  /** No scenario could use more. */
  readonly largest: number;

  constructor(
    readonly fleet: OneType,
    readonly needs: readonly Need[],
  ) {
    const { spotClasses } = fleet.terms;
    this.lows = needs.map(({ fewest }) => fewest);
    this.highs = needs.map(({ assets }) => assets);
    this.largest = this.highs.reduce((a, b) => Math.max(a, b), 0);
    const cheapest = fleet.customers.map((_, c) =>
      Math.min(...spotClasses.map(({ tripCosts }) => tripCosts[c])),
    );
    // A spot asset makes at least one trip.
    this.leastHire = fleet.scenarios.map((scenario) => {
      const charges = scenario.requests.map(({ customer }) => cheapest[customer]);
      const charged = charges.length > 0 && spotClasses.length > 0;
      return spotCostOf(scenario, fleet.terms) + (charged ? Math.min(...charges) : 0);
    });
  }

  answer(regular: number, scenario: number): Outsourced | undefined {
    return this.answers.get(regular)?.[scenario];
  }

  record(regular: number, scenario: number, found: Outsourced): void {
    const answers = this.answers.get(regular) ?? [];
    const old = answers[scenario];
    answers[scenario] = {
      line: found.line ?? old?.line ?? null,
      bound: Math.max(found.bound, old?.bound ?? 0),
      roster: cheaper(old?.roster, found.roster),
      final: found.final,
    };
    this.answers.set(regular, answers);
  }

  settle(regular: number): void {
    this.settled.add(regular);
  }

  /** The best known roster of one scenario. */
  roster(regular: number, k: number): Roster | null {
    const kept = rosterFor(this.needs[k], regular, this.fleet.scenarios[k], this.fleet.terms);
    return cheaper(kept, this.answer(regular, k)?.roster);
  }

  /** That of each scenario; null if one of them has none. */
  rosters(regular: number): Roster[] | null {
    const rosters = this.needs.map((_, k) => this.roster(regular, k));
    return regular >= 0 && rosters.every((roster) => roster !== null) ? rosters : null;
  }

  /** The expected cost with those rosters, or infinity. */
  costAt(regular: number): number {
    const rosters = this.rosters(regular);
    return rosters ? this.total(regular, (k) => rosters[k].cost) : Infinity;
  }

  /** A bound on the expected cost of one size of fleet. */
  boundAt(regular: number): number {
    return this.total(regular, (k) =>
      Math.max(this.relaxedBound(regular, k), this.answer(regular, k)?.bound ?? 0),
    );
  }

  /** The cheapest fleet known, and of equals the smallest. */
  best(): { regular: number; cost: number } {
    const { fleet, highs } = this;
    const guess = newsvendorFleet(fleet, highs);
    if (fleet.fixed !== undefined) return { regular: guess, cost: this.costAt(guess) };
    const start =
      fleet.terms.spotClasses.length === 0
        ? guess
        : (this.firstGuess ??= convexMinimum((at) => this.costAt(at), guess, this.largest));
    return [start, ...this.answers.keys()]
      .map((regular) => ({ regular, cost: this.costAt(regular) }))
      .reduce((a, b) => (b.cost < a.cost || (b.cost === a.cost && b.regular < a.regular) ? b : a));
  }

  /**
   * A bound on the cost of every fleet, and the size not yet settled whose bound is lowest. The true
   * cost need not be convex in the size, but the relaxations' bound is: so that size lies next to
   * the settled ones around its minimum.
   */
  frontier(): { bound: number; next: { regular: number; bound: number } | null } {
    const { fleet, lows, settled } = this;
    const largest = fleet.fixed ?? this.largest;
    if (fleet.terms.spotClasses.length === 0)
      return { bound: newsvendorCost(fleet, lows), next: null };
    // An asset more saves at least the spot hire, so charges by trip never favour a smaller fleet.
    const smallest = newsvendorFleet(fleet, lows);
    const relaxed = (regular: number): number =>
      this.total(regular, (k) => this.relaxedBound(regular, k));
    const centre = convexMinimum(relaxed, smallest, largest);
    let [below, above] = [centre, centre];
    while (settled.has(below)) below--;
    while (settled.has(above)) above++;
    const [next = null] = [below, above]
      .filter((regular) => regular >= smallest && regular <= largest)
      .map((regular) => ({ regular, bound: relaxed(regular) }))
      .sort((a, b) => a.bound - b.bound);
    const bounds = [...settled]
      .filter((regular) => regular >= smallest && regular <= largest)
      .map((regular) => this.boundAt(regular));
    return { bound: Math.min(next?.bound ?? Infinity, ...bounds), next };
  }

  /** A bound on one scenario's cost that is convex in the size of the fleet. */
  private relaxedBound(regular: number, k: number): number {
    const fewest = this.lows[k];
    let bound =
      this.leastHire[k] * Math.max(0, fewest - regular - (this.fleet.scenarios[k].owned ?? 0)) +
      deploymentCost(this.fleet.terms, fewest);
    for (const [at, answers] of this.answers) {
      const line = answers[k]?.line;
      if (line) bound = Math.max(bound, line.value + line.slope * (regular - at));
    }
    return bound;
  }

  private total(regular: number, costOf: (scenario: number) => number): number {
    const { terms, scenarios } = this.fleet;
    return (
      terms.regularCost * regular +
      sumOf(scenarios, ({ probability }, k) => probability * costOf(k))
    );
  }
}
