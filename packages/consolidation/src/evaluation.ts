import {
  checkCount,
  InputError,
  Run,
  simulatedMean,
  sum,
  type Estimate,
  type RunOptions,
} from "@haulwise/core";
import type { SampledWorld, ValueFunctions } from "@haulwise/dp";
import type { Alternative } from "@haulwise/figures";
import { evaluateBySimulation, type Path, type PathCost } from "@haulwise/policies";
import { listChain, requireChain, startSampler, type Chain } from "./exact/chain.js";
import { follow } from "./exact/induction.js";
import { playDay } from "./model/day.js";
import type { Consolidation } from "./model/instance.js";
import { combine, type Counts, type Load } from "./model/layout.js";
import { consolidationWorld, type LoadRule } from "./model/world.js";
import {
  MYOPIC,
  ruleOf,
  stepsOf,
  type LoadSteps,
  type SavedConsolidationPolicy,
} from "./saved-policy.js";
import { inTime, type Steps } from "./steps.js";

/** How a policy is evaluated. */
export interface EvaluationOptions extends RunOptions {
  /** The mean over every reachable state, in place of the instance's own first day. */
  allStates?: boolean;
  /** Paths to simulate where the states are too many for an exact price. 0 skips evaluation. */
  simulations?: number;
  /** Without `simulations`: the half-width wanted, as a share of the mean. Defaults to 0.005. */
  precision?: number;
}

/**
 * The options of an evaluation, by their earlier name.
 * @deprecated Use `EvaluationOptions`.
 */
export type PricingOptions = EvaluationOptions;

/** A policy's expected total, null if there was no time for it. */
export interface Price {
  estimate: Estimate | null;
  /** Where exact, the expected total from each first day; otherwise each path's total. */
  costs: number[];
  exact: boolean;
}

// Asking a policy about this many mornings takes a second or two.
const MOST_MORNINGS = 300_000;
const DEFAULT_PRECISION = 0.005;

/** The instance as the evaluator sees it, from its own first day or from any state. */
export function worldOf(instance: Consolidation, allStates = false): SampledWorld<Load> {
  return consolidationWorld(
    instance,
    allStates ? startSampler(requireChain(instance, true)) : undefined,
  );
}

/** A policy's mornings along a path, and their cost: NaN if it has no load for one of them. */
export function* sail(
  instance: Consolidation,
  steps: LoadSteps,
  path: Path,
): Steps<{ cost: number; mornings: { counts: Counts; load: Load }[] }> {
  const mornings = [];
  let [cost, waiting] = [0, instance.layout.empty()];
  for (const { node, values } of path) {
    const counts = combine(waiting, values);
    const load = yield* steps(node, counts);
    if (!load) return { cost: NaN, mornings };
    mornings.push({ counts, load });
    const day = playDay(instance, counts, load);
    [cost, waiting] = [cost + day.cost, day.state];
  }
  return { cost, mornings };
}

export function exactPrice({ starts }: Chain, values: ValueFunctions<number> | null): Price {
  if (!values) return { estimate: null, costs: [], exact: true };
  const costs = Array.from(starts, (start) => values.tables[0][start]);
  return { estimate: { mean: sum(costs) / costs.length, halfWidth: 0 }, costs, exact: true };
}

/** Prices `adp` or `myopic`: exactly where the states are few, and else on simulated paths. */
export async function evaluatePolicy(
  instance: Consolidation,
  saved: Exclude<SavedConsolidationPolicy, { method: "dp" }>,
  options: EvaluationOptions,
): Promise<Price> {
  const run = new Run(options);
  const { allStates, simulations, precision = DEFAULT_PRECISION } = options;
  if (simulations === 0) return { estimate: null, costs: [], exact: false };
  if (simulations !== undefined) checkCount("simulations", simulations, 0);
  const chain = allStates ? requireChain(instance, true) : await inTime(listChain(instance), run);
  if (chain && !(chain instanceof InputError) && (allStates || chain.states <= MOST_MORNINGS)) {
    run.report({ phase: "evaluating" });
    const quietly = { ...run.share(), onProgress: undefined };
    const { values } = await follow(chain, ruleOf(instance, saved) as LoadRule, {
      ...quietly,
      stationary: saved.method === "myopic",
    });
    return exactPrice(chain, values);
  }
  const world = worldOf(instance);
  const how = { ...run.share(), sampler: world.sampler, simulations, precision };
  const steps = stepsOf(instance, saved);
  async function price(paths: Path[]): Promise<PathCost[]> {
    const priced: PathCost[] = [];
    for (const path of paths) {
      const voyage = run.stopped ? undefined : await inTime(sail(instance, steps, path), run);
      if (!voyage) break;
      priced.push({ cost: voyage.cost, controlled: voyage.cost });
    }
    return priced;
  }
  const { estimate, costs } = await evaluateBySimulation(world.graph, price, how);
  return { estimate, costs, exact: false };
}

export const MYOPIC_IN_WORDS = "planning one day at a time";

/** A policy's saving over `myopic`: exact, or paired on the paths that priced it. */
export async function savingOverMyopic(
  instance: Consolidation,
  price: Price,
  options: EvaluationOptions,
): Promise<Alternative | undefined> {
  if (!price.estimate) return undefined;
  const myopic = await evaluatePolicy(instance, MYOPIC, {
    ...options,
    simulations: price.exact ? undefined : price.costs.length,
  });
  if (!myopic.estimate) return undefined;
  const { mean, halfWidth } = myopic.estimate;
  const saving = price.exact
    ? { mean: mean - price.estimate.mean, halfWidth }
    : simulatedMean(
        myopic.costs.map((cost, path) => cost - price.costs[path]),
        { totals: myopic.costs },
      );
  return { name: MYOPIC_IN_WORDS, objective: mean, saving };
}
