import type { Program } from "@haulwise/multistage";
import type { Observation, Policy } from "@haulwise/policies";
import { preparedState, type PreparedProgram } from "../prepare/prepare.js";
import { settleSimpleRows } from "../prepare/simple-recourse.js";
import type { SddpPolicy } from "../policy.js";
import type { TangentReuse } from "../training/tangent-reuse.js";

/** What is known of a node's outcomes, by their values, from the state that it was `given`. */
interface Recalled {
  node: number;
  given: readonly number[];
  state: number[];
  heights: Map<readonly number[], number>;
}

/**
 * The policy with outlooks from the tangents that training left, in place of a solve for each
 * outcome. Any outlook gives a control variate of mean zero. These leave more noise, but cost little.
 */
export function withRecalledOutlook(
  policy: SddpPolicy,
  { nodes }: Program,
  prepared: PreparedProgram,
  reuse: TangentReuse,
): Policy {
  let last: Recalled | undefined;
  return {
    memoryless: true,
    decide: (observation) => policy.decide(observation),
    outlook(observation: Observation) {
      const { node, state: given, values } = observation;
      if (last?.node !== node || last.given !== given) {
        const state = preparedState(prepared, given);
        const known = reuse.known(node, state) ?? [];
        const { outcomes } = nodes[node];
        const heights = known.map(
          ({ value }, k) => [outcomes[prepared.orders[node][k]].values, value] as const,
        );
        last = { node, given, state, heights: new Map(heights) };
      }
      const height = last.heights.get(values);
      if (height === undefined) return policy.outlook(observation);
      const simple = settleSimpleRows(prepared.simpleRows[node], last.state, values);
      return prepared.costUnit * (height + simple);
    },
  };
}
