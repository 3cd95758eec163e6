import { Bellman, type Choice } from "./bellman.js";
import type { Mdp, MdpOutcome, Observed } from "./mdp.js";
import type { State } from "./space.js";

/** The value functions of an MDP, and the decisions that they imply. */
export class ValueFunctions<Action> {
  private readonly operators: Bellman<Action>[] = [];

  /**
   * @param tables A table for each stage from 0 to `stages`, in the order of that stage's space.
   * @param outcomes Those that each stage was solved for.
   */
  constructor(
    readonly mdp: Mdp<Action>,
    readonly tables: readonly Float64Array[],
    readonly outcomes: readonly (readonly MdpOutcome[])[],
  ) {}

  /**
   * The least expected cost from the start of a stage, before its outcome is known: Infinity
   * where no policy is feasible, and undefined outside the stage's states.
   */
  value(stage: number, state: State): number | undefined {
    return this.tables[stage]?.[this.mdp.states(stage).indexOf(state)];
  }

  /** The best action, or null if there is none. `observed` need not be a listed outcome. */
  choose(stage: number, state: State, observed: Observed = []): Choice<Action> | null {
    const { mdp, outcomes, tables } = this;
    if (!(stage in outcomes)) {
      throw new RangeError(`There is no stage ${stage}: they run from 0 to ${mdp.stages - 1}.`);
    }
    this.operators[stage] ??= new Bellman(mdp, stage, outcomes[stage], tables[stage + 1], true);
    return this.operators[stage].choose(state, observed);
  }
}
