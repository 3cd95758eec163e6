import type { Point } from "./master.js";

/**
 * In-out stabilisation. A master's optimum leaps between far corners, where cuts teach little, so
 * cuts are made between it and a centre that is known to be good.
 */
export class InOut {
  /** Where the last call to `toward` ended, unless the caller has a better point to put here. */
  centre: Pick<Point, "decision" | "state"> | null = null;

  /** A point this share of the way from the centre to the target. It becomes the centre. */
  toward(target: Point, share: number): Pick<Point, "decision" | "state"> {
    const { decision, state } = this.centre ?? target;
    this.centre = {
      decision: decision.map((x, j) => x + share * (target.decision[j] - x)),
      state: state.map((x, s) => x + share * (target.state[s] - x)),
    };
    return this.centre;
  }
}
