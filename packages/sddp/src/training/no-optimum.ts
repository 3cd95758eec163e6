import { blame, type Point, type Proposal } from "@haulwise/cuts";

/** Thrown to end training: the program has no optimum. */
export class NoOptimum {
  constructor(
    readonly status: "infeasible" | "unbounded",
    readonly reason: string,
  ) {}
}

export function unboundedFrom(node: string): NoOptimum {
  return new NoOptimum("unbounded", `The objective improves without limit from ${node} on.`);
}

/** The first node's point. If it has none, the whole program has no optimum. */
export function required(proposal: Proposal, node: string): Point {
  if (proposal.status === "optimal") return proposal;
  if (proposal.status === "unbounded") throw unboundedFrom(node);
  const place = proposal.why ? blame(proposal.why, node).origin : `${node}, in whole numbers`;
  throw new NoOptimum("infeasible", `No plan is feasible at ${place}.`);
}
