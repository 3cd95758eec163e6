import { InputError } from "@haulwise/core";
import type { Program } from "@haulwise/multistage";
import { myopicPolicy, type PlanningOptions, type PlanningPolicy } from "@haulwise/policies";
import { firstNode, whyNotTwoStage } from "./two-stage.js";

/** The policy of a plan: that first stage, then the best recourse to whatever is seen. */
export async function twoStagePolicy(
  program: Program,
  firstStage: readonly number[],
  options?: PlanningOptions,
): Promise<PlanningPolicy> {
  const unfit = whyNotTwoStage(program);
  if (unfit) throw new InputError(`This is not a two-stage program: ${unfit}`);
  const { length } = firstNode(program).subproblem.model.columns;
  if (firstStage.length !== length) {
    const message = `needs ${length} values, one for each column of the first node.`;
    throw new InputError({ place: "firstStage", message });
  }
  const recourse = await myopicPolicy(program, options);
  return {
    memoryless: true,
    decide: (seen) => (seen.node === program.roots[0].to ? firstStage : recourse.decide(seen)),
    dispose: () => recourse.dispose(),
  };
}
