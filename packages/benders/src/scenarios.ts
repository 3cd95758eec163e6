import { orderByLikeness } from "@haulwise/cuts";
import type { Outcome, Program } from "@haulwise/multistage";
import type { BendersOptions } from "./options.js";
import { firstNode, integerColumns } from "./two-stage.js";

/** One outcome of one second-stage node. */
export interface Scenario {
  node: number;
  outcome: number;
  values: number[];
  /** Scenarios of one group share their cuts. */
  group: number;
  /** Its part of its group's probability. */
  share: number;
}

/** Scenarios with like ones side by side, and the probability of each group of them. */
export interface ScenarioSet {
  scenarios: Scenario[];
  weights: number[];
}

// More groups save passes but slow the master, whose LP has a row and a column for each.
const DEFAULT_GROUPS = 100;
// Branching solves the master thousands of times, so each integer column takes groups away.
// Many scenarios give some back, since the passes that they save are dear.
const GROUPS_TIMES_INTEGERS = { least: 250, aScenario: 1.5 };

function countGroups(program: Program, cuts: BendersOptions["cuts"], scenarios: number): number {
  if (cuts === "single") return 1;
  if (cuts === "multiple") return scenarios;
  const budget = Math.max(GROUPS_TIMES_INTEGERS.least, GROUPS_TIMES_INTEGERS.aScenario * scenarios);
  const affordable = Math.ceil(budget / integerColumns(firstNode(program)).length);
  return Math.min(cuts ?? Math.min(DEFAULT_GROUPS, affordable), scenarios);
}

/** A group takes neighbours, since like scenarios bend the cost in like places. */
export function arrangeScenarios(
  program: Program,
  outcomesOf: (node: number) => Outcome[],
  cuts: BendersOptions["cuts"],
): ScenarioSet {
  const scenarios = firstNode(program).edges.flatMap(({ to: node, probability: reach }) => {
    const outcomes = outcomesOf(node);
    return orderByLikeness(outcomes).flatMap((outcome) => {
      const { values, probability } = outcomes[outcome];
      const share = reach * probability;
      return share > 0 ? { node, outcome, values, group: 0, share } : [];
    });
  });
  const weights = new Array<number>(countGroups(program, cuts, scenarios.length)).fill(0);
  scenarios.forEach((scenario, place) => {
    scenario.group = Math.floor((place * weights.length) / scenarios.length);
    weights[scenario.group] += scenario.share;
  });
  for (const scenario of scenarios) scenario.share /= weights[scenario.group];
  return { scenarios, weights };
}
