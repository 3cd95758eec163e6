import type { Run } from "@haulwise/core";
import type { Program } from "@haulwise/multistage";
import { SddpPolicy } from "../policy.js";
import { fingerprint, type SavedPolicy } from "../saved-policy.js";
import type { Milestone } from "../stopping.js";
import type { Crew } from "./crew.js";
import { FirstStage } from "./first-stage.js";
import { unboundedFrom } from "./no-optimum.js";
import type { Visit } from "./trainer.js";

// Enough work in a round to outweigh the messages between threads, and to even out their passes.
const SOLVES_A_ROUND = 400;
const MOST_PASSES_A_ROUND = 8;
const LONGEST_HISTORY = 2000;

/** The state of one training run. */
export class Session {
  readonly firstStage: FirstStage;
  iteration = 0;
  /** The last iteration that added a cut or moved the bound. */
  lastProgress = 0;
  history: Milestone[] = [];
  /** Running means for one pass, the first across all threads. */
  secondsAPass = 0;
  solvesAPass = Infinity;
  private hash?: string;

  constructor(
    readonly program: Program,
    readonly crew: Crew,
    private readonly run: Run,
    private readonly riskName: string,
  ) {
    this.firstStage = new FirstStage(crew.local.network);
  }

  /** In the program's own sense. */
  get bound(): number | null {
    const { bound } = this.firstStage;
    return bound > -Infinity ? this.crew.local.network.blueprint.sign * bound + 0 : null;
  }

  resume(saved: SavedPolicy): void {
    const { network } = this.crew.local;
    network.adopt(saved.cuts);
    this.iteration = this.lastProgress = saved.iterations;
    const bound = saved.bound === null ? -Infinity : network.blueprint.sign * saved.bound;
    this.firstStage.resume(bound, saved.firstStage);
  }

  /** One round of forward and backward passes, up to an iteration and a moment. */
  async train(lastIteration: number, secondsLeft: number): Promise<void> {
    const { crew, run, firstStage } = this;
    const { statistics } = crew.local.network.solver;
    const deadline = run.seconds + secondsLeft;
    await crew.grow(secondsLeft);
    if (this.iteration > 0 && run.seconds >= deadline) return;
    const [began, boundBefore] = [run.seconds, firstStage.bound];
    const each =
      Math.min(
        MOST_PASSES_A_ROUND,
        Math.ceil(SOLVES_A_ROUND / this.solvesAPass),
        1 + (this.iteration >> 5),
      ) || 1;
    const states = firstStage.trials(Math.min(each * crew.size, lastIteration - this.iteration));
    const trials = Array.from({ length: crew.size }, (_, m) =>
      states.slice(m * each, (m + 1) * each),
    );
    const solvesBefore = statistics.solves;
    const reports = await crew.train(trials, this.iteration, Math.max(0, deadline - began));
    crew.local.network.secondsLeft = run.secondsLeft;
    const before = this.iteration;
    for (const { passes, unbounded } of reports) {
      if (unbounded !== null) throw unboundedFrom(this.program.nodes[unbounded].name);
      this.iteration += passes;
    }
    const blend = (mean: number, latest: number): number =>
      before < 8 || mean === Infinity || mean === 0 ? latest : 0.9 * mean + 0.1 * latest;
    this.secondsAPass = blend(this.secondsAPass, (run.seconds - began) / states.length);
    this.solvesAPass = blend(
      this.solvesAPass,
      (1 + statistics.solves - solvesBefore) / trials[0].length,
    );
    const moved = firstStage.bound > boundBefore + 1e-10 * Math.abs(firstStage.bound);
    if (moved || reports.some(({ progressed }) => progressed)) this.lastProgress = this.iteration;
    if (this.history.length >= LONGEST_HISTORY)
      this.history = this.history.filter((_, k) => k % 2 === 0 || k > LONGEST_HISTORY / 2);
    this.history.push({ iteration: this.iteration, seconds: run.seconds, bound: this.bound });
  }

  /**
   * One backward pass over given visits, which says whether it cut any. Drawn paths can miss a rare
   * outcome, or a decision that ties with the one they take, for a long time.
   */
  async trainAt(visits: Visit[], secondsLeft: number): Promise<boolean> {
    const { crew, run } = this;
    if (visits.length === 0) return false;
    const trials = Array.from({ length: crew.size }, (_, m) => (m === 0 ? [{ visits }] : []));
    const [{ progressed }] = await crew.train(trials, this.iteration, secondsLeft);
    crew.local.network.secondsLeft = run.secondsLeft;
    if (progressed) this.lastProgress = this.iteration;
    return progressed;
  }

  /** The first node's decision, if the first node is certain. */
  rootDecision(): number[] | null {
    const { root, rootIsOwn, widths } = this.crew.local.network.blueprint;
    const { decision } = this.firstStage.plan();
    return rootIsOwn ? Array.from(decision.subarray(0, widths[root]), (x) => x + 0) : null;
  }

  policy(rootDecision = this.rootDecision()): SddpPolicy {
    return new SddpPolicy(this.program, this.crew.local.network, rootDecision);
  }

  save(firstStage = this.rootDecision()): SavedPolicy {
    const { network } = this.crew.local;
    return {
      kind: "sddp",
      version: 1,
      program: (this.hash ??= fingerprint(this.program)),
      risk: this.riskName,
      design: network.blueprint.design,
      iterations: this.iteration,
      bound: this.bound,
      firstStage,
      cuts: network.cuts(),
    };
  }
}
