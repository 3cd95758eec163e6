import { Run, type RunOptions } from "@haulwise/core";
import {
  costDistribution,
  costSplit,
  fanSteps,
  histogramBins,
  pairedSaving,
} from "@haulwise/figures";
import type { Details, Figure } from "@haulwise/figures";
import { pathSequence, simulate } from "@haulwise/policies";
import { playDay } from "./model/day.js";
import type { Consolidation } from "./model/instance.js";
import { combine, total, type Counts } from "./model/layout.js";
import { members } from "./model/visit-costs.js";
import { countOf, describePlan, type DayPlan } from "./plan.js";
import { worldOf } from "./pricing.js";
import { loadConsolidationPolicy, MYOPIC, type ConsolidationPolicy } from "./saved-policy.js";
import { MYOPIC_IN_WORDS, savingOverMyopic, type ConsolidationSolution } from "./solve.js";

/** What a policy did on the evaluator's paths. Means are over those paths. */
export interface Voyages {
  /** Each path's total, in the order drawn. They are fewer than asked for if time ran out. */
  totals: number[];
  /** The mean of each kind of cost. */
  split: { Sailing: number; Handling: number; Trucks: number };
  /** By day, the mean deliveries and pickups aboard. */
  aboard: [number, number][];
  /** By terminal, its mean calls, and freights by barge and by truck. */
  terminals: { calls: number; sailed: number; trucked: number }[];
  /** By path and day, the released freights held back. */
  held: number[][];
}

const REPORT_PATHS = 1000;
// A long horizon gets fewer paths.
const REPORT_DAYS = 20_000;

/** Runs a policy on `count` paths, which depend on the instance and the seed alone. */
export async function simulateVoyages(
  instance: Consolidation,
  saved: ConsolidationPolicy,
  count: number,
  options: RunOptions & { allStates?: boolean } = {},
): Promise<Voyages> {
  const run = new Run(options);
  const world = worldOf(instance, options.allStates);
  const policy = loadConsolidationPolicy(instance, saved);
  const { kinds, tomorrow } = instance.layout;
  const voyages: Voyages = {
    totals: [],
    split: { Sailing: 0, Handling: 0, Trucks: 0 },
    aboard: Array.from({ length: instance.days }, () => [0, 0]),
    terminals: instance.terminals.map(() => ({ calls: 0, sailed: 0, trucked: 0 })),
    held: [],
  };
  const { totals, split, aboard, terminals, held } = voyages;
  const record = (day: number, counts: Counts, load: Counts): number => {
    const { calls, sailing, handling, trucking } = playDay(instance, counts, load);
    split.Sailing += sailing;
    split.Handling += handling;
    split.Trucks += trucking;
    for (const terminal of members(calls)) terminals[terminal].calls++;
    let waiting = 0;
    kinds.forEach(({ direction, terminal, release }, cell) => {
      aboard[day][direction] += load[cell];
      terminals[terminal].sailed += load[cell];
      if (tomorrow[cell] < 0) terminals[terminal].trucked += counts[cell] - load[cell];
      else if (release === 0) waiting += counts[cell] - load[cell];
    });
    return waiting;
  };
  const paths = pathSequence(world.sampler, run.seed);
  while (totals.length < count && !run.stopped) {
    const { visits, cost, stuck } = simulate(world, policy, paths.next().value);
    totals.push(stuck ? NaN : cost);
    held.push(
      visits.map(({ node, state, values, action }) => record(node, combine(state, values), action)),
    );
    await run.breathe();
  }
  for (const sums of [split, ...aboard, ...terminals] as Record<string, number>[]) {
    for (const key of Object.keys(sums)) sums[key] /= totals.length || 1;
  }
  return voyages;
}

function todayFigure({ sail, truck, wait }: DayPlan): Figure {
  const parts = {
    Sails: sail,
    "By truck": truck,
    Waits: wait.filter(({ release }) => release === 0),
    "Not yet released": wait.filter(({ release }) => release > 0),
  };
  return {
    kind: "bars",
    title: "Today's freights",
    note: "Deliveries and pickups together.",
    category: "Terminal",
    value: { label: "Freights" },
    bars: Object.entries(parts).flatMap(([series, freights]) =>
      [...new Set(freights.map(({ terminal }) => terminal))].map((label) => ({
        label,
        series,
        value: countOf(freights.filter(({ terminal }) => terminal === label)),
      })),
    ),
  };
}

function voyageFigures(
  instance: Consolidation,
  { aboard, terminals, held, split }: Voyages,
): Figure[] {
  const day = { label: "Day" };
  const loads = ["Deliveries", "Pickups"].map((name, direction) => ({
    name,
    capacity: aboard.map(() => instance.capacity[direction]),
    used: aboard.map((pair) => pair[direction]),
  }));
  return [
    {
      kind: "usage",
      title: "Barge loads",
      note: "The mean freights aboard, against the barge's room.",
      category: "Direction",
      x: day,
      y: { label: "Aboard", unit: "freights" },
      rows: loads.filter(({ used }, direction) => direction === 0 || total(used) > 0),
    },
    {
      kind: "bars",
      title: "Barge and truck, by terminal",
      note: "The mean over the whole horizon.",
      category: "Terminal",
      value: { label: "Freights" },
      bars: terminals.flatMap(({ sailed, trucked }, index) => [
        { label: instance.terminals[index].id, series: "Sails", value: sailed },
        { label: instance.terminals[index].id, series: "By truck", value: trucked },
      ]),
    },
    {
      kind: "fans",
      title: "Freights held for a later trip",
      note: "Released freights left at the end of each day. Nothing is charged after the last.",
      x: day,
      y: { label: "Held", unit: "freights" },
      fans: [{ name: "All terminals", steps: fanSteps(held) }],
    },
    costSplit(Object.entries(split)),
  ];
}

/** What a report shows of a solution. */
export async function consolidationDetails(
  instance: Consolidation,
  { plan, policy, price, alternative }: ConsolidationSolution,
  options: RunOptions = {},
): Promise<Details> {
  const run = new Run(options);
  const allStates = "states" in plan;
  const paths = Math.min(REPORT_PATHS, Math.ceil(REPORT_DAYS / instance.days));
  const own = await simulateVoyages(instance, policy, paths, { ...run.share(0.5), allStates });
  const figures = allStates ? [] : [todayFigure(plan)];
  if (own.totals.length > 1) {
    const spread = costDistribution(own.totals);
    if (policy.method !== "myopic") {
      const myopic = await simulateVoyages(instance, MYOPIC, own.totals.length, {
        ...run.share(0.5),
        allStates,
      });
      const paired = {
        plan: own.totals.slice(0, myopic.totals.length),
        alternative: myopic.totals,
      };
      alternative ??= await savingOverMyopic(instance, price, { ...run.share(), allStates });
      if (myopic.totals.length > 1) {
        alternative ??= pairedSaving(MYOPIC_IN_WORDS, paired);
        spread.series.push({ name: "One day at a time", bins: histogramBins(myopic.totals) });
      }
    }
    figures.push(...voyageFigures(instance, own), spread);
  }
  if (allStates) {
    return { headline: { decision: describePlan(plan)[0], alternative }, figures };
  }
  const facts = [
    { label: "Sailing today", value: countOf(plan.sail), unit: "freights" },
    { label: "By truck today", value: countOf(plan.truck), unit: "freights" },
    { label: "Waiting", value: countOf(plan.wait), unit: "freights" },
    { label: "Today's cost", value: plan.cost },
  ];
  return { headline: { decision: describePlan(plan)[0], alternative, facts }, figures };
}
