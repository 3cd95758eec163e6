import { InputError, sum, type RunOptions } from "@haulwise/core";
import { RecursiveLeastSquares } from "@haulwise/dp";
import { featuresOf, type FeatureSet } from "./approximate/train.js";
import { requireChain, startCounts, type Chain } from "./exact/chain.js";
import { optimize } from "./exact/induction.js";
import type { Consolidation } from "./model/instance.js";
import { exactPrice } from "./evaluation.js";
import type { ConsolidationResult } from "./solve.js";

/** How near a policy comes to the optimum, over the first days that it was priced from. */
export interface Accuracy {
  /** The mean optimal cost. */
  optimum: number;
  /** The mean of each first day's excess cost, as a share of its optimum. */
  meanGap: number;
  /** The mean squared excess. */
  meanSquaredError: number;
  /** For `adp` over all states: the share of the optimal costs' variance that its features explain. */
  rSquared?: number;
}

// Small enough to leave the fit as it is, large enough for collinear features.
const RIDGE = 1e-3;

const mean = (values: number[]): number => sum(values) / values.length;

/** Regresses the optimal costs on the features of the states themselves. */
function explained(chain: Chain, set: FeatureSet, costs: number[]): number | undefined {
  const features = featuresOf(chain.instance, set);
  const fit = new RecursiveLeastSquares(features.size, { forgetting: 0, ridge: RIDGE });
  const rowOf = (index: number): Float64Array => {
    const row = new Float64Array(features.size);
    features.write(0, startCounts(chain, chain.starts[index]), row);
    return row;
  };
  costs.forEach((cost, index) => fit.update(rowOf(index), cost));
  const errors = costs.map(
    (cost, index) => rowOf(index).reduce((sum, x, i) => sum + x * fit.weights[i], -cost) ** 2,
  );
  const centre = mean(costs);
  const variance = mean(costs.map((cost) => (cost - centre) ** 2));
  return variance > 0 ? 1 - mean(errors) / variance : undefined;
}

/** Sets a solution beside the exact one, which must fit. Null if time ran out. */
export async function measureAccuracy(
  instance: Consolidation,
  { plan, policy, price }: ConsolidationResult,
  options: RunOptions = {},
): Promise<Accuracy | null> {
  const allStates = "states" in plan;
  const chain = requireChain(instance, allStates);
  if (!price.exact) {
    throw new InputError("Accuracy needs a policy that was priced exactly. Solve over all states.");
  }
  const best = exactPrice(chain, (await optimize(chain, options)).values);
  if (!best.estimate || !price.estimate) return null;
  const excess = price.costs.map((cost, index) => cost - best.costs[index]);
  return {
    optimum: best.estimate.mean,
    meanGap: mean(
      excess.map((extra, index) => (best.costs[index] > 0 ? extra / best.costs[index] : 0)),
    ),
    meanSquaredError: mean(excess.map((extra) => extra ** 2)),
    rSquared:
      allStates && policy.method === "adp"
        ? explained(chain, policy.features, best.costs)
        : undefined,
  };
}
