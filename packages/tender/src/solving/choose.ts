import { OPTIMALITY_GAP, Run, type RunOptions, type Status } from "@haulwise/core";
import { FORECASTS, RULES_OF_THUMB, type Baseline } from "../baselines.js";
import { Search, type SearchOptions } from "../decomposition/search.js";
import { solveExtensive } from "../formulation/extensive.js";
import { evaluateAward, type EvaluatedAward } from "../evaluation/risk.js";
import { roundForSigning } from "../signing.js";
import type { Award, Tender } from "../tender.js";

/** The part of the gap, and the most of the cost, that a search leaves for rounding to use up. */
const ROUNDING = { partOfGap: 0.3, most: 0.0003 };
/** The seconds kept for rounding and evaluation, at most. */
const CLOSING_SECONDS = 5;
/** A forecast's award is a rival once it is this near to that forecast's best. */
const RIVAL = { gap: 0.003, iterations: 3 };

/** A simple award, with what its own forecast says that it costs. */
export interface Simple {
  method: Baseline;
  award: Award;
  promised?: number;
}

/** What a method chose on the outcomes that it was given. */
export interface Choice {
  /** Null if none was found. */
  award: Award | null;
  /** Infinity where no award keeps the rules. */
  bound: number;
  stopped: Exclude<Status, "optimal">;
  simple: Simple[];
  statistics: Record<string, number>;
  warnings?: string[];
}

/** How to choose. */
export interface ChoiceOptions extends SearchOptions {
  iterations?: number;
}

/** Runs a search from start to end, and frees it. `meanwhile` comes after its first award. */
export async function searched(
  tender: Tender,
  options: ChoiceOptions,
  limits: RunOptions,
  { start, meanwhile }: { start?: Award; meanwhile?: (search: Search) => Promise<void> } = {},
): Promise<Search> {
  const run = new Run(limits);
  const search = new Search(tender, options);
  try {
    search.offer(start);
    await search.begin(run.share());
    if (search.best) await meanwhile?.(search);
    await search.improve(run.share(), options.iterations);
    return search;
  } finally {
    await search.close();
  }
}

/** Every simple award that can be made in the time. */
async function simpleAwards(
  tender: Tender,
  { solver, signal }: ChoiceOptions,
  limits: RunOptions,
): Promise<Simple[]> {
  const run = new Run({ ...limits, onProgress: undefined });
  const simple: Simple[] = [];
  for (const [method, part] of [
    ["scorecard", "half"],
    ["forecast", "all"],
  ] as const) {
    if (run.stopped) break;
    const { best } = await searched(
      FORECASTS[method](tender),
      { ...RIVAL, solver, signal, workers: 1 },
      run.share(part),
    );
    if (best) simple.unshift({ method, award: best.award, promised: best.value });
  }
  for (const [method, make] of Object.entries(RULES_OF_THUMB)) {
    const award = make(tender);
    if (award.size > 0 || method === "no-contract")
      simple.push({ method: method as Baseline, award });
  }
  return simple;
}

/** The time for the search itself. */
function beforeClosing(run: Run): RunOptions {
  const kept = run.share("reserve", CLOSING_SECONDS).timeLimit!;
  return { ...run.share(), timeLimit: run.secondsLeft - kept };
}

/** Rounds an award as far as the gap allows; or if that is out of reach, as far as costs very little. */
function signed(
  tender: Tender,
  { award, value }: EvaluatedAward,
  bound: number,
  { gap, risk, solver }: ChoiceOptions,
  run: Run,
): Promise<Award> {
  const [withinGap, nearly] = [
    bound / (1 - Math.max(gap, OPTIMALITY_GAP / 2)),
    value * (1 + ROUNDING.most),
  ];
  const most = value <= withinGap ? Math.min(withinGap, nearly) : nearly;
  const affordable = (rounded: Award): boolean =>
    evaluateAward(tender, rounded, risk).value <= most;
  const limits = run.shareOrGrace("half");
  if (run.stopped === "interrupted") limits.timeLimit! /= 2;
  return roundForSigning(tender, award, affordable, solver, limits);
}

/** A choice whose award is not yet rounded. */
type Unrounded = Omit<Choice, "award"> & { best: EvaluatedAward | null };

/** With `rivals`, the simple awards are made too. */
type Method<Limits, Found> = (
  tender: Tender,
  options: ChoiceOptions,
  limits: Limits,
  rivals: boolean,
) => Promise<Found>;

/** A method that finds an award and then rounds it, with some of the time and of the gap kept for that. */
function withRounding(find: Method<Run, Unrounded>): Method<RunOptions, Choice> {
  return async (tender, options, limits, rivals) => {
    const run = new Run(limits);
    const gap = options.gap - Math.min(ROUNDING.partOfGap * options.gap, ROUNDING.most);
    const { best, ...found } = await find(
      tender,
      { ...options, gap },
      new Run(beforeClosing(run)),
      rivals,
    );
    return { ...found, award: best && (await signed(tender, best, found.bound, options, run)) };
  };
}

/** The search never does worse than the simple awards. */
export const chooseByDecomposition = withRounding(async (tender, options, run, rivals) => {
  let simple: Simple[] = [];
  const search = await searched(tender, options, run.share(), {
    async meanwhile(search) {
      if (!rivals || run.stopped) return;
      simple = await simpleAwards(tender, options, run.share("half"));
      for (const { award } of simple) search.offer(award);
    },
  });
  const { best, bound, statistics, warnings } = search;
  const outOfRounds = !search.finished && statistics.iterations >= (options.iterations ?? Infinity);
  const stopped = run.stopped ?? (outOfRounds ? "iteration-limit" : "stalled");
  return { best, bound, stopped, simple, statistics, warnings };
});

export const chooseByExtensiveForm = withRounding(async (tender, options, run, rivals) => {
  const { risk, solver, gap } = options;
  const { award, bound } = await solveExtensive(tender, solver, {
    ...run.share(),
    risk,
    gap: gap / 2,
  });
  const stopped = run.stopped ?? "stalled";
  const simple =
    award && rivals && !run.stopped ? await simpleAwards(tender, options, run.share()) : [];
  return {
    best: award && evaluateAward(tender, award, risk),
    bound,
    stopped,
    simple,
    statistics: {},
  };
});
