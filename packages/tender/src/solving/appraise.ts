import { checkCount, InputError, sumOf, type Estimate, type Run } from "@haulwise/core";
import { amount } from "@haulwise/figures";
import { brokenBy, planOf, rivalAmong, type ComparedAward, type TenderPlan } from "../plan.js";
import { ledgerOf, meanOver, type Ledger, type Trial } from "../evaluation/ledger.js";
import { totalsOf } from "../evaluation/period.js";
import type { TenderInstance } from "../reading/read.js";
import type { Award } from "../tender.js";
import type { Simple } from "./choose.js";

/** Fresh draws from laws: by default as many as make this many lane-periods, within this range. */
const DRAWS = { lanePeriods: 500_000, fewest: 500, most: 20_000, mostLanePeriods: 20_000_000 };

/** An award as a plan, with the figures behind it. */
export interface Appraisal {
  award: Award;
  plan: TenderPlan;
  objective: Estimate;
  ledger: Ledger;
  /** The cheapest simple award that keeps every rule. */
  rival?: ComparedAward;
  /** Each simple award's total in each of the ledger's outcomes. */
  others: Map<string, number[]>;
}

/** The outcomes that price every award. They depend on the instance and the seed alone. */
export function trialOf(
  { laws, lanes, outcomes }: TenderInstance,
  seed: number,
  simulations?: number,
): Trial {
  if (!laws) return { outcomes, sampled: false };
  const usual = Math.min(
    DRAWS.most,
    Math.max(DRAWS.fewest, Math.round(DRAWS.lanePeriods / lanes.length)),
  );
  const count = simulations || usual;
  checkCount("simulations", count, 2);
  const most = Math.floor(DRAWS.mostLanePeriods / lanes.length);
  if (count > most) {
    throw new InputError(
      { place: "simulations", message: `may be at most ${amount(most)} with this many lanes.` },
      { code: "limit-exceeded" },
    );
  }
  return { outcomes: laws.draw(count, seed, "evaluation"), sampled: true };
}

/** What an award would have cost in the held-out weeks, with their part of its fixed costs. */
function heldOutCost(instance: TenderInstance, award: Award): number {
  return sumOf(totalsOf(instance, award, instance.heldOut), (total) => total / instance.periods);
}

/** Prices an award, and the simple ones on the same outcomes for as long as time allows. */
export async function appraise(
  instance: TenderInstance,
  award: Award,
  simple: readonly Simple[],
  given: Trial,
  run: Run,
): Promise<Appraisal> {
  const ledger = await ledgerOf(instance, award, given, run);
  const { trial, totals } = ledger;
  const plan = planOf(instance, award, ledger);
  const others = new Map<string, number[]>();
  const alternatives: ComparedAward[] = [];
  for (const { method, award: other, promised } of simple) {
    if (run.stopped) break;
    const theirs = (await ledgerOf(instance, other, trial, run)).totals;
    if (theirs.length < totals.length) break;
    const { mean: saving, halfWidth } = meanOver(
      trial,
      theirs.map((total, s) => total - totals[s]),
    );
    others.set(method, theirs);
    const broken = brokenBy(instance, other);
    alternatives.push({
      method,
      objective: meanOver(trial, theirs).mean,
      saving,
      halfWidth,
      ...(promised === undefined ? {} : { promised }),
      broken,
    });
  }
  if (alternatives.length > 0 && alternatives.length === simple.length)
    plan.alternatives = alternatives;
  const rival = rivalAmong(plan.alternatives);
  if (instance.heldOut.length > 0) {
    const weeks = instance.derived!.weeks.slice(-instance.heldOut.length);
    const theirs = simple.find(({ method }) => method === rival?.method);
    plan.heldOut = {
      weeks: weeks.length,
      from: weeks[0].date,
      paid: sumOf(weeks, ({ spend }) => spend),
      cost: heldOutCost(instance, award),
      ...(theirs && { rivalCost: heldOutCost(instance, theirs.award) }),
    };
  }
  return { award, plan, objective: meanOver(trial, totals), ledger, rival, others };
}
