import { sumOf } from "@haulwise/core";
import { riskMeasure, type RiskSpec } from "@haulwise/cuts";
import type { Award, Tender } from "../tender.js";
import { totalsOf } from "./period.js";

/** An award with the value that a search minimises. */
export interface EvaluatedAward {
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

export function evaluateAward(tender: Tender, award: Award, risk?: RiskSpec): EvaluatedAward {
  const totals = totalsOf(tender, award);
  const weights = riskWeights(tender, totals, risk);
  return { award, value: sumOf(totals, (total, s) => weights[s] * total), weights };
}
