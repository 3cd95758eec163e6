import { InputError, Run, TIME_SHARES } from "@haulwise/core";
import type { Progress, Result, RunOptions } from "@haulwise/core";
import { estimateInWords, type Details } from "@haulwise/figures";
import { DEFAULT_TIME_LIMIT } from "@haulwise/model-kit";
import type { Job, Problem, Solved, Table } from "@haulwise/model-kit";
import { faultAt, parse } from "@haulwise/schema";
import { workerCount, type Transport } from "@haulwise/workers";
import { fingerprint } from "../fingerprint.js";
import { holdFrom, holdInResult, underHold, type Hold, type HoldOptions } from "../hold/hold.js";
import { labelled, labelledDetails, labelsOf } from "../labels.js";
import { chooseMethod } from "../methods.js";
import { loadModel } from "../models.js";
import { checkPolicy, resumedHold, resumedSettings, type SavedPolicy } from "../saved-policy.js";
import { settingsSchema, type Settings } from "../settings.js";
import { explained } from "../warnings.js";
import { certaintyInWords } from "./certainty.js";
import { throttled } from "./checkpoints.js";
import { learntBy, type EarlierRun } from "./earlier.js";
import { withLatePrice } from "./late-price.js";
import { reconciled, RIVAL_TIME, withRival } from "./rival.js";
import { recorder } from "./trace.js";

/** What `solve` accepts: its settings, the control of long work, and what to hand back. */
export interface SolveOptions extends Settings, RunOptions, HoldOptions {
  /** Also work out what a report shows. A part of the time limit is kept for it. */
  details?: boolean;
  /** Also hand back the policy, where the method has one. */
  policy?: boolean;
  /** Given the policy so far, every few seconds, by a method that can resume. */
  onCheckpoint?(policy: SavedPolicy): void | Promise<void>;
  /** A checkpoint or a saved policy of the same instance, to go on from. */
  resume?: SavedPolicy;
  /** A run on a like instance, from which SDDP starts warm. */
  from?: EarlierRun;
  /** Workers to use in place of this machine's threads. */
  transport?: Transport;
}

/** A result with the settings that gave it: what the command prints with `--json`, and stores. */
export interface SolveResult extends Result {
  settings: Settings;
  /** The plan, locks and bars that were given, if any. */
  hold?: Hold;
  /** Counts of the work done, which differ by method and may change between releases. */
  statistics: Record<string, unknown>;
  /** What was mended in the input, and what the run or its report had to leave out. */
  warnings: string[];
}

/** All that `solve` gives, as JSON data. */
export interface Solution {
  result: SolveResult;
  /** The decision in a planner's sentences. */
  decision: string[];
  /** Its cost, and how sure that is. */
  certainty: string[];
  /** The plan as plain rows. */
  tables: Table[];
  /** The problem's `tables`, where it was read from some, for the report's footer. */
  read?: Problem["tables"];
  /** The progress reported on the way, thinned. */
  trace: Progress[];
  /** If asked for, and there is a plan: what `solveReport` shows of it. */
  details?: Details;
  /** With the details: files that the input's own format defines, by name. */
  attachments?: Record<string, string>;
  /** If asked for, and the method leaves one. */
  policy?: SavedPolicy;
}

const DETAILS_SECONDS = { least: 0.3, kept: 5, interrupted: 1 };

function detailsOptions(run: Run): RunOptions {
  const { least, kept, interrupted } = DETAILS_SECONDS;
  const options =
    run.stopped === "interrupted"
      ? { seed: run.seed, timeLimit: interrupted }
      : { ...run.share(), timeLimit: Math.max(least, Math.min(run.secondsLeft, 4 * kept)) };
  return { ...options, onProgress: () => run.report({ phase: "reporting" }) };
}

function totalInWords({ objective, halfWidth, currency }: SolveResult): string | undefined {
  if (objective === null) return undefined;
  const total = estimateInWords({ mean: objective, halfWidth });
  return currency ? `${total} ${currency}` : total;
}

/** A report that fails must not cost the user the plan. */
async function detailsOf(
  solved: Solved,
  run: Run,
  warnings: string[],
): Promise<Details | undefined> {
  if (solved.plan === null) return undefined;
  try {
    return await solved.details?.(detailsOptions(run), (text) => warnings.push(text));
  } catch (error) {
    warnings.push(`The report lacks its charts: ${(error as Error).message}`);
    return undefined;
  }
}

/**
 * Plans one instance, in 60 seconds at most unless told otherwise. When stopped, it returns the best
 * so far. An option that the method would ignore is an `InputError`; an infeasible instance is a status.
 */
export async function solve(problem: Problem, options: SolveOptions = {}): Promise<Solution> {
  const { signal, onProgress, details, policy, onCheckpoint, resume, transport, ...given } =
    options;
  const { timeLimit = DEFAULT_TIME_LIMIT, plan, lock, bar, from, ...rest } = given;
  // JSON cannot hold an infinite limit, but a caller may ask for one.
  parse(settingsSchema(), { timeLimit: timeLimit === Infinity ? 0 : timeLimit });
  const checked: Settings = parse(settingsSchema(), rest);
  const saved = resume && (await checkPolicy(problem, resume));
  const settings = {
    ...(saved ? resumedSettings(saved, checked) : checked),
  } as SavedPolicy["settings"];
  const seed = (settings.seed ??= 1);

  const trace: Progress[] = [];
  const record = recorder(trace);
  const report = (progress: Progress): void => {
    if (progress.bound !== undefined || progress.objective !== undefined) record(progress);
    onProgress?.(progress);
  };
  const run = new Run({ signal, seed, timeLimit, onProgress: report });
  const asked = await holdFrom(problem, { plan, lock, bar });
  const hold = saved ? resumedHold(saved, asked) : asked;
  const holding = await underHold(problem, hold);
  const { model, instance, held } = holding;
  const definition = await loadModel(model);
  const method = await chooseMethod(definition, holding, settings);
  if (saved && !method.resumes) {
    throw new InputError(
      faultAt(["resume"], `the method ${method.name} cannot resume. Solve afresh.`),
    );
  }

  const learnt = from && (await learntBy(from, problem, method));

  let identity: Promise<string> | undefined;
  const save = async (data: unknown, plan: unknown): Promise<SavedPolicy> => ({
    version: 1,
    kind: "policy",
    model,
    method: method.name,
    instance: await (identity ??= fingerprint(problem)),
    settings,
    ...(hold && { hold }),
    plan,
    policy: data,
  });
  const kept = details ? Math.min(TIME_SHARES.reserve * timeLimit, DETAILS_SECONDS.kept) : 0;
  const job: Job = {
    ...settings,
    ...run.share(),
    seed,
    timeLimit,
    workers: workerCount(settings.workers),
    transport,
    resume: saved?.policy,
    held,
    from: learnt,
    checkpoint:
      onCheckpoint && throttled(run, async (data) => onCheckpoint(await save(data, null))),
  };

  const rivalled = !settings.skipRival && settings.simulations !== 0;
  const rivals = (rivalled && method.rivals?.(instance, job)) || [];
  const { keptShare, keptSeconds } = RIVAL_TIME;
  const worthTime = rivals.length > 0 && !rivals[0].isTooLarge?.();
  const keptForRival = worthTime ? Math.min(keptShare * timeLimit, keptSeconds) : 0;
  job.timeLimit = Math.max(0, run.secondsLeft - kept - keptForRival);

  const solved = await method.run(instance, job);
  try {
    const { plan, statistics = {} } = solved;
    Object.assign(settings, solved.settings);
    const priced = await withLatePrice(solved, settings, run);
    const warnings = [...problem.warnings, ...(solved.warnings ?? [])];
    const summary = await withRival(
      { ...solved, summary: explained({ ...solved, summary: priced }, settings) },
      rivals,
      new Run(run.share("all", Math.max(0, run.secondsLeft - kept))),
      warnings,
    );
    if (from && !learnt) {
      warnings.push(
        `It started cold: ${method.name} can take nothing from a run of ${from.policy.method}.`,
      );
    }
    const data = (policy ? await solved.policy?.() : null) ?? null;
    const labels = await labelsOf(problem);
    const extras = {
      // A resumed run that stopped before it had a policy must not lose the one it began with.
      policy: data === null ? (policy ? saved : undefined) : await save(data, plan),
      details: details
        ? labelledDetails(reconciled(await detailsOf(solved, run, warnings), summary), labels)
        : undefined,
      attachments: details
        ? await solved.attachments?.(problem.files[0], detailsOptions(run), (text) =>
            warnings.push(text),
          )
        : undefined,
    };
    const tables =
      plan === null
        ? []
        : ((await solved.tables?.(detailsOptions(run))) ?? definition.tables(instance, plan));
    const header = { version: 1, model, method: method.name, seed, seconds: run.seconds } as const;
    const terms = {
      ...(labels.currency && { currency: labels.currency }),
      ...holdInResult(
        { ...holding, broken: [...(holding.broken ?? []), ...(solved.broken ?? [])] },
        solved.held,
      ),
      ...(hold && { hold }),
    };
    const result = { ...header, ...summary, plan, ...terms, settings, statistics, warnings };
    return {
      result,
      decision: plan === null ? [] : definition.describe(instance, plan, totalInWords(result)),
      certainty: certaintyInWords(result),
      tables: tables.map((table) => labelled(table, labels)),
      ...(problem.tables && { read: problem.tables }),
      trace,
      ...extras,
    };
  } finally {
    await solved.dispose?.();
  }
}
