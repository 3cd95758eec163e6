import { Run, sum, type RunOptions } from "@haulwise/core";
import type { LearningPoint } from "@haulwise/dp";
import { costDistribution, costSplit, fanSteps, pairedSaving } from "@haulwise/figures";
import type { Alternative, Details, Figure } from "@haulwise/figures";
import { FEWEST_REPORTED_PATHS, restsOnEnough } from "@haulwise/model-kit";
import type { Consolidation } from "./model/instance.js";
import { countOf, describeConsolidationPlan, describeTrip, type DayPlan } from "./plan.js";
import { MYOPIC_IN_WORDS, savingOverMyopic } from "./evaluation.js";
import { MYOPIC } from "./saved-policy.js";
import type { ConsolidationResult } from "./solve.js";
import { simulateVoyages, type Voyages } from "./voyages.js";

const REPORT_PATHS = 1000;
// A long horizon gets fewer paths.
const REPORT_DAYS = 20_000;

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
      rows: loads.filter(({ used }, direction) => direction === 0 || sum(used) > 0),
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
    costSplit([
      ["Sailing", split.sailing],
      ["Handling", split.handling],
      ["Trucks", split.trucks],
    ]),
  ];
}

function learningFigure(curve: readonly LearningPoint[]): Figure {
  return {
    kind: "lines",
    title: "Learning curve",
    note: "What training itself expected, over its varied first days. It should level off; it is not the plan's price.",
    x: { label: "Training passes" },
    y: { label: "Estimated cost" },
    series: [
      {
        name: "Estimate",
        points: curve.map(({ iteration, estimate }) => ({ x: iteration, y: estimate })),
      },
    ],
  };
}

/** For a policy whose own price does not pair with myopic's. */
async function sampledSaving(
  instance: Consolidation,
  totals: number[],
  options: RunOptions & { allStates: boolean },
): Promise<Alternative | undefined> {
  const alternative = (await simulateVoyages(instance, MYOPIC, totals.length, options)).totals;
  if (alternative.length < FEWEST_REPORTED_PATHS) return undefined;
  return pairedSaving(MYOPIC_IN_WORDS, { plan: totals.slice(0, alternative.length), alternative });
}

/** What a report shows of a solution. */
export async function consolidationDetails(
  instance: Consolidation,
  { plan, policy, price, alternative, curve = [] }: ConsolidationResult,
  options: RunOptions = {},
): Promise<Details> {
  const run = new Run(options);
  const allStates = "states" in plan;
  const paths = Math.max(
    FEWEST_REPORTED_PATHS,
    Math.min(REPORT_PATHS, Math.ceil(REPORT_DAYS / instance.days)),
  );
  const own = await simulateVoyages(instance, policy, paths, { ...run.share("half"), allStates });
  const figures = allStates ? [] : [todayFigure(plan)];
  if (restsOnEnough(own))
    figures.push(...voyageFigures(instance, own), costDistribution(own.totals));
  if (curve.length > 2) figures.push(learningFigure(curve));
  if (policy.method !== "myopic") {
    alternative ??= await savingOverMyopic(instance, price, {
      ...run.share("mainStep"),
      allStates,
    });
    alternative ??= await sampledSaving(instance, own.totals, { ...run.share(), allStates });
  }
  if (allStates) {
    return { headline: { decision: describeConsolidationPlan(plan)[0], alternative }, figures };
  }
  const facts = [
    { label: "Sailing today", value: countOf(plan.sail), unit: "freights" },
    { label: "By truck today", value: countOf(plan.truck), unit: "freights" },
    { label: "Waiting", value: countOf(plan.wait), unit: "freights" },
    { label: "Today's cost", value: plan.cost },
  ];
  return { headline: { decision: describeTrip(plan, 1), alternative, facts }, figures };
}
