import { sumOf } from "@haulwise/core";
import type { RuleStanding } from "@haulwise/freight";
import { brokenTerms, carrierStandings, ruleStandings } from "./award.js";
import { FORECASTS, type Baseline } from "./baselines.js";
import type { Ledger } from "./evaluation/ledger.js";
import type { Award, Tender } from "./tender.js";

/** One winning bid. Loads and spend are expected, over the whole contract. */
export interface AwardedBid {
  bid: string;
  /** Of its lane's forecast. */
  share: number;
  lane: string;
  carrier: string;
  /** Its place in the lane's routing guide, from 1: the cheapest is asked first. */
  order: number;
  /** For a load, after any discount. */
  rate: number;
  /** The part of its tenders that it is expected to accept. */
  acceptance: number;
  loads: number;
  spend: number;
}

/** One winning carrier. `spend` is on loads, apart from its other two costs. */
export interface AwardedCarrier {
  carrier: string;
  lanes: number;
  /** Of all lanes' forecasts. */
  share: number;
  /** Awarded loads a period. */
  awarded: number;
  discount: number;
  loads: number;
  spend: number;
  shortfallCost: number;
  fixedCost: number;
}

/** A simple award, priced on the same outcomes as the plan. */
export interface ComparedAward {
  method: Baseline;
  objective: number;
  /** What the plan saves over it, and the 95% half-width of that. */
  saving: number;
  halfWidth: number;
  /** What its own forecast says that it costs. */
  promised?: number;
  /** The rules and terms that it breaks. */
  broken: string[];
}

/** An award, by the user's own ids. */
export interface TenderPlan {
  awards: AwardedBid[];
  carriers: AwardedCarrier[];
  /** For each lane: the share that is not awarded, and the loads and spend on the market, rejections included. */
  market: { lane: string; share: number; loads: number; spend: number }[];
  /** They add up to the objective. */
  costs: { contracts: number; spot: number; shortfalls: number; fixed: number };
  /** With `ruleCosts`, `cost` is what was saved by dropping a rule, and `mostCost` a bound on what can be. */
  rules: (RuleStanding & { cost?: number; mostCost?: number })[];
  /** The rules and terms that the award breaks: none, unless it was given or is a rule of thumb. */
  broken: string[];
  /** For the methods that plan on a forecast: what that forecast says the award costs. */
  promised?: number;
  alternatives?: ComparedAward[];
  /** The log's latest weeks: what was paid, and what the award and its rival would have cost. */
  heldOut?: { weeks: number; from: string; paid: number; cost: number; rivalCost?: number };
}

/** The cheapest that keeps every rule. Without both forecasts' awards there is none: the rest would flatter a plan. */
export function rivalAmong(alternatives: readonly ComparedAward[] = []): ComparedAward | undefined {
  if (
    alternatives.filter(({ promised }) => promised !== undefined).length <
    Object.keys(FORECASTS).length
  )
    return undefined;
  return alternatives
    .filter(({ broken }) => broken.length === 0)
    .sort((a, b) => a.objective - b.objective)[0];
}

export function brokenBy(tender: Tender, award: Award): string[] {
  const rules = ruleStandings(tender, award).filter(({ holds }) => !holds);
  return [...rules.map(({ rule, words }) => `${rule}: ${words}`), ...brokenTerms(tender, award)];
}

/** Sums of shares leave dust such as 1e-17, which would read as a little freight. */
function dusted(value: number, scale: number): number {
  return value < 1e-9 * scale ? 0 : Number(value.toPrecision(12));
}

export function planOf(tender: Tender, award: Award, ledger: Ledger): TenderPlan {
  const { lanes, carriers, bids, periods } = tender;
  const winners = ledger.winners.toSorted(
    (a, b) => bids[a.bid].lane - bids[b.bid].lane || a.rate - b.rate || b.share - a.share,
  );
  const onLane = lanes.map(() => ({ count: 0, share: 0 }));
  const ofCarrier = carriers.map(() => ({ loads: 0, spend: 0 }));
  const awards = winners.map(({ bid: b, share, rate, loads, tendered, accepted }): AwardedBid => {
    const { id, lane, carrier, acceptance } = bids[b];
    onLane[lane].share += share;
    ofCarrier[carrier].loads += loads;
    ofCarrier[carrier].spend += loads * rate;
    return {
      bid: id,
      share,
      lane: lanes[lane].id,
      carrier: carriers[carrier].id,
      order: ++onLane[lane].count,
      rate: Number(rate.toPrecision(12)),
      acceptance: tendered > 0 ? accepted / tendered : acceptance,
      loads,
      spend: loads * rate,
    };
  });
  const volume = sumOf(lanes, ({ forecast }) => forecast);
  const used = carrierStandings(tender, award).flatMap(
    ({ wins, loads: awarded, discount }, c): AwardedCarrier[] => {
      const { id, fixedCost } = carriers[c];
      const terms = {
        lanes: wins,
        share: awarded / volume || 0,
        awarded,
        discount: discount?.fraction ?? 0,
      };
      return wins > 0
        ? [
            {
              carrier: id,
              ...terms,
              ...ofCarrier[c],
              shortfallCost: dusted(ledger.shortfallCosts[c], ofCarrier[c].spend),
              fixedCost,
            },
          ]
        : [];
    },
  );
  const market = lanes.map(({ id, forecast }, l) => {
    const loads = dusted(ledger.spotLoads[l], periods * forecast);
    return {
      lane: id,
      share: dusted(1 - onLane[l].share, 1),
      loads,
      spend: loads > 0 ? ledger.spotSpends[l] : 0,
    };
  });
  return {
    awards,
    carriers: used.sort((a, b) => b.spend - a.spend),
    market,
    costs: {
      contracts: sumOf(awards, ({ spend }) => spend),
      spot: sumOf(market, ({ spend }) => spend),
      shortfalls: sumOf(used, ({ shortfallCost }) => shortfallCost),
      fixed: ledger.fixedCost,
    },
    rules: ruleStandings(tender, award),
    broken: brokenBy(tender, award),
  };
}
