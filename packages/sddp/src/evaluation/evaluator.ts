import {
  atLook,
  OPTIMALITY_GAP,
  relativeGap,
  Run,
  SolverError,
  TIME_SHARES,
  unseenAllowance,
  withinGap,
} from "@haulwise/core";
import type { Estimate, Findings, Progress, RunOptions } from "@haulwise/core";
import { countPaths } from "@haulwise/multistage";
import { evaluate, evaluateBySimulation, isExact, programWorld } from "@haulwise/policies";
import type { Evaluation, EvaluationOptions, World } from "@haulwise/policies";
import { innerBound, suitsInnerBound } from "../inner-bound.js";
import { preparedState } from "../prepare/prepare.js";
import type { SavedPolicy } from "../saved-policy.js";
import { unlessSolverFails, type Visit } from "../training/forward.js";
import type { Session } from "../training/session.js";
import { FEWEST_PATHS, Forecast } from "./forecast.js";
import { WalkedTree } from "./nested-risk.js";

/** A policy, with its cost on paths that had no part in making it. */
export interface Evaluated extends Pick<Findings, "risk" | "riskIsLimit"> {
  policy: SavedPolicy;
  evaluation: Evaluation | null;
}

const SIMULATED_GAP = 0.01;
const MOST_PLAIN_PATHS = 20_000;
// What skew adds to the interval of a full evaluation, which a look is too small to show.
const USUAL_WIDENING = 1.2;
// Below this, solving every outcome along a path costs too little to save on.
const LEAST_WORK_TO_RECALL = 100_000;
// A path's step starts from the basis of another state, so it takes longer than a pass's solve.
const SOLVES_A_STEP = 2;
const NOISE_SHARE_OF_GAP = 0.25;
const UNSEEN_SHARE_OF_GAP = 0.4;

/** An evaluation that says why it has no estimate: a solver's failure must not cost the policy. */
function failed(error: unknown): Evaluation {
  if (!(error instanceof SolverError)) throw error;
  const reason = `The policy could not be evaluated. ${error.message}`;
  return { estimate: null, exact: false, costs: [], infeasiblePaths: 0, reason };
}

/** Decides when to look at the policy's cost, and evaluates the policy that is returned. */
export class Evaluator {
  readonly target: number;
  private latest: Estimate | null = null;
  private readonly exact: boolean;
  /** Whether the graph's own tree is walked. With a sampler, that only tells when to stop. */
  private readonly walkable: boolean;
  private nextCheck: number;
  private checkedAt = -1;
  /** Full evaluations so far. Each that could end the training uses up some of the 5%. */
  private looks = 0;
  private secondsAWalk = 0;
  private paths = FEWEST_PATHS;
  private readonly forecast = new Forecast();
  /** How many paths cost as much as a pass: more than one while outlooks are recalled, not solved. */
  private pathsAPass = 1;
  private best: Evaluated | null = null;

  constructor(private readonly session: Session) {
    const { simulations, sampler, gap } = session.options;
    this.walkable =
      isExact(session.program, { simulations }) && countPaths(session.program) < Infinity;
    this.exact = this.walkable && !sampler;
    this.target = gap ?? (this.exact ? OPTIMALITY_GAP : SIMULATED_GAP);
    const { network } = session;
    if (network.workAPass >= LEAST_WORK_TO_RECALL && !network.hasLaterIntegers && !this.walkable)
      this.pathsAPass = Math.max(1, network.outcomesANode / SOLVES_A_STEP);
    // A warm start may need no training at all.
    this.nextCheck = session.iteration + (session.options.from ? 1 : this.walkable ? 4 : 10);
  }

  /** Whether a look at the gap can stop the training. Simulation cannot tell a nested risk. */
  get checksGap(): boolean {
    const { risks, options } = this.session;
    return options.simulations !== 0 && (this.exact || (!risks && this.target > 0));
  }

  /** The latest estimate, and its gap. */
  get progress(): Partial<Progress> {
    const { latest } = this;
    const gap = this.gapOf(this.session.risks ? this.best?.risk : latest);
    const known = this.checksGap && gap < Infinity;
    return { objective: latest?.mean, halfWidth: latest?.halfWidth, gap: known ? gap : undefined };
  }

  /** The seconds to keep back for the last evaluation. */
  get reserve(): number {
    const { secondsAPass, solvesAPass, trainers, program, iteration, options, run } = this.session;
    const { simulations } = options;
    const { timeLimit } = run;
    if (simulations === 0 || timeLimit === Infinity) return 0;
    const walk =
      this.secondsAWalk || (trainers.size * secondsAPass * countPaths(program)) / solvesAPass;
    const paths = simulations ?? Math.max(1.5 * FEWEST_PATHS, (this.pathsAPass * iteration) / 4);
    const wanted = this.exact ? 2 * walk : (1.2 * secondsAPass * paths) / this.pathsAPass;
    const most = (simulations ? 2 : 1) * TIME_SHARES.reserve * timeLimit;
    return Math.min(Math.max(wanted, 0.03 * timeLimit), most);
  }

  /** What is known where there is no policy. */
  get nothing(): { policy: null; evaluation: null; risk?: null } {
    return { policy: null, evaluation: null, ...(this.session.risks && { risk: null }) };
  }

  get due(): boolean {
    const { iteration, lastProgress } = this.session;
    const converged = lastProgress > this.checkedAt && iteration >= lastProgress + 20;
    return this.checksGap && (iteration >= this.nextCheck || converged);
  }

  /** The evaluated policy if training has done its job, or null if it must go on. */
  async check(): Promise<Evaluated | null> {
    const { session, target } = this;
    const { iteration, run } = session;
    await session.firstStage.findPlan(run);
    const began = run.seconds;
    const gap = await (this.walkable ? this.walk(run.share()) : this.look());
    this.secondsAWalk = run.seconds - began;
    // Gaps shrink about as fast as the iterations grow, so a far one is not looked at again soon.
    const growth = Math.min(2, Math.max(1.25, (gap / target) ** 0.6 || 2));
    const effort = this.walkable ? (4 * countPaths(session.program)) / session.solvesAPass : 0;
    this.nextCheck = Math.max(
      Math.ceil(iteration * growth),
      iteration + Math.min(effort, 4 * iteration),
    );
    this.checkedAt = iteration;
    if (!(gap <= Math.max(target, this.exact ? 1e-12 : 0)) || run.stopped) return null;
    if (this.exact) return this.best;
    const evaluated = await this.simulate(run.share(), this.paths, !!session.options.sampler);
    const { estimate, costs = [] } = evaluated.evaluation ?? {};
    if (run.stopped === "interrupted" && !estimate) return null;
    // Paths that are too few for an interval would show no gap however long training went on.
    if (estimate?.halfWidth === Infinity) return evaluated;
    if (session.options.sampler || withinGap(estimate, session.bound, target) || run.stopped)
      return evaluated;
    if (estimate) this.forecast.add(estimate, costs.length);
    this.nextCheck = Math.max(this.nextCheck, iteration + Math.min(costs.length, iteration / 2));
    return null;
  }

  /** Evaluates the policy as it stands, in the time that is left. */
  async finish(stopped: Findings["stopped"]): Promise<Evaluated> {
    const { session } = this;
    const { program, options, risks } = session;
    const run = new Run(session.run.shareOrGrace("lastStep"));
    await session.firstStage.findPlan(run);
    if (options.simulations === 0) return { ...this.nothing, policy: session.save() };
    if (this.exact) await this.walk(run.share(this.best ? "all" : "mainStep"));
    if (this.best?.evaluation?.estimate || this.best?.evaluation?.reason) return this.best;
    const bounding = risks && !options.sampler && suitsInnerBound(program);
    const paths = stopped === "time-limit" ? MOST_PLAIN_PATHS : this.paths;
    const evaluated = await this.simulate(run.share(bounding ? "half" : "all"), paths, true);
    if (!bounding) return { ...this.nothing, ...evaluated };
    const { risk, solver } = options;
    const value = await innerBound(program, evaluated.policy, {
      ...run.share(),
      risk,
      solver,
    }).catch(unlessSolverFails);
    return { ...evaluated, risk: value, riskIsLimit: true };
  }

  /** Every outgoing state of the policy in a tree that can be walked, earliest first. */
  async statesReached(): Promise<Visit[]> {
    const visits: Visit[] = [];
    if (this.walkable && this.checksGap) await this.walk(this.session.run.share(), visits);
    return visits;
  }

  private gapOf(figure: Estimate | number | null | undefined): number {
    const { bound } = this.session;
    if (figure === null || figure === undefined || bound === null) return Infinity;
    return relativeGap(typeof figure === "number" ? { mean: figure, halfWidth: 0 } : figure, bound);
  }

  /** Walks the whole tree, and gives the gap. An exact cost has no luck in it, so the best is kept. */
  private async walk(limits: RunOptions, visits?: Visit[]): Promise<number> {
    const { session } = this;
    const { program, risks, network } = session;
    const decision = session.rootDecision();
    const options = { ...limits, simulations: session.options.simulations };
    const world = programWorld(program);
    const tree = risks && new WalkedTree();
    const settle: World["settle"] = (seen, action) => {
      const settled = world.settle(seen, action);
      tree?.record(seen, settled);
      if (program.nodes[seen.node].edges.length > 0)
        visits?.push({ node: seen.node, state: preparedState(network.prepared, settled.state) });
      return settled;
    };
    const evaluation = await evaluate(
      { ...world, settle },
      session.policy(decision),
      options,
    ).catch(failed);
    const { estimate } = evaluation;
    this.latest = estimate ?? this.latest;
    if (!this.exact) return this.gapOf(estimate);
    const risk = tree ? estimate && tree.nestedRisk(program, risks) : undefined;
    const gap = this.gapOf(risk ?? estimate);
    const kept = this.gapOf(this.best?.risk ?? this.best?.evaluation?.estimate);
    if (gap <= kept) this.best = { policy: session.save(decision), evaluation, risk };
    return Math.min(gap, kept);
  }

  /** From a few paths of its own: the gap that a full evaluation would show, and the paths it would need. */
  private async look(): Promise<number> {
    const { session, target } = this;
    const { iteration, bound } = session;
    const count = Math.round(Math.min(200, Math.max(10, (this.pathsAPass * iteration) / 40)));
    const options = {
      ...session.run.share(),
      simulations: count,
      rough: true,
      label: `check ${iteration}`,
      onProgress: undefined,
    };
    const { estimate, costs } = await this.sample(session.rootDecision(), options);
    if (!estimate || bound === null) return Infinity;
    const { mean, halfWidth } = atLook(estimate, this.looks + 1);
    this.forecast.add({ mean, halfWidth: USUAL_WIDENING * halfWidth }, count);
    this.latest = this.forecast.estimate;
    // A converged policy's paths all agree, and only their number shows that none was missed.
    const unseen = unseenAllowance(costs) / (UNSEEN_SHARE_OF_GAP * target * Math.abs(bound));
    const least = unseen <= MOST_PLAIN_PATHS ? Math.ceil(unseen) : 0;
    const most = (this.pathsAPass * iteration) / 4;
    this.paths = Math.max(least, this.forecast.pathsFor(bound, target, most));
    if (this.repaysSolvedOutlooks(bound)) this.pathsAPass = 1;
    return this.forecast.gapWith(bound, session.options.simulations ?? this.paths);
  }

  /** Whether the gap is near and would be mostly noise, and there is time for the dearer paths. */
  private repaysSolvedOutlooks(bound: number): boolean {
    const { forecast, target, session } = this;
    const paths = this.pathsAPass * FEWEST_PATHS;
    const noise = forecast.halfWidthWith(paths) / Math.abs(bound);
    return (
      noise > NOISE_SHARE_OF_GAP * target &&
      forecast.gapWith(bound, paths) < 2 * target + 3 * noise &&
      FEWEST_PATHS * session.secondsAPass < TIME_SHARES.reserve * session.run.timeLimit
    );
  }

  /** A full evaluation. Unless it is the `last`, it is reported only if it shows the gap. */
  private async simulate(limits: RunOptions, paths: number, last: boolean): Promise<Evaluated> {
    const { session } = this;
    const { sampler, simulations } = session.options;
    const decision = session.rootDecision();
    const run = new Run(limits);
    const solves = Math.min(simulations ?? paths, 1e4) * session.solvesAPass;
    await session.trainers.grow(new Run(run.share("sideStep")), solves);
    await session.trainers.align();
    const policy = session.save(decision);
    // Fresh draws have no control variate, so their number follows from their own spread.
    const size =
      sampler && !simulations
        ? { precision: Math.max(this.target, 1e-3) / 2, mostSimulations: MOST_PLAIN_PATHS }
        : { simulations: simulations ?? paths };
    // Paths that have failed a policy have had a part in making the next.
    const label = ++this.looks > 1 ? `evaluation ${this.looks}` : undefined;
    const evaluation = await this.sample(decision, { ...run.share(), ...size, sampler, label });
    evaluation.estimate &&= atLook(evaluation.estimate, this.looks, last);
    this.latest = evaluation.estimate ?? this.latest;
    return { policy, evaluation };
  }

  private sample(decision: number[] | null, options: EvaluationOptions): Promise<Evaluation> {
    const { program, trainers } = this.session;
    return evaluateBySimulation(
      program,
      trainers.simulator(
        { rootDecision: decision, recalling: this.pathsAPass > 1 },
        new Run(options),
      ),
      options,
    ).catch(failed);
  }
}
