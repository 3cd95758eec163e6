import { sum, type Fault, type Run, type RunOptions } from "@haulwise/core";
import { emptyStatistics, type SolverStatistics } from "@haulwise/lp";
import type { Path, PathPricer } from "@haulwise/policies";
import { createStream } from "@haulwise/scenarios";
import { SharedPool, workerCount } from "@haulwise/workers";
import type { SharedPoolOptions, WorkerEntry } from "@haulwise/workers";
import { addStatistics, Trainer } from "./trainer.js";
import type { Assignment, Following, Lesson, Report, Trial } from "./trainer.js";

const WORKER: WorkerEntry = {
  specifier: "#sddp-worker",
  from: import.meta.url,
  web: () => new Worker(new URL("./worker.js", import.meta.url), { type: "module" }),
};

// For its first second, a thread's code is still being compiled on another core, and a worker would
// take that core to compile it all again. A transport's workers take none. These count pivots, not
// seconds, so that the same seed gives the same result.
const THREADS_AT = { start: 300_000, use: 400_000 };
const TRANSPORT_AT = { start: 5000, use: 12_000 };
const PIVOTS_A_SOLVE = 3;
// A pivot of a stage with more columns than this counts for more than one.
const SMALL_STAGE = 300;
// Every cut is kept for workers yet to come, until there are far more than selection has left.
const LEAST_BACKLOG = 2000;
const BACKLOG_GROWTH = 2;
const LONGEST_BACKLOG = 50_000;
// Where members differ in speed, the quick ones take more parts.
const PARTS_A_MEMBER = 3;
// A timer of more than 2³¹ milliseconds fires at once.
const LONGEST_TIMER_SECONDS = 2e6;

/** What some work gives, or null if the signal or the time limit comes first. Its failure is passed on. */
async function within<Value>(
  work: Promise<Value>,
  { signal, timeLimit = Infinity }: RunOptions,
): Promise<Value | null> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  let giveUp!: () => void;
  const late = new Promise<null>((resolve) => (giveUp = () => resolve(null)));
  if (timeLimit < LONGEST_TIMER_SECONDS) timer = setTimeout(giveUp, 1000 * timeLimit);
  if (signal?.aborted) giveUp();
  signal?.addEventListener("abort", giveUp);
  return Promise.race([work, late]).finally(() => {
    clearTimeout(timer);
    signal?.removeEventListener("abort", giveUp);
  });
}

/** By `Date.now()`, which is in whole milliseconds: rounded up, so that no trainer stops before the run. */
function deadlineOf(run: Run): number {
  return Date.now() + 1000 * run.secondsLeft + 1;
}

/** The trainers of one run. They hold the program and their bases, and trade cuts between rounds. */
export class TrainerPool {
  readonly local: Trainer;
  private readonly pool: SharedPool<Trainer>;
  private readonly effort = emptyStatistics();
  private readonly alone: boolean;
  private readonly workersAt: typeof THREADS_AT;
  private starting: Promise<unknown> | null = null;
  private sharing = false;
  private batches = 0;
  /** The cuts that a new worker would adopt, and those that it would then learn, and one a round. */
  private backlog = { adopted: 0, learnt: 0 };

  constructor(
    private readonly assignment: Assignment,
    private readonly options: SharedPoolOptions,
  ) {
    this.local = new Trainer(createStream(assignment.seed, "training", 0, assignment.startedAt));
    this.pool = new SharedPool(this.local, WORKER, options);
    this.workersAt = typeof options.workers === "object" ? TRANSPORT_AT : THREADS_AT;
    this.alone = typeof options.workers !== "object" && workerCount(options.workers) === 1;
  }

  /** How many members take part. */
  get size(): number {
    return this.sharing ? this.pool.size : 1;
  }

  get statistics(): SolverStatistics {
    return { ...addStatistics(this.effort, this.local.takeStatistics()) };
  }

  get warnings(): Fault[] {
    return this.pool.warnings.map((message) => ({ message }));
  }

  start(): Promise<void> {
    return this.pool.hold("start", this.assignment);
  }

  /**
   * Brings the workers in once the work done, or about to be done, is enough for them. Their start
   * is awaited only until `waiting` stops, as it could take all the time that there is.
   */
  async grow(waiting: Run, solvesAhead = 0): Promise<void> {
    this.prepareWorkers(solvesAhead);
    if (!this.starting || this.sharing || this.options.signal?.aborted) return;
    if (this.work(solvesAhead) < this.workersAt.use) return;
    if (!(await within(this.starting, waiting.share()))) return;
    this.sharing = true;
    await this.align();
  }

  /** Starts the workers in the background, a little before they are needed. */
  prepareWorkers(solvesAhead = 0): void {
    if (this.alone || this.options.signal?.aborted || this.work(solvesAhead) < this.workersAt.start)
      return;
    this.starting ??= this.pool.grow().then(() => true);
  }

  /** Makes every member's cuts the same as this thread's, so that all evaluate one policy. */
  async align(): Promise<void> {
    if (!this.sharing) return;
    const cuts = this.local.cuts();
    this.backlog = { adopted: cuts.reduce((sum, { length }) => sum + length, 0), learnt: 0 };
    await this.pool.hold("adopt", cuts);
  }

  /**
   * One round: each member makes a pass from each of its trials, `repeats` times over if it is a
   * worker. Where workers are not waited for, the reports include theirs from earlier rounds.
   */
  async train(trials: Trial[][], iteration: number, run: Run, repeats = 1): Promise<Report[]> {
    const deadline = this.listenTo(run);
    const reports = await this.pool.round<"train">("train", (member) => {
      if (!trials[member]?.length) return null;
      const own = new Array<Trial[]>(member === 0 ? 1 : repeats).fill(trials[member]).flat();
      return [{ id: ++this.batches, trials: own, iteration, deadline }];
    });
    for (const { statistics } of reports) addStatistics(this.effort, statistics);
    const lessons = reports.map(({ id, cuts }) => ({ id, cuts }));
    if (!this.sharing) this.local.learn(lessons);
    else await this.teach(lessons);
    return reports;
  }

  /** How many times over a worker should do what takes so many seconds, to repay the trip. */
  repeatsFor(seconds: number): number {
    return Math.ceil(this.pool.batchSeconds / seconds) || 1;
  }

  simulator(following: Following, run: Run): PathPricer {
    // Warm starts break ties, and batches are sized by the clock. So paths are dealt out in turn,
    // which gives each member the same ones however they are batched.
    let dealt = 0;
    let cutShort = false;
    return async (paths) => {
      // Paths count in the order drawn, up to the first that is missing: never by who was quickest.
      if (cutShort) return [];
      const deadline = this.listenTo(run);
      const { size, pool } = this;
      const count =
        size > 1 && pool.batchSeconds > 0 ? Math.min(paths.length, PARTS_A_MEMBER * size) : size;
      const partOf = paths.map(() => dealt++ % count);
      const parts = Array.from({ length: count }, (): Path[] => []);
      paths.forEach((path, k) => parts[partOf[k]].push(path));
      const answers = await pool.spread(
        "simulate",
        parts.map((part) => [part, following, deadline]),
      );
      for (const { statistics } of answers) addStatistics(this.effort, statistics);
      const taken = parts.map(() => 0);
      const inOrder = partOf.map((part) => answers[part].costs[taken[part]++]);
      const missing = inOrder.findIndex((cost) => !cost);
      cutShort = missing >= 0;
      return cutShort ? inOrder.slice(0, missing) : inOrder;
    };
  }

  async close(): Promise<void> {
    await this.pool.close();
    this.local.dispose();
  }

  private work(solvesAhead: number): number {
    const { solver, prepared } = this.local.network;
    const columns = sum(prepared.widths) / prepared.widths.length;
    const { solves, pivots } = solver.statistics;
    const each = PIVOTS_A_SOLVE + pivots / Math.max(1, solves);
    return (solves + solvesAhead) * each * Math.sqrt(Math.max(1, columns / SMALL_STAGE));
  }

  /** Gives the run's deadline. Workers hear no signal, so after one this thread goes on alone. */
  private listenTo(run: Run): number {
    this.local.signal = run.share().signal;
    if (this.options.signal?.aborted) void this.pool.grow(1);
    return deadlineOf(run);
  }

  private async teach(lessons: Lesson[]): Promise<void> {
    const { backlog } = this;
    await this.pool.tell("learn", lessons);
    backlog.learnt += lessons.reduce((sum, { cuts }) => sum + cuts.length, 1);
    if (
      backlog.learnt > Math.min(LONGEST_BACKLOG, LEAST_BACKLOG + BACKLOG_GROWTH * backlog.adopted)
    )
      await this.align();
  }
}
