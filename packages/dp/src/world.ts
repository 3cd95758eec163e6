import type { Graph } from "@haulwise/multistage";
import type { PathSampler, Policy, World } from "@haulwise/policies";
import { createStream } from "@haulwise/scenarios";
import type { AdpProblem } from "./approximate/problem.js";
import type { Mdp, MdpOutcome } from "./mdp.js";
import { listedOutcomes } from "./outcomes.js";
import type { ValueFunctions } from "./solution.js";
import type { State } from "./space.js";

/** A world whose outcomes are not listed, with the sampler that `evaluate` needs for it. */
export interface SampledWorld<Action> extends World<Action> {
  sampler: PathSampler;
}

function chain(outcomes: readonly (readonly MdpOutcome[])[]): Graph {
  return {
    roots: [{ to: 0, probability: 1 }],
    nodes: outcomes.map((listed, stage) => ({
      name: `stage ${stage}`,
      outcomes: listed.map(({ probability, values }) => ({ probability, values: [...values] })),
      edges: stage + 1 < outcomes.length ? [{ to: stage + 1, probability: 1 }] : [],
    })),
  };
}

/** The optimal policy, asked with the stage as node. It ignores news that comes after the action. */
export function mdpPolicy<Action>(values: ValueFunctions<Action>): Policy<Action> {
  return {
    memoryless: true,
    decide: ({ node, state, values: seen }) => values.choose(node, state, seen)?.action ?? null,
  };
}

/** An MDP with listed outcomes, for the evaluator. Costs are discounted to stage 0. */
export function mdpWorld<Action>(mdp: Mdp<Action>, initialState: State): World<Action> {
  const { stages, discount = 1 } = mdp;
  return {
    graph: chain(Array.from({ length: stages }, (_, stage) => listedOutcomes(mdp, stage))),
    initialState,
    settle({ node, state, values }, action) {
      const next = new Array<number>(mdp.states(node + 1).dimensions).fill(0);
      const cost = mdp.step(node, state, action, values, next);
      const final = node === stages - 1 ? (mdp.terminalCost?.(next) ?? 0) : 0;
      return { cost: discount ** node * (cost + discount * final), state: next };
    },
  };
}

/** A problem in post-decision form, for `evaluate(world, policy, { sampler: world.sampler })`. */
export function adpWorld<Action>(
  problem: Omit<AdpProblem<Action>, "features">,
): SampledWorld<Action> {
  const { stages, discount = 1 } = problem;
  const sampler: PathSampler = (stream) =>
    Array.from({ length: stages }, (_, node) => ({ node, values: problem.sample(node, stream) }));
  // The graph only says how many values each stage takes, so any one path will do.
  const example = sampler(createStream(1, "example"));
  return {
    graph: chain(example.map(({ values }) => [{ probability: 1, values }])),
    sampler,
    initialState: problem.initialState,
    settle({ node, state: post, values }, action) {
      const { cost, state } = problem.act(node, problem.arrive(node, post, values), action);
      const final = node === stages - 1 ? (problem.terminalCost?.(state) ?? 0) : 0;
      return { cost: discount ** node * (cost + discount * final), state };
    },
  };
}
