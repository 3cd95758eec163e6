import { buildLattice, type Lattice } from "@haulwise/scenarios";
import type { Drayage } from "../instance.js";

/** How laws become training outcomes. Listed outcomes are taken as they are. */
export interface SamplingOptions {
  /** Outcomes a node, in place of the number that the instance gives. */
  samples?: number;
  seed?: number;
  /** Each number gives an independent sample. */
  replication?: number;
}

/** The outcomes that training sees, with a stage a period. Only laws have fresh paths to draw. */
export type Periods = Omit<Lattice, "drawPath"> & Partial<Pick<Lattice, "drawPath">>;

export function latticeOf({ periods, uncertainty }: Drayage, options: SamplingOptions): Periods {
  if (uncertainty.kind === "laws") {
    const { samples: outcomes, seed, replication } = options;
    const lattice = buildLattice(uncertainty.process, { outcomes, seed, replication });
    for (const node of lattice.nodes) node.name = node.name.replace("stage", "period");
    return lattice;
  }
  const nodes = uncertainty.periods.map((outcomes, stage) => ({
    name: `period ${stage + 1}`,
    stage,
    outcomes,
    edges: stage + 1 < periods ? [{ to: stage + 1, probability: 1 }] : [],
  }));
  return { roots: [{ to: 0, probability: 1 }], nodes, replicable: false, locate: (stage) => stage };
}
