import { checkCount, InputError } from "@haulwise/core";
import { createStream, type Stream } from "@haulwise/scenarios";
import type { Mdp, MdpOutcome, Observed } from "./mdp.js";

/** Replaces each stage's expectation by a sample. */
export interface Sampling {
  /** Draws a stage. */
  samples: number;
  /**
   * `equal` (the default) gives each draw the same weight, which is unbiased. `probability` keeps
   * the distinct outcomes drawn and weighs them by their listed probabilities.
   */
  weights?: "equal" | "probability";
}

// Probabilities typed to four digits still count as a distribution.
const PROBABILITY_SLACK = 1e-4;

function rescaled(outcomes: readonly MdpOutcome[]): MdpOutcome[] {
  const total = outcomes.reduce((sum, { probability }) => sum + probability, 0);
  return outcomes.map(({ probability, values }) => ({ probability: probability / total, values }));
}

/** A stage's possible outcomes, checked and rescaled. */
export function listedOutcomes<Action>(mdp: Mdp<Action>, stage: number): MdpOutcome[] {
  if (!mdp.outcomes) {
    throw new InputError("The MDP lists no outcomes. Give it `outcomes`, or sample it.");
  }
  const outcomes = mdp.outcomes(stage);
  const total = outcomes.reduce((sum, { probability }) => sum + probability, 0);
  const negative = outcomes.some(({ probability }) => probability < 0);
  if (negative || !(Math.abs(total - 1) <= PROBABILITY_SLACK)) {
    throw new InputError({
      place: `stage ${stage}`,
      message: `probabilities must be 0 or more and add up to 1; these add up to ${total}.`,
    });
  }
  return rescaled(outcomes.filter(({ probability }) => probability > 0));
}

/** One outcome, drawn by its probability. */
function drawOutcome(outcomes: readonly MdpOutcome[], stream: Stream): MdpOutcome {
  let left = stream.next();
  return outcomes.find(({ probability }) => (left -= probability) < 0) ?? outcomes.at(-1)!;
}

function tally(count: number, draw: () => Observed): MdpOutcome[] {
  const distinct = new Map<string, MdpOutcome>();
  for (let i = 0; i < count; i++) {
    const values = draw();
    const key = values.join();
    const seen = distinct.get(key) ?? { probability: 0, values };
    seen.probability += 1 / count;
    distinct.set(key, seen);
  }
  return [...distinct.values()];
}

/** The outcomes that stand in for a stage's distribution. */
export function sampledOutcomes<Action>(
  mdp: Mdp<Action>,
  stage: number,
  { samples, weights = "equal" }: Sampling,
  seed: number,
): MdpOutcome[] {
  checkCount("samples", samples);
  const stream = createStream(seed, "bellman", stage);
  const { sample } = mdp;
  if (sample && weights === "equal") return tally(samples, () => sample.call(mdp, stage, stream));
  const listed = listedOutcomes(mdp, stage);
  const draw = (): MdpOutcome => drawOutcome(listed, stream);
  if (weights === "equal") return tally(samples, () => draw().values);
  return rescaled([...new Set(Array.from({ length: samples }, draw))]);
}
