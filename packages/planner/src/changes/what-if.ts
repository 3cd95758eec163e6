import { InputError, relativeGap, Run } from "@haulwise/core";
import type { Estimate, Progress, Result, RunOptions, Sense, Summary } from "@haulwise/core";
import { DEFAULT_TIME_LIMIT, difference } from "@haulwise/model-kit";
import type { Amount, PlanEntry, Problem, Table } from "@haulwise/model-kit";
import { parse } from "@haulwise/schema";
import type { Trial } from "../compare/rank.js";
import { tryMethod } from "../compare/trial.js";
import { holderOf, planFrom } from "../hold/given-plan.js";
import { heldBy, underHold, type Hold } from "../hold/hold.js";
import { labelled, labelsOf } from "../labels.js";
import type { SavedPolicy } from "../saved-policy.js";
import { settingsSchema, type Settings } from "../settings.js";
import { learntBy } from "../solve/earlier.js";
import type { SolveResult } from "../solve/solve.js";
import { holdAfter, planningAgain } from "./again.js";
import { withChanges, type Changed } from "./apply.js";
import { whatIfInWords, whatIfTable } from "./words.js";

/** What `whatIf` accepts. The time limit is for all the cases together. */
export interface WhatIfOptions extends Settings, Omit<RunOptions, "onProgress"> {
  onProgress?(progress: Progress & { change: string }): void;
}

/** One case: the plan under a change, and the plan that would be made for it. */
export interface WhatIfCase {
  change: string;
  /** With the plan held, and its operation trained for the change. */
  held: Summary & Pick<Result, "broken">;
  /** That objective less the one without any change, on common paths. */
  effect: Estimate | null;
  remade: Summary;
  /** What making the plan again gains over holding it, on common paths. */
  gain: Estimate | null;
  /** The items of which the new plan takes another amount. */
  differences: { id: string; held: Amount; remade: Amount }[];
}

/** A plan under several changes, as JSON data. The first case changes nothing. */
export interface WhatIfResult {
  version: 1;
  kind: "what-if";
  model: string;
  seed: number;
  seconds: number;
  sense: Sense;
  currency?: string;
  cases: WhatIfCase[];
  warnings: string[];
}

/** All that `whatIf` gives. */
export interface WhatIf {
  result: WhatIfResult;
  table: Table;
  /** What the table leaves unsaid, in sentences. */
  words: string[];
}

const NO_CHANGE = "no change";
// Amounts that agree to this share differ by a solver's rounding.
const SAME_AMOUNT = 1e-4;

function summaryOf(trial: Trial): Summary {
  const { sense, status, objective, halfWidth, bound, boundKind, gap, reason } = trial;
  return { sense, status, objective, halfWidth, bound, boundKind, gap, ...(reason && { reason }) };
}

/** The same loads as shares of a changed forecast. A smaller forecast keeps the shares, which cannot pass 100%. */
async function signedIn(
  changed: Problem,
  problem: Problem,
  entries: PlanEntry[],
): Promise<PlanEntry[]> {
  const { items } = await holderOf(problem);
  const [before, after] = [problem, changed].map(
    ({ instance }) => new Map(items(instance).map(({ id, shareOf }) => [id, shareOf])),
  );
  return entries.map(({ id, amount }) => {
    const ratio = (before.get(id) ?? 1) / (after.get(id) ?? 1);
    return { id, amount: ratio < 1 ? (amount as number) * ratio : amount };
  });
}

const gainOver = (held: Trial, remade: Trial): Estimate | null =>
  held.sense === "min" ? difference(held, remade) : difference(remade, held);

/** A plan that keeps the rules could be made again, so a search that ends on a worse one has found none. */
function atLeastAsGood(remade: Trial, held: Trial): Trial {
  const { objective, halfWidth, costs, plan } = held;
  const isAverse = remade.risk !== undefined;
  if (held.broken || isAverse || !((gainOver(held, remade)?.mean ?? 0) < 0)) return remade;
  const gap =
    remade.bound === null ? null : relativeGap({ mean: objective!, halfWidth }, remade.bound);
  return { ...remade, objective, halfWidth, gap, costs, plan };
}

async function differencesOf(
  problem: Problem,
  hold: Hold,
  { plan }: Trial,
): Promise<WhatIfCase["differences"]> {
  if (!plan) return [];
  const items = (await holderOf(problem)).items(problem.instance);
  const { entries } = await planFrom(problem, { plan });
  const [before, after] = [hold, { plan: entries, locked: [], barred: [] }].map(
    (one) => heldBy(one, items).amounts,
  );
  return items.flatMap(({ id }) => {
    const [held, remade] = [before.get(id)!, after.get(id)!];
    const [was, now] = [[held].flat(), [remade].flat()];
    const same = was.every(
      (one, k) => Math.abs(one - now[k]) <= SAME_AMOUNT * Math.max(1, Math.abs(one)),
    );
    return same ? [] : { id, held, remade };
  });
}

/**
 * Prices a run's plan under each of some changes, such as `demand +20%` or `without Blue Road`: once
 * held, and once made again. With the run's policy, each solve starts warm.
 */
export async function whatIf(
  problem: Problem,
  {
    result,
    policy,
  }: { result: Pick<SolveResult, "plan" | "settings" | "hold">; policy?: SavedPolicy },
  changes: readonly string[],
  options: WhatIfOptions = {},
): Promise<WhatIf> {
  const { signal, onProgress, timeLimit = DEFAULT_TIME_LIMIT, ...rest } = options;
  const given: Settings = parse(settingsSchema(), rest);
  const run = new Run({ signal, timeLimit, seed: given.seed ?? result.settings.seed });
  if (!changes.some((text) => text.trim()))
    throw new InputError('give a change, such as "demand +20%".');
  const { entries } = await planFrom(problem, result);
  // Every change is read before any is solved, so that a slip in the last costs no time.
  const worlds: [string, Changed][] = [[NO_CHANGE, await withChanges(problem, entries, [])]];
  for (const text of changes)
    worlds.push([text.trim(), await withChanges(problem, entries, [text])]);

  let solvesLeft = 2 * worlds.length;
  const warnings = new Set<string>();
  async function price(change: string, changed: Changed, plan?: PlanEntry[]): Promise<Trial> {
    const hold = holdAfter(result.hold, changed, plan);
    const holdsNothing = !plan && hold.locked.length + hold.barred.length === 0;
    const holding = await underHold(changed.problem, holdsNothing ? undefined : hold);
    const { method, settings } = await planningAgain(holding, result.settings, given, {
      choose: !plan,
    });
    const from = policy && (await learntBy({ problem, policy }, holding, method));
    const part = new Run({
      ...run.share(1 / solvesLeft--),
      onProgress: (progress) => onProgress?.({ ...progress, seconds: run.seconds, change }),
    });
    const trial = await tryMethod(method, holding, settings, part, { from, rivals: false });
    for (const text of trial.warnings) warnings.add(text);
    return trial;
  }

  const cases: WhatIfCase[] = [];
  let unchanged: Trial | undefined;
  for (const [change, changed] of worlds) {
    if (run.stopped && unchanged) {
      warnings.add(`"${change}" was not priced, as the run had ended (${run.stopped}).`);
      continue;
    }
    const signed = await signedIn(changed.problem, problem, entries);
    const held = await price(change, changed, signed);
    const remade = atLeastAsGood(await price(change, changed), held);
    unchanged ??= held;
    cases.push({
      change,
      held: { ...summaryOf(held), ...(held.broken && { broken: held.broken }) },
      effect: difference(held, unchanged),
      remade: summaryOf(remade),
      gain: gainOver(held, remade),
      differences: await differencesOf(
        changed.problem,
        holdAfter(result.hold, changed, signed),
        remade,
      ),
    });
  }
  const labels = await labelsOf(problem);
  const answer: WhatIfResult = {
    ...({ version: 1, kind: "what-if" } as const),
    ...{ model: problem.model, seed: run.seed, seconds: run.seconds, sense: cases[0].held.sense },
    ...(labels.currency && { currency: labels.currency }),
    cases,
    warnings: [...warnings],
  };
  return {
    result: answer,
    table: labelled(whatIfTable(answer), labels),
    words: whatIfInWords(answer),
  };
}
