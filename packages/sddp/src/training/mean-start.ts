import { Run } from "@haulwise/core";
import type { ProgramNode } from "@haulwise/multistage";
import type { Session } from "./session.js";

const MOST_PASSES = 15;
// Two passes that raise the bound by less than this share have taught what the means can.
const LITTLE_GAIN = 0.01;
// Below this, full passes cost next to nothing, or hardly more.
const LEAST_WORK = 20_000;
const FEWEST_OUTCOMES = 4;

function meanOutcome({ outcomes }: ProgramNode): number[] {
  return outcomes[0].values.map((_, k) =>
    outcomes.reduce((sum, { probability, values }) => sum + probability * values[k], 0),
  );
}

/** Only then does the mean outcome cost no more than the outcomes do on average. */
function isConvexInOutcome({ subproblem }: ProgramNode): boolean {
  return subproblem.effects.every(({ target }) => target !== "cost" && target !== "coefficient");
}

/** Makes the first cuts, which are rough whatever is solved, from each node's mean outcome alone. */
export async function startFromMeans(session: Session): Promise<void> {
  const { network, firstStage, trainers, options } = session;
  const { program, design } = network.prepared;
  const fits =
    options.iterations !== 0 &&
    design.cuts === "single" &&
    !session.risks &&
    !network.hasLaterIntegers &&
    network.workAPass >= LEAST_WORK &&
    network.outcomesANode >= FEWEST_OUTCOMES;
  if (!fits || !program.nodes.every(isConvexInOutcome)) return;
  const means = program.nodes.map(meanOutcome);
  const run = new Run(session.run.share("mainStep"));
  const bounds: number[] = [];
  while (bounds.length < MOST_PASSES && !run.stopped) {
    const [state] = await firstStage.trials(1, run);
    bounds.unshift(firstStage.bound);
    if (!state || bounds[0] - bounds[2] < LITTLE_GAIN * Math.abs(bounds[0])) return;
    trainers.prepareWorkers();
    await trainers.local.passAtMeans(state, means, run);
    await session.report({});
  }
}
