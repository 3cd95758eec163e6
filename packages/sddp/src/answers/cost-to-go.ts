import { cutValue, FEASIBILITY, hingeValue } from "@haulwise/cuts";
import type { Network } from "../network.js";
import { settleSimpleRows } from "../prepare/simple-recourse.js";

/** The part of the cost to go that the node's own model holds, in place of cuts. */
function liftedCost(network: Network, node: number, state: readonly number[]): number {
  const { program, simpleRows, orders } = network.prepared;
  let cost = 0;
  for (const { to, probability: reach } of program.nodes[node].edges) {
    for (const outcome of orders[to]) {
      const { probability, values } = program.nodes[to].outcomes[outcome];
      cost += reach * probability * settleSimpleRows(simpleRows[to], state, values);
    }
  }
  return cost;
}

/** What the cuts know of all that follows a node, in the prepared program's terms. */
export function costToGoAt(
  network: Network,
  node: number,
  state: number[],
): { value: number; slopes: number[] } {
  const stage = network.stage(node);
  const { weights } = stage.future;
  const { grids = [] } = network.prepared.design;
  const heights = stage.futureAt(state);
  const slopes = state.map(() => 0);
  const counted = new Set([FEASIBILITY]);
  for (const cut of stage.cuts()) {
    const height = heights[cut.group];
    if (counted.has(cut.group)) continue;
    const own = Array.from(cut.slopes);
    const value =
      cutValue(cut, state) + (cut.hinges ? hingeValue(grids, cut.hinges, state, own) : 0);
    if (value < height - 1e-10 * Math.abs(height)) continue;
    counted.add(cut.group);
    state.forEach((_, s) => (slopes[s] += weights[cut.group] * own[s]));
  }
  const value = heights.reduce((sum, height, group) => sum + weights[group] * height, 0);
  const lifted = liftedCost(network, node, state);
  state.forEach((x, s) => {
    const step = 1e-6 * (1 + Math.abs(x));
    const rise = liftedCost(network, node, state.with(s, x + step)) - lifted;
    slopes[s] +=
      (Number.isFinite(rise) ? rise : lifted - liftedCost(network, node, state.with(s, x - step))) /
      step;
  });
  return { value: value + lifted, slopes };
}
