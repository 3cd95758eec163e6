import { estimateMean, Run, type Estimate, type RunOptions } from "@haulwise/core";
import { Search } from "../decomposition/search.js";
import { evaluateAward } from "../evaluation/risk.js";
import type { Laws } from "../reading/uncertainty.js";
import type { Award, Tender } from "../tender.js";
import type { ChoiceOptions } from "./choose.js";

/** Rounds of the search that go to each sample's bound. */
const ITERATIONS = 4;

/**
 * A 95% bound for the laws themselves (Mak, Morton and Wood), or null if time allowed too few
 * samples. On each fresh sample, the award's cost less a bound for that sample overstates its true
 * distance from the best on average. That distance and the award's own cost each take half the risk.
 */
export async function boundForLaws(
  tender: Tender,
  laws: Laws,
  { award, objective, replications }: { award: Award; objective: Estimate; replications: number },
  options: ChoiceOptions,
  limits: RunOptions,
): Promise<number | null> {
  const run = new Run(limits);
  const distances: number[] = [];
  while (distances.length < replications && !run.stopped) {
    run.report({ phase: `replication ${distances.length + 1}` });
    const sample = {
      ...tender,
      outcomes: laws.draw(tender.outcomes.length, run.seed, "replication", distances.length),
    };
    const search = new Search(sample, options);
    try {
      search.offer(award);
      const share = new Run({
        ...run.share(1 / (replications - distances.length)),
        onProgress: undefined,
      });
      await search.begin(share.share());
      await search.improve(share.share(), ITERATIONS);
    } finally {
      await search.close();
    }
    if (run.stopped === "interrupted") break;
    distances.push(evaluateAward(sample, award).value - search.bound);
  }
  if (distances.length < 2) return null;
  const { mean, halfWidth } = estimateMean(distances);
  return Math.max(0, objective.mean - objective.halfWidth - mean - halfWidth);
}
