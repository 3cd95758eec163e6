import { quote } from "@haulwise/core";
import type { Edge } from "@haulwise/multistage";
import { LIMITS, refusePast } from "../limits.js";
import type { Records } from "../mps/records.js";
import type { Element, Elements } from "./elements.js";
import type { Noise } from "./noise.js";
import type { Factor, Scenario, StochFile } from "./stoch.js";
import { coreTree, productTree, pruned, scenarioTree, type History, type Tree } from "./tree.js";

/** A node of the program, before its outcomes are listed or sampled. */
export interface NoisyNode {
  period: number;
  noise: Noise;
  edges: Edge[];
}

/** The first and last period that a factor touches. */
function spanOf({ observed, realisations }: Factor): { first: number; last: number } {
  let [first, last] = [Infinity, -Infinity];
  for (const { elements } of realisations) {
    for (const { period } of elements)
      [first, last] = [Math.min(first, period), Math.max(last, period)];
  }
  // Nothing is observed before the first decision, so a claim of the first period says nothing.
  return { first: observed ? Math.min(first, observed) : first, last };
}

/** A factor that is known early, or spans periods, must be remembered: it branches the tree. */
function asScenarios(factor: Factor, branch: number, records: Records): Scenario[] {
  const [base] = factor.realisations;
  if (factor.law) records.refuse("Continuous distributions that are seen early", base.line);
  const size = factor.realisations.length * base.values.length;
  refusePast(LIMITS.entries, size, "random values in a block", `line ${base.line}`);
  return factor.realisations.map((realisation) => ({
    ...realisation,
    elements: [...base.elements, ...realisation.elements],
    values: [...base.values, ...realisation.values],
    parent: -1,
    branch,
  }));
}

function sortFactors(
  { factors, scenarios }: StochFile,
  byPeriod: Element[][],
  records: Records,
): { tree: Tree; independent: Factor[][] } {
  let tree =
    scenarios.length > 0 ? pruned(scenarioTree(scenarios, byPeriod, records)) : coreTree(byPeriod);
  const independent = byPeriod.map((): Factor[] => []);
  for (const factor of factors) {
    const { first, last } = spanOf(factor);
    const { line } = factor.realisations[0];
    if (last < 0) continue;
    if (factor.observed !== null && factor.observed > first) {
      const late = `${quote(factor.name)} is needed before the period in which it is observed`;
      records.fail(`${late}. Give it the period of its first row.`, line);
    }
    if (first === last) independent[first].push(factor);
    else {
      const own = pruned(scenarioTree(asScenarios(factor, first, records), byPeriod, records));
      tree = productTree(tree, own, byPeriod, line);
    }
  }
  return { tree, independent };
}

/** The graph that a stoch file describes. The last period's histories become outcomes. */
export function noisyGraph(
  stoch: StochFile,
  elements: Elements,
  records: Records,
): { roots: Edge[]; nodes: NoisyNode[] } {
  const { tree, independent } = sortFactors(stoch, elements.byPeriod, records);
  const alwaysSet = new Set(independent.flat().flatMap((f) => f.realisations[0].elements));

  function completed({ values }: History, period: number): number[] {
    elements.byPeriod[period].forEach((element, k) => {
      if (!Number.isNaN(values[k])) return;
      values[k] = alwaysSet.has(element) ? 0 : element.core;
      elements.admit(element, values[k]);
      if (Number.isFinite(values[k])) return;
      records.refuse(`Random bounds that may be infinite (${quote(element.name)})`, element.line);
    });
    return values;
  }

  const roots: Edge[] = [];
  const nodes: NoisyNode[] = [];
  let parents = [{ edges: roots, probability: 1 }];
  tree.forEach((histories, period) => {
    const isLast = period === tree.length - 1;
    parents = histories.map((history) => {
      const { edges, probability } = parents[history.parent];
      const share = history.probability / probability;
      const outcome = { probability: isLast ? share : 1, values: completed(history, period) };
      if (isLast && edges.length > 0) nodes[edges[0].to].noise.alternatives.push(outcome);
      else {
        const noise = { alternatives: [outcome], factors: independent[period] };
        const to = nodes.push({ period, noise, edges: [] }) - 1;
        edges.push({ to, probability: isLast || histories.length === 1 ? 1 : share });
      }
      return { edges: nodes.at(-1)!.edges, probability: history.probability };
    });
  });
  return { roots, nodes };
}
