import { gridSpace, type Mdp } from "../src/index.js";

export const DEMANDS = [
  { probability: 0.1, values: [0] },
  { probability: 0.7, values: [1] },
  { probability: 0.2, values: [2] },
];

/** Bertsekas, Dynamic Programming and Optimal Control I, example 1.3.2. */
export function inventory(changes: Partial<Mdp<number>> = {}): Mdp<number> {
  return {
    stages: 3,
    information: "after-action",
    states: () => gridSpace([0], [2]),
    outcomes: () => DEMANDS,
    actions: (_, [stock]) => [0, 1, 2].filter((order) => stock + order <= 2),
    step(_, [stock], order, [demand], next) {
      next[0] = Math.max(0, stock + order - demand);
      return order + (stock + order - demand) ** 2;
    },
    ...changes,
  };
}
