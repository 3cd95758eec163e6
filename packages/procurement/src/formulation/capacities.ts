import type { Program } from "@haulwise/multistage";
import type { Formulation } from "./formulate.js";

/** The program without its binaries: each capacity may be anything between two limits. */
function withLimits(
  { instance, program }: Formulation,
  limits: (bid: number) => { lower: number; upper: number },
): Program {
  const [choice, ...stages] = program.nodes;
  const { model } = choice.subproblem;
  const columns = instance.bids.map((_, bid) => ({ ...model.columns[bid], ...limits(bid) }));
  const subproblem = { ...choice.subproblem, model: { ...model, columns, rows: [] } };
  return { ...program, nodes: [{ ...choice, subproblem }, ...stages] };
}

/** The linear relaxation, in which a bid has no least capacity. */
export function relaxedProgram(formulation: Formulation): Program {
  const { bids } = formulation.instance;
  return withLimits(formulation, (bid) => ({ lower: 0, upper: bids[bid].maxCapacity }));
}

/** The same formulation with the bids settled. Its first node has one column a bid. */
export function withCapacities(formulation: Formulation, capacities: number[]): Formulation {
  const fixed = (bid: number): { lower: number; upper: number } => ({
    lower: capacities[bid],
    upper: capacities[bid],
  });
  return { ...formulation, program: withLimits(formulation, fixed) };
}
