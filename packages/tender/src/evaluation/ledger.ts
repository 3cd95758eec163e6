import { simulatedMean, sum, sumOf, type Estimate, type Run } from "@haulwise/core";
import type { Award, Outcome, Tender } from "../tender.js";
import { Dispatcher } from "./period.js";

/** A sample is never cut shorter than this. */
const FEWEST_DRAWS = 100;

/** The outcomes on which awards are priced: all there are, or a fresh sample. */
export interface Trial {
  outcomes: Outcome[];
  sampled: boolean;
}

/** An award's expected loads and money over the whole contract. */
export interface Ledger {
  /** The outcomes that it rests on, which time may have cut short. */
  trial: Trial;
  winners: {
    bid: number;
    share: number;
    rate: number;
    loads: number;
    tendered: number;
    accepted: number;
  }[];
  /** By lane. */
  spotLoads: number[];
  spotSpends: number[];
  /** By carrier. */
  shortfallCosts: number[];
  fixedCost: number;
  /** By outcome, as if every period were that one: the total cost, and the loads that go to the market. */
  totals: number[];
  spotVolumes: number[];
}

/** Runs an award through every outcome. Once `run` has stopped, a sample ends early. */
export async function ledgerOf(
  tender: Tender,
  award: Award,
  { outcomes, sampled }: Trial,
  run: Run,
): Promise<Ledger> {
  const dispatcher = new Dispatcher(tender, award);
  const winners = dispatcher.winners.map((winner) => ({
    ...winner,
    loads: 0,
    tendered: 0,
    accepted: 0,
  }));
  const [spotLoads, spotSpends] = [0, 1].map(() => tender.lanes.map(() => 0));
  const shortfallCosts = tender.carriers.map(() => 0);
  const [totals, spotVolumes]: number[][] = [[], []];
  for (const outcome of outcomes) {
    await run.yieldToEvents();
    if (sampled && run.stopped && totals.length >= FEWEST_DRAWS) break;
    const period = dispatcher.run(outcome);
    const weight = outcome.probability;
    winners.forEach((winner, k) => {
      const tendered = weight * winner.share * outcome.volumes[tender.bids[winner.bid].lane];
      winner.loads += weight * period.hauls[k];
      winner.tendered += tendered;
      winner.accepted += tendered * period.accepted[k];
    });
    period.spotLoads.forEach((loads, lane) => {
      spotLoads[lane] += weight * loads;
      spotSpends[lane] += weight * loads * outcome.spotRates[lane];
    });
    period.shortfallCosts.forEach((fee, c) => (shortfallCosts[c] += weight * fee));
    totals.push(dispatcher.fixedCost + tender.periods * period.cost);
    spotVolumes.push(tender.periods * sum(period.spotLoads));
  }
  const seen = outcomes.slice(0, totals.length);
  const mass = sumOf(seen, ({ probability }) => probability);
  const whole = (value: number): number => (value * tender.periods) / mass;
  return {
    trial: {
      sampled,
      outcomes: seen.map((outcome) => ({ ...outcome, probability: outcome.probability / mass })),
    },
    winners: winners.map((one) => ({
      ...one,
      loads: whole(one.loads),
      tendered: whole(one.tendered),
      accepted: whole(one.accepted),
    })),
    spotLoads: spotLoads.map(whole),
    spotSpends: spotSpends.map(whole),
    shortfallCosts: shortfallCosts.map(whole),
    fixedCost: dispatcher.fixedCost,
    totals,
    spotVolumes,
  };
}

/** The mean of a value for each of a trial's outcomes: exact, or with its interval. */
export function meanOver({ outcomes, sampled }: Trial, values: readonly number[]): Estimate {
  return sampled
    ? simulatedMean(values)
    : { mean: sumOf(outcomes, (o, s) => o.probability * values[s]), halfWidth: 0 };
}
