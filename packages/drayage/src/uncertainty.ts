import type { Graph, GraphNode } from "@haulwise/multistage";
import type { Drayage } from "./instance.js";

/** A node of the uncertainty, in a period counted from 0. */
export interface PeriodNode extends GraphNode {
  period: number;
}

/** The outcomes that training sees. */
export function latticeOf({ periods, uncertainty }: Drayage): Graph<PeriodNode> {
  const nodes = uncertainty.periods.map((outcomes, period) => ({
    name: `period ${period + 1}`,
    period,
    outcomes,
    edges: period + 1 < periods ? [{ to: period + 1, probability: 1 }] : [],
  }));
  return { roots: [{ to: 0, probability: 1 }], nodes };
}
