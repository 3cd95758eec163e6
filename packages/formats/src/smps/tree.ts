import { quote, sum } from "@haulwise/core";
import { LIMITS, refusePast } from "../limits.js";
import type { Records } from "../mps/records.js";
import type { Element } from "./elements.js";
import type { Scenario } from "./stoch.js";

/** One history up to a period. */
export interface History {
  /** An index into the period before; 0 in the first period. */
  parent: number;
  /** The chance of the whole history. */
  probability: number;
  /** A value for each parameter of the period: NaN where the core's stands. */
  values: number[];
}

/** The histories of each period. */
export type Tree = History[][];

/** The tree of one history, in which nothing differs from the core. */
export function coreTree(elements: Element[][], probability = 1): Tree {
  return elements.map((period) => [{ parent: 0, probability, values: period.map(() => NaN) }]);
}

function refuseLarge(elements: Element[][], sizes: number[], line: number): void {
  const entries = sum(sizes.map((size, period) => size * (1 + elements[period].length)));
  refusePast(LIMITS.nodes, sum(sizes.slice(0, -1)), "nodes in its tree", `line ${line}`);
  refusePast(LIMITS.entries, entries, "random values in its tree", `line ${line}`);
}

function differsEarly({ name, period }: Element, { line }: Scenario, records: Records): never {
  const mend =
    period === 0
      ? "All scenarios share the first period: put the value in the core, or in a later period."
      : "Branch it in that period, or drop the change.";
  const fault = `the scenario differs from one above in ${quote(name)} before it branches`;
  return records.fail(`${fault}. ${mend}`, line);
}

/** Each scenario shares its parent's histories until it branches, and its values unless it differs. */
export function scenarioTree(scenarios: Scenario[], elements: Element[][], records: Records): Tree {
  // The first period is the present: every scenario shares it, whatever it says of its branching.
  const branchOf = ({ branch }: Scenario): number => Math.max(branch, elements.length > 1 ? 1 : 0);
  const sizes = elements.map(() => 0);
  for (const scenario of scenarios) sizes[branchOf(scenario)]++;
  for (let period = 1; period < sizes.length; period++) sizes[period] += sizes[period - 1];
  refuseLarge(elements, sizes, scenarios[0].line);
  refusePast(LIMITS.entries, scenarios.length * elements.length, "periods over all its scenarios");

  const tree = coreTree(elements, 0);
  const paths: number[][] = [];
  // What the first scenario changes before it branches, which holds for all that share that part.
  const shared = new Set<Element>();
  for (const scenario of scenarios) {
    const branch = branchOf(scenario);
    const parent = paths[scenario.parent] as number[] | undefined;
    const path = parent?.slice() ?? elements.map(() => 0);
    for (let period = branch; period < tree.length; period++) {
      const values = tree[period][path[period]].values.slice();
      if (!parent) values.fill(NaN);
      path[period] =
        tree[period].push({ parent: path[period - 1] ?? 0, probability: 0, values }) - 1;
    }
    scenario.elements.forEach((element, k) => {
      const { period, parameter, core } = element;
      const { values } = tree[period][path[period]];
      const value = scenario.values[k];
      if (period >= branch || paths.length === 0) values[parameter] = value;
      else if (value !== (Number.isNaN(values[parameter]) ? core : values[parameter])) {
        differsEarly(element, scenario, records);
      }
      if (period < branch && paths.length === 0 && value !== core) shared.add(element);
    });
    if (!parent && shared.size > 0) {
      const stated = new Set(scenario.elements);
      for (const element of shared) {
        if (element.period < branch && !stated.has(element))
          differsEarly(element, scenario, records);
      }
    }
    path.forEach((history, period) => (tree[period][history].probability += scenario.probability));
    paths.push(path);
  }
  return tree;
}

/** The tree of two independent trees, which set different elements. */
export function productTree(one: Tree, other: Tree, elements: Element[][], line: number): Tree {
  const sizes = one.map((histories, period) => histories.length * other[period].length);
  refuseLarge(elements, sizes, line);
  return one.map((histories, period) =>
    histories.flatMap((left) =>
      other[period].map((right) => ({
        parent: left.parent * (other[period - 1]?.length ?? 0) + right.parent,
        probability: left.probability * right.probability,
        values: left.values.map((value, k) => (Number.isNaN(value) ? right.values[k] : value)),
      })),
    ),
  );
}

/** Drops the histories that cannot happen. */
export function pruned(tree: Tree): Tree {
  let kept = [0];
  return tree.map((histories) => {
    const parents = kept;
    let count = 0;
    kept = histories.map(({ probability }) => (probability > 0 ? count++ : -1));
    return histories
      .filter(({ probability }) => probability > 0)
      .map((history) => ({ ...history, parent: parents[history.parent] }));
  });
}
