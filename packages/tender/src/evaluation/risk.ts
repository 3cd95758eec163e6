import { riskMeasure, type RiskSpec } from "@haulwise/cuts";
import { sum, type Award, type Tender } from "../tender.js";
import { totalsOf } from "./period.js";

/** An award with the value that a search minimises. */
export interface PricedAward {
  award: Award;
  /** The expected total, or its risk. */
  value: number;
  /** The weights on the outcomes under which the mean total is that value. */
  weights: number[];
}

export function riskWeights(
  { outcomes }: Pick<Tender, "outcomes">,
  totals: readonly number[],
  risk?: RiskSpec,
): number[] {
  const probabilities = outcomes.map(({ probability }) => probability);
  return riskMeasure(risk)?.reweight(probabilities, totals) ?? probabilities;
}

export function priced(tender: Tender, award: Award, risk?: RiskSpec): PricedAward {
  const totals = totalsOf(tender, award);
  const weights = riskWeights(tender, totals, risk);
  return { award, value: sum(totals, (total, s) => weights[s] * total), weights };
}
