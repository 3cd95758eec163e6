import { InputError } from "@haulwise/core";
import type { LoadedModel, OptimalSolution, SolveOptions, Solver } from "@haulwise/lp";
import type { Effect, Subproblem } from "@haulwise/multistage";
import { chainStages, type Chain, type Link } from "./chain.js";

/** The best plan for some stages on one known future. */
export interface ForesightPlan {
  total: number;
  /** No plan is better. It differs from `total` only where there are integers. */
  bound: number;
  /** A stage's decision. Ask before the next plan is made. */
  decision(stage: number): number[];
  /** The total's change per unit of a starting state, in a model without integers. Ask as soon. */
  slope(state: number): number;
}

type Write = (values: readonly number[]) => void;

function shift(effects: readonly Effect[], values: readonly number[], target: string): number {
  let sum = 0;
  for (const effect of effects) {
    if (effect.target === target) sum += effect.weight * values[effect.parameter];
  }
  return sum;
}

/** Sets the one cost, coefficient or pair of bounds that all these effects change. */
function writer({ columns, rows }: Chain["model"], loaded: LoadedModel, effects: Effect[]): Write {
  const [effect] = effects;
  if (effect.target === "offset") return () => {};
  if (effect.target === "coefficient") {
    const { row, column } = effect;
    const base = rows[row].values[rows[row].columns.indexOf(column)] ?? 0;
    return (values) =>
      loaded.setCoefficient(row, column, base + shift(effects, values, "coefficient"));
  }
  if ("row" in effect) {
    const { lower, upper } = rows[effect.row];
    return (values) =>
      loaded.setRowBounds(
        effect.row,
        lower + shift(effects, values, "rowLower"),
        upper + shift(effects, values, "rowUpper"),
      );
  }
  const { cost, lower, upper } = columns[effect.column];
  if (effect.target === "cost") {
    return (values) => loaded.setCost(effect.column, cost + shift(effects, values, "cost"));
  }
  return (values) =>
    loaded.setColumnBounds(
      effect.column,
      lower + shift(effects, values, "columnLower"),
      upper + shift(effects, values, "columnUpper"),
    );
}

/** A chain inside a solver, planned again and again from the last basis. */
class LoadedChain {
  readonly model: LoadedModel;
  private readonly writers: Write[];
  private readonly offsets: Effect[];

  constructor(
    readonly chain: Chain,
    solver: Solver,
  ) {
    this.model = solver.load(chain.model);
    const groups = new Map<string, Effect[]>();
    for (const effect of chain.effects) {
      const { row, column } = effect as { row?: number; column?: number };
      const key = `${effect.target.replace(/Lower|Upper/, "")} ${row} ${column}`;
      if (!groups.get(key)?.push(effect)) groups.set(key, [effect]);
    }
    this.writers = [...groups.values()].map((group) => writer(chain.model, this.model, group));
    this.offsets = chain.effects.filter(({ target }) => target === "offset");
  }

  /** Moves to another future, and gives what that adds to the objective's constant. */
  set(state: readonly number[], values: readonly number[]): number {
    for (const write of this.writers) write(values);
    this.chain.incoming.forEach((column, index) => {
      if (column !== null) this.model.setColumnBounds(column, state[index], state[index]);
    });
    return shift(this.offsets, values, "offset");
  }
}

// A scenario tree can have a chain for each leaf, and solvers' memory is not collected.
const MOST_CHAINS = 256;

/** Plans stages together on one known future, keeping a warm model for each sequence of stages. */
export class Lookahead {
  private readonly chains = new Map<string, LoadedChain>();
  private readonly ids = new Map<Subproblem, number>();

  constructor(private readonly solver: Solver) {}

  /** `values` are those of every link, in order. Null if no plan is feasible, or none in time. */
  plan(
    links: readonly Link[],
    state: readonly number[],
    values: readonly number[],
    options?: SolveOptions,
  ): ForesightPlan | null {
    const loaded = this.load(links);
    const offset = loaded.set(state, values);
    const solution = loaded.model.solve(options);
    if (solution.status === "unbounded") {
      const message =
        "The objective improves without limit on one known future. Bound the decisions, " +
        "or use a method that weighs every outcome.";
      throw new InputError(message, { code: "unsupported" });
    }
    if (solution.status !== "optimal") return null;
    const { places, incoming } = loaded.chain;
    return {
      total: solution.objective + offset,
      bound: solution.bound + offset,
      decision: (stage) => places[stage].map((column) => solution.values[column]),
      slope: (index) => slopeAt(solution, incoming[index]),
    };
  }

  dispose(): void {
    for (const { model } of this.chains.values()) model.dispose();
    this.chains.clear();
  }

  private load(links: readonly Link[]): LoadedChain {
    let key = "";
    for (const { subproblem, weight } of links) {
      if (!this.ids.has(subproblem)) this.ids.set(subproblem, this.ids.size);
      key += `${this.ids.get(subproblem)}:${weight} `;
    }
    let loaded = this.chains.get(key);
    if (!loaded) {
      if (this.chains.size >= MOST_CHAINS) this.dispose();
      loaded = new LoadedChain(chainStages(links), this.solver);
      this.chains.set(key, loaded);
    }
    return loaded;
  }
}

function slopeAt({ reducedCosts }: OptimalSolution, column: number | null): number {
  return column === null ? 0 : reducedCosts[column];
}
