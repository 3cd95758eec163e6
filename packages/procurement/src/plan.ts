import type { Procurement } from "./instance.js";

/** The bids to accept, each with its capacity a departure. */
export interface ProcurementPlan {
  bids: { id: string; capacity: number }[];
}

/** A capacity this near a limit or a whole number differs from it by a solver's rounding. */
const ROUNDING = 1e-6;
/** A solver takes a binary of 1e-6 for 0, which leaves that share of the most capacity open. */
const STRAY_SHARE = 1e-5;

/** The plan in a decision of the program's first node. */
export function procurementPlan(
  { bids }: Procurement,
  decision: ArrayLike<number>,
): ProcurementPlan {
  return {
    bids: bids.flatMap(({ id, minCapacity, maxCapacity }, index) => {
      const chosen = decision[index];
      const stray = chosen < minCapacity / 2 && chosen <= STRAY_SHARE * maxCapacity;
      if (chosen <= ROUNDING || stray) return [];
      const exact = [minCapacity, maxCapacity, Math.round(chosen)];
      return {
        id,
        capacity: exact.find((value) => Math.abs(chosen - value) <= ROUNDING) ?? chosen,
      };
    }),
  };
}

/** A capacity for each of the instance's bids: 0 where the plan leaves it. */
export function capacitiesOf({ bids }: Procurement, plan: ProcurementPlan): number[] {
  const accepted = new Map(plan.bids.map(({ id, capacity }) => [id, capacity]));
  return bids.map(({ id }) => accepted.get(id) ?? 0);
}
