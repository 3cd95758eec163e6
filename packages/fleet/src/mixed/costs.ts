import { sumOf } from "@haulwise/core";
import type { Solver } from "@haulwise/lp";
import type { Fleet, Mix } from "../fleet.js";
import { packApart } from "../packing.js";
import type { SubproblemPool } from "../subproblems.js";
import { CountModel } from "./counts.js";
import { costOf, dot, isWithin, marketOf, mostHired, ownIn } from "./market.js";
import type { Cut, Market, Packing, Proofs } from "./market.js";
import { ableTypes, Trips } from "./trips.js";

/** How many of each lease are taken. */
export type Leased = readonly number[];

/** All that is known of one scenario. None of it depends on the fleet. */
interface Case {
  offer: Market;
  proofs: Proofs;
  packings: Packing[];
  model: CountModel;
}

/** A convex bound on the cost of every fleet, which touches the relaxation at one. */
export interface Tangent {
  /** For each span, its expected cost there, and the change for one more of each lease. */
  spans: { value: number; slopes: number[] }[];
  /** Rows on the leases that this fleet breaks, since spot assets would run out. */
  broken: Cut[];
}

/** As a share of a scenario's cost: what counts as no gap. */
const NO_GAP = 1e-9;

/** What is known of the expected cost of each mixed fleet: packings above it and proofs below. */
export class MixedCosts {
  /** For each period, its span: a run of periods in which the same leases hold. */
  readonly spanOf: number[];
  private readonly cases: Case[];

  constructor(
    readonly fleet: Fleet,
    readonly mix: Mix,
    solver: Solver,
  ) {
    let span = -1;
    this.spanOf = Array.from({ length: fleet.periods }, (_, t) =>
      mix.leases.some(({ from, to }) => from === t + 1 || to === t) ? ++span : span,
    );
    this.cases = fleet.scenarios.map((scenario) => {
      const { requests } = scenario;
      const most = mix.types.map(({ periodLength }, k) => {
        const able = requests.filter((request) => ableTypes(mix, request)[k]);
        return packApart(able, periodLength).assets;
      });
      const proofs = { cuts: Trips.firstCuts(requests, mix), refuted: [], most };
      const offer = marketOf(mix, scenario, fleet.terms);
      return { offer, proofs, packings: [], model: new CountModel(proofs, solver) };
    });
  }

  /** Each scenario's market, with this fleet. */
  markets(leased: Leased): Market[] {
    const own = this.spanOf.map((_, t) => ownIn(this.mix, t + 1, leased));
    return this.fleet.scenarios.map(({ period }, k) => ({
      ...this.cases[k].offer,
      own: own[period - 1],
    }));
  }

  /** The cheapest packing known for one scenario; none if spot assets run out in all of them. */
  packing(k: number, market: Market): { packing?: Packing; cost: number } {
    let best: { packing?: Packing; cost: number } = { cost: Infinity };
    for (const packing of this.cases[k].packings) {
      const cost = costOf(packing.counts, market);
      if (cost < best.cost) best = { packing, cost };
    }
    return best;
  }

  add(k: number, packing: Packing): void {
    const known = this.cases[k];
    known.packings = known.packings.filter(({ counts }) => !isWithin(packing.counts, counts));
    known.packings.push(packing);
  }

  /** Lets a scenario hire without limit, for a given fleet that it cannot do with otherwise. */
  liftLimits(k: number): void {
    const { offer, model } = this.cases[k];
    Object.assign(offer, {
      spotInAll: Infinity,
      spotAvailable: offer.spotCost.map(() => Infinity),
    });
    model.dispose();
  }

  /** The most of each lease that any scenario could use. */
  largest(): number[] {
    return this.mix.leases.map(({ type, from, to }) =>
      this.fleet.scenarios.reduce((top, { period }, k) => {
        const wanted = this.cases[k].proofs.most[type] - this.mix.types[type].owned[period - 1];
        return from <= period && period <= to ? Math.max(top, wanted) : top;
      }, 0),
    );
  }

  leaseCost(leased: Leased): number {
    return sumOf(this.mix.leases, ({ cost }, l) => cost * leased[l]);
  }

  /** The expected cost with the packings at hand, or infinity. */
  costAt(leased: Leased): number {
    const costs = this.markets(leased).map((market, k) => this.packing(k, market).cost);
    if (costs.includes(Infinity)) return Infinity;
    return this.leaseCost(leased) + sumOf(costs, (cost, k) => this.chance(k) * cost);
  }

  /**
   * A bound on one fleet's cost, from whole numbers of assets. It stops at `enough`, and for that
   * takes each scenario's relaxed cost as known.
   */
  boundAt(leased: Leased, enough = Infinity, relaxed: readonly number[] = []): number {
    let bound = this.leaseCost(leased) + sumOf(relaxed, (value, k) => this.chance(k) * value);
    for (const [k, market] of this.markets(leased).entries()) {
      if (bound >= enough) break;
      const least = this.leastCost(k, market);
      if (least === Infinity) return Infinity;
      bound += this.chance(k) * Math.max(0, least - (relaxed[k] ?? 0));
    }
    return bound;
  }

  /** The tangent at a fleet, which may be fractional, and each scenario's relaxed cost. */
  tangentAt(leased: Leased): Tangent & { values: number[] } {
    const { leases, types } = this.mix;
    const spans = Array.from({ length: this.spanOf.at(-1)! + 1 }, () => ({
      value: 0,
      slopes: leases.map(() => 0),
    }));
    const broken = new Map<number, Cut & { by: number }>();
    const values = this.markets(leased).map((market, k) => {
      const { period, probability } = this.fleet.scenarios[k];
      const byLease = (ofType: readonly number[]): number[] =>
        leases.map(({ type, from, to }) => (from <= period && period <= to ? ofType[type] : 0));
      const [span, relaxed] = [this.spanOf[period - 1], this.cases[k].model.relax(market)];
      if ("value" in relaxed) {
        spans[span].value += probability * relaxed.value;
        byLease(relaxed.slopes).forEach(
          (slope, l) => (spans[span].slopes[l] += probability * slope),
        );
        return relaxed.value;
      }
      if (!relaxed.broken) return 0;
      const { weights: raw, least: needed } = relaxed.broken;
      const largest = Math.max(...raw);
      const weights = raw.map((weight) => weight / largest);
      const owned = types.map((type) => type.owned[period - 1]);
      const least = needed / largest - dot(weights, owned) - mostHired(weights, market);
      const by = least - dot(byLease(weights), leased);
      if (by > (broken.get(span)?.by ?? 0))
        broken.set(span, { weights: byLease(weights), least, by });
      return 0;
    });
    return { spans, broken: [...broken.values()], values };
  }

  /** The scenarios whose best packing for this fleet may not be the best there is. */
  unproven(leased: Leased): number[] {
    return this.markets(leased).flatMap((market, k) =>
      this.leastCost(k, market) < this.packing(k, market).cost * (1 - NO_GAP) ? k : [],
    );
  }

  /** One round over the scenarios that are unproven for this fleet. False if there were none. */
  async sweep(
    leased: Leased,
    exact: boolean,
    effort: number,
    pool: SubproblemPool,
  ): Promise<boolean> {
    const [open, markets] = [this.unproven(leased), this.markets(leased)];
    const tasks = open.map((k) => ({
      ...{ requests: this.fleet.scenarios[k].requests, market: markets[k], exact },
      ...{ proofs: this.cases[k].proofs, cost: this.packing(k, markets[k]).cost },
    }));
    await pool.solve("serve", tasks, effort, (at, { packing, ...proofs }) => {
      Object.assign(this.cases[open[at]].proofs, proofs);
      if (packing) this.add(open[at], packing);
    });
    return open.length > 0;
  }

  dispose(): void {
    for (const { model } of this.cases) model.dispose();
  }

  private leastCost(k: number, market: Market): number {
    return this.cases[k].model.cheapest(market, this.packing(k, market).cost).bound;
  }

  private chance(k: number): number {
    return this.fleet.scenarios[k].probability;
  }
}
