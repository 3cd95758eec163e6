import { InputError } from "@haulwise/core";
import type { Policy } from "@haulwise/policies";
import { greedyMove } from "./greedy.js";
import type { AdpProblem } from "./problem.js";

/** A learned policy as plain data: for each stage, a weight for each feature. */
export interface AdpWeights {
  version: 1;
  stages: number[][];
  /** The passes so far, and each stage's regression unless it is large: for `resume` alone. */
  iterations?: number;
  memory?: number[][];
}

export function checkWeights<Action>(
  { stages, features }: AdpProblem<Action>,
  saved: AdpWeights,
): void {
  if (saved?.version > 1) {
    throw new InputError(
      `These weights have version ${saved.version}, and only 1 is known. Update @haulwise/dp.`,
      { code: "unsupported" },
    );
  }
  const fits = (row: number[]): boolean =>
    Array.isArray(row) && row.length === features.size && row.every(Number.isFinite);
  const rows = saved?.version === 1 && Array.isArray(saved.stages) ? saved.stages : [];
  if (rows.length !== stages || !rows.every(fits)) {
    throw new InputError(
      `These weights are not for this problem, which has ${stages} stages of ` +
        `${features.size} features. Train it again.`,
    );
  }
}

/** Revives learned weights. It is asked with the stage as node, the post-decision state and the news. */
export function adpPolicy<Action>(problem: AdpProblem<Action>, saved: AdpWeights): Policy<Action> {
  checkWeights(problem, saved);
  const weights = saved.stages.map((row) => Float64Array.from(row));
  return {
    memoryless: true,
    decide: ({ node, state, values }) =>
      greedyMove(problem, node, problem.arrive(node, state, values), weights[node]).action,
  };
}
