import { OPTIMALITY_GAP, relativeGap, type Estimate, Run, type RunOptions } from "@haulwise/core";
import { countPaths } from "@haulwise/multistage";
import { evaluate, evaluateBySimulation, isExact, programWorld } from "@haulwise/policies";
import type { Evaluation, EvaluationOptions, World } from "@haulwise/policies";
import { FEWEST_PATHS, Forecast } from "./forecast.js";
import type { SddpOptions } from "./options.js";
import type { SavedPolicy } from "./saved-policy.js";
import type { Session } from "./training/session.js";
import type { Visit } from "./training/trainer.js";

/** A policy, with its price on paths that had no part in making it. */
export interface Priced {
  policy: SavedPolicy;
  evaluation: Evaluation | null;
}

const SIMULATED_GAP = 0.01;
const MOST_PLAIN_PATHS = 20_000;
const LARGEST_TIME_SHARE = 0.2;
// Of the time for pricing, the most that may pass in waiting for workers to start.
const WAITING_SHARE = 0.25;

/** Decides when to look at the policy's cost, and prices the policy that is returned. */
export class Pricing {
  readonly target: number;
  /** The latest estimate, for progress. */
  latest: Estimate | null = null;
  private readonly exact: boolean;
  /** Whether the graph's own tree is walked. With a sampler, that only tells when to stop. */
  private readonly walkable: boolean;
  private nextCheck: number;
  private checkedAt = -1;
  private secondsAWalk = 0;
  private paths = FEWEST_PATHS;
  private readonly forecast = new Forecast();
  private best: Priced | null = null;

  constructor(
    private readonly session: Session,
    private readonly run: Run,
    private readonly options: SddpOptions,
    private readonly comparable: boolean,
  ) {
    const { simulations, sampler } = options;
    this.walkable =
      isExact(session.program, { simulations }) && countPaths(session.program) < Infinity;
    this.exact = this.walkable && !sampler;
    this.target = options.gap ?? (this.exact ? OPTIMALITY_GAP : SIMULATED_GAP);
    this.nextCheck = session.iteration + (this.walkable ? 4 : 10);
  }

  /** Whether a look at the gap can stop the training. */
  get checksGap(): boolean {
    return this.comparable && this.options.simulations !== 0 && (this.target > 0 || this.exact);
  }

  /** The seconds to keep back for the last pricing. */
  get reserve(): number {
    const { simulations } = this.options;
    const { secondsAPass, solvesAPass, crew, program, iteration } = this.session;
    const { timeLimit } = this.run;
    if (simulations === 0 || timeLimit === Infinity) return 0;
    const walk =
      this.secondsAWalk || (crew.size * secondsAPass * countPaths(program)) / solvesAPass;
    const wanted = this.exact
      ? 2 * walk
      : 1.2 * secondsAPass * (simulations ?? Math.max(1.5 * FEWEST_PATHS, iteration / 4));
    return Math.min(
      Math.max(wanted, 0.03 * timeLimit),
      (simulations ? 2 : 1) * LARGEST_TIME_SHARE * timeLimit,
    );
  }

  get due(): boolean {
    const { iteration, lastProgress } = this.session;
    const converged = lastProgress > this.checkedAt && iteration >= lastProgress + 20;
    return this.checksGap && (iteration >= this.nextCheck || converged);
  }

  /** The priced policy if training has done its job, or null if it must go on. */
  async check(): Promise<Priced | null> {
    const { iteration } = this.session;
    const began = this.run.seconds;
    const gap = await (this.walkable ? this.walk(this.run.share()) : this.look());
    this.secondsAWalk = this.run.seconds - began;
    // Gaps shrink about as fast as the iterations grow, so a far one is not looked at again soon.
    const growth = Math.min(2, Math.max(1.25, (gap / this.target) ** 0.6 || 2));
    const effort = this.walkable
      ? (4 * countPaths(this.session.program)) / this.session.solvesAPass
      : 0;
    this.nextCheck = Math.max(
      Math.ceil(iteration * growth),
      iteration + Math.min(effort, 4 * iteration),
    );
    this.checkedAt = iteration;
    if (!(gap <= Math.max(this.target, this.exact ? 1e-12 : 0))) return null;
    const priced = this.exact
      ? (this.best as Priced)
      : await this.simulate(this.run.share(), this.paths);
    if (
      this.options.sampler ||
      this.gapOf(priced.evaluation) <= this.target + 1e-12 ||
      this.run.stopped
    )
      return priced;
    const { estimate, costs = [] } = priced.evaluation ?? {};
    if (estimate) this.forecast.add(estimate, costs.length);
    this.nextCheck = Math.max(this.nextCheck, iteration + costs.length);
    return null;
  }

  /** Prices the policy as it stands, within these limits. */
  async finish(limits: RunOptions, outOfTime: boolean): Promise<Priced> {
    if (this.options.simulations === 0) return { policy: this.session.save(), evaluation: null };
    const { timeLimit = Infinity } = limits;
    const began = this.run.seconds;
    if (this.exact) await this.walk({ ...limits, timeLimit: (this.best ? 1 : 0.7) * timeLimit });
    if (this.best && (this.best.evaluation?.estimate || this.best.evaluation?.reason))
      return this.best;
    const left = Math.max(0, timeLimit - (this.run.seconds - began));
    return this.simulate({ ...limits, timeLimit: left }, outOfTime ? MOST_PLAIN_PATHS : this.paths);
  }

  /** Every outgoing state of the policy in a tree that can be walked, earliest first. */
  async statesReached(): Promise<Visit[]> {
    const visits: Visit[] = [];
    if (this.walkable && this.checksGap) await this.walk(this.run.share(), visits);
    return visits;
  }

  private gapOf(evaluation: Evaluation | null | undefined): number {
    const { bound } = this.session;
    return evaluation?.estimate && bound !== null
      ? relativeGap(evaluation.estimate, bound)
      : Infinity;
  }

  /** Walks the whole tree, and gives the gap. An exact price has no luck in it, so the best is kept. */
  private async walk(limits: RunOptions, visits?: Visit[]): Promise<number> {
    const { session } = this;
    const decision = session.rootDecision();
    const options = { ...limits, simulations: this.options.simulations };
    const world = programWorld(session.program);
    const settle: World["settle"] = (seen, action) => {
      const settled = world.settle(seen, action);
      const { edges } = session.program.nodes[seen.node];
      if (edges.length > 0) visits?.push({ node: seen.node, state: [...settled.state] });
      return settled;
    };
    const evaluation = await evaluate({ ...world, settle }, session.policy(decision), options);
    this.latest = evaluation.estimate ?? this.latest;
    if (!this.exact) return this.gapOf(evaluation);
    const kept = this.best?.evaluation;
    if (!kept?.estimate || !this.comparable || this.gapOf(evaluation) <= this.gapOf(kept)) {
      this.best = { policy: session.save(decision), evaluation };
    }
    return this.gapOf(this.best?.evaluation);
  }

  /** From a few paths of its own: the gap that a full pricing would show, and the paths it would need. */
  private async look(): Promise<number> {
    const { session, target } = this;
    const { iteration, bound } = session;
    const count = Math.round(Math.min(200, Math.max(10, iteration / 40)));
    const options = {
      ...this.run.share(),
      simulations: count,
      label: `check ${iteration}`,
      onProgress: undefined,
    };
    const { estimate } = await this.sample(session.rootDecision(), options);
    if (!estimate || bound === null) return Infinity;
    this.forecast.add(estimate, count);
    this.latest = this.forecast.estimate;
    this.paths = this.forecast.pathsFor(bound, target, iteration / 4);
    return this.forecast.gapWith(bound, this.options.simulations ?? this.paths);
  }

  private async simulate(limits: RunOptions, paths: number): Promise<Priced> {
    const { session } = this;
    const { sampler, simulations } = this.options;
    const decision = session.rootDecision();
    const run = new Run(limits);
    const solves = Math.min(simulations ?? paths, 1e4) * session.solvesAPass;
    await session.crew.grow(WAITING_SHARE * run.secondsLeft, solves);
    await session.crew.align();
    const policy = session.save(decision);
    // Fresh draws have no control variate, so their number follows from their own spread.
    const size =
      sampler && !simulations
        ? { precision: Math.max(this.target, 1e-3) / 2, mostSimulations: MOST_PLAIN_PATHS }
        : { simulations: simulations ?? paths };
    const evaluation = await this.sample(decision, { ...run.share(), ...size, sampler });
    this.latest = evaluation.estimate ?? this.latest;
    return { policy, evaluation };
  }

  private sample(decision: number[] | null, options: EvaluationOptions): Promise<Evaluation> {
    return evaluateBySimulation(
      this.session.program,
      this.session.crew.pricer(decision, new Run(options)),
      options,
    );
  }
}
