import { InputError, refuseUnknownOptions, sum, type Fault, type RunOptions } from "@haulwise/core";
import type { Solver } from "@haulwise/lp";
import { createStream } from "@haulwise/scenarios";
import { bestLoadByMilp } from "./decision/milp.js";
import { chainOf } from "./exact/chain.js";
import { drawArrivals } from "./model/arrivals.js";
import { playDay } from "./model/day.js";
import { countsOf, freightsOf, type Consolidation } from "./model/instance.js";
import { combine, type Counts, type Load } from "./model/layout.js";
import type { Freight } from "./model/schema.js";
import { planOf, type DayPlan } from "./plan.js";
import { checkPolicy, pricesOf, ruleOf, type SavedConsolidationPolicy } from "./saved-policy.js";
import { solveConsolidation } from "./solve.js";

/** A morning to decide on. */
export interface Morning {
  /** From 1. */
  day: number;
  /** All that are known, with releases and windows counted from this day. */
  freights: readonly Freight[];
}

/** Options of `decideDay`. */
export interface DecideOptions extends Pick<RunOptions, "seed" | "signal"> {
  /** Decides by the paper's MILP on this solver, in place of the exact search. Needs linear features. */
  milp?: Solver;
}

/** A day's plan, and the freights that it leaves for the next morning. */
export interface DayDecision {
  plan: DayPlan;
  tomorrow: Freight[];
  warnings: Fault[];
}

// A morning that `dp` never listed is solved afresh, within a fraction of a second.
const QUICK_WORK = 1e7;
const QUICK_DAYS_TRAINED = 4000;
const NIGHTS_SAMPLED = 2000;
const FAR_OUTSIDE = 1.25;

/** The most freights on any morning of a long run in which none ever sails. It stops at `enough`. */
function busiestMorning(instance: Consolidation, enough: number): number {
  const stream = createStream(1, "busiest morning");
  const stay = instance.layout.empty();
  let counts = instance.start;
  let most = sum(counts);
  for (let night = 0; night < NIGHTS_SAMPLED && most < enough; night++) {
    counts = combine(playDay(instance, counts, stay).state, drawArrivals(instance, stream));
    most = Math.max(most, sum(counts));
  }
  return most;
}

async function solveAfresh(
  instance: Consolidation,
  day: number,
  counts: Counts,
  options: DecideOptions,
): Promise<{ load: Load; warning: string }> {
  const rest = { ...instance, days: instance.days - day, start: counts };
  const chain = chainOf(rest);
  const exact = !(chain instanceof InputError) && chain.work <= QUICK_WORK;
  const { policy } = await solveConsolidation(rest, {
    ...options,
    method: exact ? "dp" : "adp",
    iterations: Math.ceil(QUICK_DAYS_TRAINED / rest.days),
    simulations: 0,
  });
  const how = policy.method === "dp" ? "solved afresh, exactly" : "planned by a short run of adp";
  const warning = `These freights cannot follow from the instance's own, so the days left were ${how}.`;
  return { load: ruleOf(rest, policy)(0, counts)!, warning };
}

/** What a saved policy does on a morning. */
export async function decideDay(
  instance: Consolidation,
  policy: SavedConsolidationPolicy,
  { day, freights }: Morning,
  options: DecideOptions = {},
): Promise<DayDecision> {
  refuseUnknownOptions(options, ["milp"]);
  const saved = checkPolicy(instance, policy);
  if (!Number.isInteger(day) || day < 1 || day > instance.days) {
    throw new InputError({
      place: "day",
      message: `must be a whole number from 1 to ${instance.days}.`,
    });
  }
  if (options.milp && saved.method === "dp") {
    throw new InputError({
      place: "milp",
      message: "does not apply to a policy of dp. Leave it out.",
    });
  }
  const counts = countsOf(instance, freights);
  const warnings: Fault[] = [];
  let load = options.milp
    ? bestLoadByMilp(instance, counts, pricesOf(instance, saved)[day - 1], options.milp)
    : ruleOf(instance, saved)(day - 1, counts);
  if (!load) {
    const afresh = await solveAfresh(instance, day - 1, counts, options);
    load = afresh.load;
    warnings.push({ message: afresh.warning });
  }
  const usual = sum(counts) / FAR_OUTSIDE;
  const busiest = saved.method === "adp" ? busiestMorning(instance, usual) : usual;
  if (busiest < usual) {
    warnings.push({
      message:
        `Today's ${sum(counts)} freights are far more than the ${busiest} or so that training saw at most. ` +
        "Solve again with them as the instance's freights.",
    });
  }
  const tomorrow = freightsOf(instance, playDay(instance, counts, load).state);
  return { plan: planOf(instance, counts, load), tomorrow, warnings };
}
