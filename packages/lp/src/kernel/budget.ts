const PIVOTS_A_GLANCE = 64;

/** How a run of pivots ended. */
export type Ending = "done" | "infeasible" | "unbounded" | "time-limit" | "failed";

/** What one attempt may spend. A simplex that runs out of pivots is cycling, and has failed. */
export class Budget {
  deadline = Infinity;
  pivotsLeft = 0;

  /** Null while another pivot is allowed. */
  spend(): Ending | null {
    if (--this.pivotsLeft < 0) return "failed";
    const look = this.deadline < Infinity && this.pivotsLeft % PIVOTS_A_GLANCE === 0;
    return look && performance.now() > this.deadline ? "time-limit" : null;
  }
}
