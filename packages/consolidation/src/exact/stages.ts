import { gridSpace, type StateSpace } from "@haulwise/dp";
import type { Side } from "./side.js";

/**
 * A day is three stages of the MDP: the decision, the deliveries that arrive, then the pickups.
 * Taking the two expectations one after the other costs their sum, not their product.
 */
export const STAGES_A_DAY = 3;

/** The MDP's stages and their states, which are pairs of a number from each side. */
export function stagesOf(sides: readonly [Side, Side]): {
  stages: number;
  states(stage: number): StateSpace;
} {
  return {
    stages: STAGES_A_DAY * (sides[0].layers.length - 1) + 1,
    states(stage) {
      const day = Math.floor(stage / STAGES_A_DAY);
      const phase = stage % STAGES_A_DAY;
      const sizes = sides.map(({ layers }, direction) => {
        if (phase === 0) return layers[day].states.length;
        return phase > direction + 1 ? layers[day + 1].states.length : layers[day].waiting.length;
      });
      return gridSpace([0, 0], [sizes[0] - 1, sizes[1] - 1]);
    },
  };
}
