import type { Outcome } from "@haulwise/multistage";
import type { Formulation } from "../formulation/formulate.js";

/** The mean values of all the periods after a node's stage, given that node. */
export function meansAfter({ program, stageOf }: Formulation, node: number): number[] {
  const means: number[][] = [];
  const reach = program.nodes.map((_, index) => (index === node ? 1 : 0) as number);
  // Nodes are in order of stage, so each one's chance is complete before it is passed on.
  program.nodes.forEach(({ outcomes, edges }, index) => {
    for (const { to, probability } of edges) reach[to] += reach[index] * probability;
    if (stageOf[index] <= stageOf[node]) return;
    const sums = (means[stageOf[index]] ??= outcomes[0].values.map(() => 0));
    for (const { probability, values } of outcomes) {
      values.forEach((value, at) => (sums[at] += reach[index] * probability * value));
    }
  });
  return means.flat();
}

/** The lowest of each value in any training outcome, over all the periods after the first stage. */
export function lowestAfterFirstStage({ program, stageOf }: Formulation): number[] {
  const lowest: number[][] = [];
  program.nodes.forEach(({ outcomes }, node) => {
    if (stageOf[node] < 1) return;
    const least = (lowest[stageOf[node]] ??= [...outcomes[0].values]);
    for (const { values } of outcomes) {
      values.forEach((value, at) => (least[at] = Math.min(least[at], value)));
    }
  });
  return lowest.flat();
}

/** One scenario of the whole horizon for each outcome of the first stage, the rest at its means. */
export function firstStageScenarios(formulation: Formulation): Outcome[] {
  const { nodes } = formulation.program;
  return nodes[0].edges.flatMap(({ to, probability: reach }) => {
    const later = meansAfter(formulation, to);
    return nodes[to].outcomes.map(({ probability, values }) => ({
      probability: reach * probability,
      values: [...values, ...later],
    }));
  });
}
