import { type Fault, type Progress, type Run } from "@haulwise/core";
import type { Risk } from "@haulwise/cuts";
import { createSolver, highsAddress } from "@haulwise/lp";
import type { Program } from "@haulwise/multistage";
import { isExact, rarePaths } from "@haulwise/policies";
import type { Network } from "../network.js";
import { nodeRisks, riskName, UNKNOWN_RISK } from "../node-risks.js";
import type { SddpOptions } from "../options.js";
import { SddpPolicy } from "../policy.js";
import { findGrids } from "../prepare/grids.js";
import { inUserUnits, prepare, preparedFirstStage, type Design } from "../prepare/prepare.js";
import { fingerprint, type SavedPolicy } from "../saved-policy.js";
import type { Milestone } from "../stopping.js";
import { FirstStage } from "./first-stage.js";
import type { Visit } from "./forward.js";
import { unboundedFrom } from "./no-optimum.js";
import { TrainerPool } from "./trainer-pool.js";
import type { Report } from "./trainer.js";

// Enough work in a round to outweigh the messages between threads, and to even out their passes.
const SOLVES_A_ROUND = 400;
const MOST_PASSES_A_ROUND = 8;
const LONGEST_HISTORY = 2000;

/** The state of one training run. */
export class Session {
  readonly network: Network;
  readonly firstStage: FirstStage;
  readonly warnings: Fault[] = [];
  iteration = 0;
  /** The last iteration that added a cut or moved the bound. */
  lastProgress = 0;
  /** The last time that solves put a cost to go beyond the user's bound on it. */
  breach: { node: number; iteration: number } | null = null;
  history: Milestone[] = [];
  /** Running means for one pass, the first across all threads. */
  secondsAPass = 0;
  solvesAPass = Infinity;
  private roundBegan = 0;
  private labels?: Pick<SavedPolicy, "program" | "risk">;

  private constructor(
    readonly program: Program,
    readonly options: SddpOptions,
    readonly run: Run,
    readonly risks: Risk[] | null,
    readonly trainers: TrainerPool,
  ) {
    this.network = trainers.local.network;
    this.firstStage = new FirstStage(this.network);
  }

  /** The caller closes its `trainers`. */
  static async open(
    program: Program,
    design: Design,
    run: Run,
    options: SddpOptions,
  ): Promise<Session> {
    const { solver = "auto", integerCuts = "lagrangian", cutSelection = true, resume } = options;
    const risks = nodeRisks(program, options.risk);
    const portable = typeof solver === "string" && !risks?.some((risk) => "reweight" in risk);
    const prepared = prepare(program, design, await createSolver(solver));
    const grids = resume ? [] : findGrids(prepared, options.from?.policy.design.grids);
    if (grids.length > 0) prepared.design = { ...design, grids };
    const assignment = {
      original: program,
      prepared,
      solver,
      highsAddress: highsAddress(),
      risks,
      integerCuts,
      cutSelection,
      explore:
        risks !== null || isExact(program, options) || (!options.sampler && !!rarePaths(program)),
      seed: run.seed,
      startedAt: resume?.iterations ?? 0,
    };
    const trainers = new TrainerPool(assignment, {
      workers: portable ? options.workers : 1,
      signal: options.signal,
    });
    await trainers.start();
    const session = new Session(program, options, run, risks, trainers);
    if (resume) session.resume(resume);
    return session;
  }

  /** In the program's own sense and units. */
  get bound(): number | null {
    const { bound } = this.firstStage;
    return bound > -Infinity ? this.network.prepared.costUnit * bound + 0 : null;
  }

  /** Whether the run was stopped while the first decision still knew nothing of what follows it. */
  get isUntrained(): boolean {
    const { network, iteration, options } = this;
    return (
      iteration === 0 &&
      options.iterations !== 0 &&
      network.stage(network.prepared.root).cutCount === 0
    );
  }

  /** Solves the first stage under the cuts so far. Gives each thread the states to start passes from. */
  async updateBound(round: Run): Promise<number[][][]> {
    const { trainers, firstStage, iteration } = this;
    await trainers.grow(round);
    this.roundBegan = this.run.seconds;
    const before = firstStage.bound;
    // A descent takes one step a round, however many passes that has.
    const wanted = firstStage.descending ? 1 : Math.ceil(SOLVES_A_ROUND / this.solvesAPass);
    const each = Math.min(MOST_PASSES_A_ROUND, wanted, 1 + (iteration >> 5)) || 1;
    const count = Math.min(each * trainers.size, (this.options.iterations ?? Infinity) - iteration);
    const states = await firstStage.trials(count, round);
    if (firstStage.bound > before + 1e-10 * Math.abs(firstStage.bound))
      this.lastProgress = iteration + count;
    return Array.from({ length: trainers.size }, (_, m) => states.slice(m * each, (m + 1) * each));
  }

  /** One forward and one backward pass from each trial state. */
  async forwardAndBackwardPasses(trials: number[][][], round: Run): Promise<void> {
    if (trials[0].length === 0) return;
    const { statistics } = this.network.solver;
    const [before, solvesBefore] = [this.iteration, statistics.solves];
    // Early cuts are soon outdated, so early batches stay short whatever their trip costs.
    const repeats = Math.min(
      1 + (before >> 4),
      this.trainers.repeatsFor(this.secondsAPass * trials.flat().length),
    );
    this.take(await this.trainers.train(trials, before, round, repeats));
    const blend = (mean: number, latest: number): number =>
      before < 8 || mean === Infinity || mean === 0 ? latest : 0.9 * mean + 0.1 * latest;
    const { seconds } = this.run;
    this.secondsAPass = blend(
      this.secondsAPass,
      (seconds - this.roundBegan) / trials.flat().length,
    );
    this.solvesAPass = blend(
      this.solvesAPass,
      (1 + statistics.solves - solvesBefore) / trials[0].length,
    );
    if (this.history.length >= LONGEST_HISTORY)
      this.history = this.history.filter((_, k) => k % 2 === 0 || k > LONGEST_HISTORY / 2);
    this.history.push({ iteration: this.iteration, seconds, bound: this.bound });
  }

  /**
   * One backward pass over given visits, which says whether it cut any. Drawn paths can miss a rare
   * outcome, or a decision that ties with the one they take, for a long time.
   */
  async backwardPassAt(visits: Visit[], round: Run, threads = 1): Promise<boolean> {
    if (visits.length === 0) return false;
    const shares = Array.from({ length: threads }, (_, m) => [
      { visits: visits.filter((_visit, k) => k % threads === m) },
    ]);
    return this.take(await this.trainers.train(shares, this.iteration, round));
  }

  /** Tells the caller of the round that has ended, and offers a checkpoint. */
  async report(estimate: Partial<Progress>): Promise<void> {
    const { iteration, bound, run } = this;
    run.report({ phase: "training", iteration, bound: bound ?? undefined, ...estimate });
    await this.options.onCheckpoint?.(() => this.save());
    await run.yieldToEvents();
  }

  warn(warning: Fault): void {
    if (this.warnings.some(({ message }) => message === warning.message)) return;
    this.warnings.push(warning);
    this.options.onWarning?.(warning);
  }

  /** The first node's decision, if the first node is certain and a plan for it is known. */
  rootDecision(): number[] | null {
    const { prepared } = this.network;
    const decision = this.firstStage.plan()?.decision.slice(0, prepared.widths[prepared.root]);
    if (!decision || !prepared.rootIsOwn) return null;
    return Array.from(inUserUnits(prepared, prepared.root, decision), (x) => x + 0);
  }

  policy(rootDecision = this.rootDecision()): SddpPolicy {
    return new SddpPolicy(this.program, this.network, rootDecision);
  }

  save(firstStage = this.rootDecision()): SavedPolicy {
    const { program, network } = this;
    const { design } = network.prepared;
    this.labels ??= { program: fingerprint(program), risk: riskName(program, this.risks) };
    return {
      kind: "sddp",
      version: design.units || design.digits || design.grids ? 2 : 1,
      ...this.labels,
      design,
      iterations: this.iteration,
      bound: this.bound,
      firstStage,
      cuts: network.cuts(),
    };
  }

  private resume(saved: SavedPolicy): void {
    const { prepared } = this.network;
    this.iteration = this.lastProgress = saved.iterations;
    const decision = saved.firstStage && preparedFirstStage(prepared, saved.firstStage);
    if (saved.risk === UNKNOWN_RISK) {
      const message = "does not say which risk measure made its cuts, so they are made anew.";
      return this.warn({ place: "resume", message });
    }
    this.network.adopt(saved.cuts);
    this.firstStage.resume(
      saved.bound === null ? -Infinity : saved.bound / prepared.costUnit,
      decision,
    );
  }

  /** Takes in what the threads have done, and says whether they made a cut. */
  private take(reports: Report[]): boolean {
    const { nodes } = this.network.prepared.program;
    for (const { passes } of reports) this.iteration += passes;
    for (const { unbounded, breach, failed } of reports) {
      if (unbounded !== null) throw unboundedFrom(nodes[unbounded].name);
      if (breach !== null) this.breach = { node: breach, iteration: this.iteration };
      if (failed === null) continue;
      const message =
        "the solver failed on its numbers, so some cuts were left out. The bound still holds.";
      this.warn({ place: `node "${nodes[failed].name}"`, message });
    }
    const progressed = reports.some((report) => report.progressed);
    if (progressed) this.lastProgress = this.iteration;
    return progressed;
  }
}
