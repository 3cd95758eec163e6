import { estimateMean, InputError, relativeGap, Run } from "@haulwise/core";
import type { Estimate, Findings } from "@haulwise/core";
import { stageCost } from "@haulwise/multistage";
import { createStream, replicateBound } from "@haulwise/scenarios";
import { lShaped, type Ending } from "./l-shaped.js";
import type { BendersOptions, OutcomeSampler } from "./options.js";
import { arrangeScenarios } from "./scenarios.js";
import type { Plan, Setting } from "./search.js";
import { firstNode, hasIntegers } from "./two-stage.js";

/** What sampling found, for a program that minimises. */
export type SampledEnding = Omit<Findings, "sense"> & { plan: Plan | null };

const FIRST_SAMPLES = 100;
const MOST_SAMPLES = 100_000;
const GROWTH = 4;
const REPLICATIONS = 8;
/** Each replication is solved this much closer than the gap, which sampling error must fit into. */
const INNER_GAP = 0.1;
const PRICING = { fewestBatches: 10, mostBatches: 10_000, shareOfGap: 0.2, shareOfTime: 0.25 };

function average(plans: Plan[]): Plan {
  const mean = (of: (plan: Plan) => number): number =>
    plans.reduce((sum, plan) => sum + of(plan), 0) / plans.length;
  // Where all agree, the mean must not stray from a bound by rounding.
  const blend = (first: number, of: (plan: Plan) => number): number =>
    first + mean((plan) => of(plan) - first);
  return {
    decision: plans[0].decision.map((x, j) => blend(x, ({ decision }) => decision[j])),
    state: plans[0].state.map((x, s) => blend(x, ({ state }) => state[s])),
  };
}

/** Sample average approximation, after Mak, Morton and Wood. */
class Sampling {
  private readonly gap: number;
  private draws = 0;

  constructor(
    private readonly setting: Setting,
    private readonly options: BendersOptions & { sample: OutcomeSampler },
    private readonly run: Run,
  ) {
    this.gap = options.gap ?? 0.01;
  }

  async solve(): Promise<SampledEnding> {
    const { options, run } = this;
    let ending: SampledEnding | undefined;
    for (let size = options.samples ?? FIRST_SAMPLES; ; size *= GROWTH) {
      const began = run.seconds;
      const next = await this.round(size, ending?.plan ?? undefined);
      // A round that was cut short says less than the whole one before it.
      const spoiled = next.stopped === "time-limit" || next.stopped === "interrupted";
      if (ending && spoiled) return { ...ending, stopped: next.stopped };
      ending = next;
      if (next.stopped !== "stalled" || options.samples || size * GROWTH > MOST_SAMPLES)
        return next;
      // Later rounds start from a good plan, so they take less than their size suggests.
      if (2 * (run.seconds - began) > run.secondsLeft) return { ...next, stopped: "time-limit" };
    }
  }

  private async round(size: number, start?: Plan): Promise<SampledEnding> {
    const { setting, options, run, gap } = this;
    setting.statistics.scenarios = size;
    const endings: Ending[] = [];
    const plans: Plan[] = [];
    const onProgress = (): void =>
      run.report({ phase: "sampling", iteration: setting.statistics.iterations });
    const { bound } = await replicateBound(
      async (_, share) => {
        await this.loadSample(size, options.cuts);
        // One may take twice its share, since the first has no plan to start from.
        const timeLimit = Math.min(run.secondsLeft / 2, 2 * share.timeLimit!);
        const own = new Run({ ...share, timeLimit, onProgress });
        const ending = await lShaped(setting, own, INNER_GAP * gap, plans.at(-1) ?? start);
        endings.push(ending);
        if (ending.best) plans.push(ending.best);
        return ending.bound;
      },
      {
        ...run.share(1 - PRICING.shareOfTime),
        sense: "min",
        replications: options.replications ?? REPLICATIONS,
      },
    );
    const hopeless = endings.find(
      ({ stopped }) => stopped === "infeasible" || stopped === "unbounded",
    );
    if (hopeless) return { stopped: hopeless.stopped, reason: hopeless.reason, plan: null };

    const plan = await this.choose(plans, size);
    const { objective, reason } = plan
      ? await this.estimate(plan, size)
      : { objective: null, reason: undefined };
    // A lower limit stays one when it is lowered, and a bound above the objective would only confuse.
    const limit = bound === null ? null : Math.min(bound, objective?.mean ?? Infinity);
    const reached = objective && limit !== null && relativeGap(objective, limit) <= gap;
    const limited = endings.find(({ stopped }) => stopped.endsWith("-limit"))?.stopped;
    const unpriced = options.simulations === 0 ? "evaluated" : undefined;
    const stopped = reached ? "gap-reached" : (run.stopped ?? limited ?? unpriced ?? "stalled");
    run.report({
      phase: "sampling",
      iteration: setting.statistics.iterations,
      bound: limit ?? undefined,
      objective: objective?.mean,
      halfWidth: objective?.halfWidth,
    });
    return { stopped, objective, bound: limit, boundKind: "statistical", reason, plan };
  }

  /** The plans' mean where the cost is convex, and else the best on a sample of its own. */
  private async choose(plans: Plan[], size: number): Promise<Plan | null> {
    const { program, recourse } = this.setting;
    if (plans.length === 0) return null;
    if (!recourse.hasIntegers && !hasIntegers(firstNode(program))) return average(plans);
    const distinct = new Map(plans.map((plan) => [plan.decision.join(), plan]));
    let [best, least] = [plans[0], Infinity];
    if (distinct.size === 1 || this.run.stopped) return best;
    await this.loadSample(size, "single");
    for (const plan of distinct.values()) {
      const cost = await this.price(plan);
      if (typeof cost === "number" && cost < least) [best, least] = [plan, cost];
    }
    return best;
  }

  /** The plan's cost on fresh batches. Only whole batches are independent, so they give the interval. */
  private async estimate(
    plan: Plan,
    size: number,
  ): Promise<{ objective: Estimate | null; reason?: string }> {
    const { simulations } = this.options;
    const { fewestBatches, mostBatches, shareOfGap } = PRICING;
    const batchSize = simulations
      ? Math.min(Math.ceil(simulations / fewestBatches), MOST_SAMPLES)
      : size;
    const wanted = simulations === undefined ? mostBatches : Math.ceil(simulations / batchSize);
    const timeUp = this.run.seconds + this.run.secondsLeft / 2;
    const costs: number[] = [];
    while (costs.length < wanted && !this.run.stopped) {
      await this.loadSample(batchSize, "single");
      const cost = await this.price(plan);
      if (cost === null) break;
      if (typeof cost === "string") return { objective: null, reason: cost };
      costs.push(cost);
      this.run.report({ phase: "evaluating", iteration: costs.length * batchSize });
      if (simulations !== undefined || costs.length % fewestBatches > 0) continue;
      const { mean, halfWidth } = estimateMean(costs);
      if (halfWidth <= shareOfGap * this.gap * Math.abs(mean) || this.run.seconds > timeUp) break;
    }
    return { objective: costs.length > 1 ? estimateMean(costs) : null };
  }

  /** A plan's total on the loaded sample, or why it has none; null if time ran out. */
  private async price({ decision, state }: Plan): Promise<number | string | null> {
    const { program, recourse } = this.setting;
    const { subproblem, outcomes } = firstNode(program);
    const pricing = await recourse.price(state, recourse.hasIntegers, this.run);
    if (pricing.status === "priced")
      return stageCost(subproblem, outcomes[0].values, decision) + pricing.cost;
    if (pricing.status === "infeasible") {
      return `The plan has no recourse in a fresh sample, at ${pricing.origin}.`;
    }
    return pricing.status === "unbounded" ? "The recourse is unbounded in a fresh sample." : null;
  }

  private loadSample(size: number, cuts: BendersOptions["cuts"]): Promise<void> {
    const { program, recourse } = this.setting;
    const stream = createStream(this.run.seed, "benders", this.draws++);
    const draw = (node: number): ReturnType<OutcomeSampler> => {
      const outcomes = this.options.sample(node, size, stream);
      const width = program.nodes[node].subproblem.parameters.length;
      const fits = outcomes.every(
        ({ values }) => values.length === width && values.every(Number.isFinite),
      );
      if (fits && outcomes.length === size)
        return outcomes.map(({ values }) => ({ probability: 1 / size, values }));
      const message = `must give ${size} outcomes when asked to, each with ${width} finite values.`;
      throw new InputError({ place: "sample", message });
    };
    return recourse.load(arrangeScenarios(program, draw, cuts));
  }
}

export function solveBySampling(
  setting: Setting,
  options: BendersOptions & { sample: OutcomeSampler },
  run: Run,
): Promise<SampledEnding> {
  return new Sampling(setting, options, run).solve();
}
