import {
  refuseUnknownOptions,
  Run,
  summarize,
  type RunOptions,
  type Summary,
} from "@haulwise/core";
import { riskMeasure } from "@haulwise/cuts";
import { createSolver } from "@haulwise/lp";
import { BASELINE_NAMES, FORECASTS, RULES_OF_THUMB } from "../baselines.js";
import { explainConflict } from "../conflict.js";
import { readAward, type GivenShare } from "../holds.js";
import type { TenderPlan } from "../plan.js";
import { totalsOf } from "../evaluation/period.js";
import { evaluateAward } from "../evaluation/risk.js";
import { refuseTooLarge, type TenderInstance } from "../reading/read.js";
import { problemOf, type Tender } from "../tender.js";
import { appraise, trialOf, type Appraisal } from "./appraise.js";
import {
  chooseByDecomposition,
  chooseByExtensiveForm,
  type Choice,
  type ChoiceOptions,
} from "./choose.js";
import {
  checkOptions,
  optimises,
  TENDER_METHODS,
  type TenderMethod,
  type TenderOptions,
} from "./options.js";
import { ruleCosts } from "./rule-costs.js";
import { boundForLaws } from "./sampled-bound.js";

const DEFAULT_GAP = { extensive: 1e-6, other: 1e-3 };
const DEFAULT_REPLICATIONS = 5;
/** A result is priced even when the time is up, for at most this long. */
const LEAST_EVALUATION_SECONDS = 0.5;

/** An award with its cost. Under a risk measure the objective is still the mean, and the bound and gap are on the risk. */
export interface TenderResult extends Summary {
  plan: TenderPlan | null;
  statistics: Record<string, number>;
  /** What befell the workers, if anything did. */
  warnings?: string[];
  /** @internal */
  appraisal?: Appraisal;
}

function choose(
  method: TenderMethod,
  tender: Tender,
  options: ChoiceOptions,
  limits: RunOptions,
  rivals: boolean,
): Promise<Choice> | Choice {
  if (method === "decomposition") return chooseByDecomposition(tender, options, limits, rivals);
  if (method === "extensive") return chooseByExtensiveForm(tender, options, limits, rivals);
  if (method === "forecast" || method === "scorecard") {
    // Its figures are on paper, and would read as the award's own.
    const onProgress = (): void => limits.onProgress?.({ phase: "searching", seconds: 0 });
    return chooseByDecomposition(
      FORECASTS[method](tender),
      options,
      { ...limits, onProgress },
      false,
    );
  }
  return {
    award: RULES_OF_THUMB[method](tender),
    bound: 0,
    stopped: "evaluated",
    simple: [],
    statistics: {},
  };
}

function forEvaluation(run: Run, part: "all" | "half" = "all"): Run {
  const limits = run.shareOrGrace(part);
  return new Run({ ...limits, timeLimit: Math.max(limits.timeLimit!, LEAST_EVALUATION_SECONDS) });
}

function evaluated(
  appraisal: Appraisal,
  stopped: "evaluated" | "interrupted" | "time-limit" = "evaluated",
): TenderResult {
  return {
    ...summarize({ sense: "min", stopped, objective: appraisal.objective }),
    plan: appraisal.plan,
    statistics: {},
    appraisal,
  };
}

/** `solveTender`, with the figures that a report needs. */
export async function solveAndAppraise(
  instance: TenderInstance,
  options: TenderOptions,
): Promise<TenderResult> {
  checkOptions(options);
  const run = new Run(options);
  const { method = TENDER_METHODS[0], iterations, workers, signal, rivals = true } = options;
  const {
    gap = DEFAULT_GAP[method === "extensive" ? method : "other"],
    replications = DEFAULT_REPLICATIONS,
  } = options;
  const risk = riskMeasure(options.risk) ? options.risk : undefined;
  const { laws } = instance;
  const tender = problemOf(instance);
  if (laws) {
    const { samples = laws.samples } = options;
    refuseTooLarge(tender.bids.length, samples);
    tender.outcomes = laws.draw(samples, run.seed, "training");
  }
  const trial = trialOf(instance, run.seed, options.simulations);
  const how = {
    gap,
    iterations,
    workers,
    signal,
    risk,
    solver: await createSolver(options.solver),
  };
  const part = options.ruleCosts ? "sideStep" : laws ? "half" : "all";
  const {
    award,
    bound,
    stopped,
    simple,
    statistics,
    warnings = [],
  } = await choose(method, tender, how, run.share(part), rivals);
  if (bound === Infinity) {
    const reason = await explainConflict(tender, how.solver, run.share());
    return {
      ...summarize({ sense: "min", stopped: "infeasible", reason }),
      plan: null,
      statistics,
    };
  }
  const boundKind = laws ? "sampled" : "proven";
  if (!award)
    return {
      ...summarize({ sense: "min", stopped, ...(optimises(method) && { bound, boundKind }) }),
      plan: null,
      statistics,
    };

  const appraisal = await appraise(
    instance,
    award,
    simple,
    trial,
    forEvaluation(run, laws ? "half" : "all"),
  );
  const { plan, objective } = appraisal;
  if (!optimises(method)) {
    if (method === "forecast" || method === "scorecard")
      [plan.promised] = totalsOf(FORECASTS[method](tender), award);
    return {
      ...evaluated(appraisal, stopped === "interrupted" ? stopped : "evaluated"),
      statistics,
    };
  }
  const ending = { sense: "min", stopped, target: gap } as const;
  let summary: Summary;
  if (risk) {
    const { value } = evaluateAward(tender, award, risk);
    summary = summarize({
      ...ending,
      objective,
      risk: value,
      bound: Math.min(bound, value),
      boundKind,
    });
  } else if (laws) {
    const limits = run.share(options.ruleCosts ? "sideStep" : "lastStep");
    const statistical = await boundForLaws(
      tender,
      laws,
      { award, objective, replications },
      how,
      limits,
    );
    statistics.sampledBound = bound;
    summary = summarize({
      ...ending,
      objective,
      bound: statistical ?? bound,
      boundKind: statistical === null ? boundKind : "statistical",
    });
  } else summary = summarize({ ...ending, objective, bound: Math.min(bound, objective.mean) });
  if (options.ruleCosts) {
    const costs = await ruleCosts(tender, award, how, run.share("lastStep"));
    plan.rules = plan.rules.map((standing, r) => ({ ...standing, ...costs[r] }));
  }
  const { rival: best } = appraisal;
  const rival = best && {
    method: best.method,
    name: BASELINE_NAMES[best.method],
    objective: best.objective,
    saving: best.saving,
    halfWidth: best.halfWidth,
  };
  return {
    ...summary,
    plan,
    ...(rival && { rival }),
    ...(warnings.length > 0 && { warnings }),
    statistics,
    appraisal,
  };
}

function withoutAppraisal(result: TenderResult): TenderResult {
  delete result.appraisal;
  return result;
}

/** Awards a tender. Rules that cannot all hold give the status `infeasible`, with a smallest set of them as the `reason`. */
export async function solveTender(
  instance: TenderInstance,
  options: TenderOptions = {},
): Promise<TenderResult> {
  return withoutAppraisal(await solveAndAppraise(instance, options));
}

/** `priceAward`, with the figures that a report needs. */
export async function priceAndAppraise(
  instance: TenderInstance,
  awards: readonly GivenShare[],
  options: RunOptions & Pick<TenderOptions, "simulations">,
): Promise<TenderResult> {
  refuseUnknownOptions(options, ["simulations"]);
  const run = new Run(options);
  const trial = trialOf(instance, run.seed, options.simulations);
  return evaluated(
    await appraise(instance, readAward(instance, awards), [], trial, forEvaluation(run)),
  );
}

/** Prices a given award, such as a plan's `awards`, even if it breaks rules. The plan's `broken` names those. */
export async function priceAward(
  instance: TenderInstance,
  awards: readonly GivenShare[],
  options: RunOptions & Pick<TenderOptions, "simulations"> = {},
): Promise<TenderResult> {
  return withoutAppraisal(await priceAndAppraise(instance, awards, options));
}
