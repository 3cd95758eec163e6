import type { Run } from "@haulwise/core";
import { emptyStatistics, type SolverStatistics } from "@haulwise/lp";
import type { PathPricer } from "@haulwise/policies";
import { Pool, type WorkerEntry } from "@haulwise/workers";
import type { NodeCut } from "./cutter.js";
import { Trainer, type Assignment, type Report, type Round } from "./trainer.js";

// A worker takes a tenth of a second to start, which a small program never repays. These count LP
// solves, not seconds, so that the same seed gives the same result.
const START_WORKERS_AT = 1000;
const USE_WORKERS_AT = 2500;
// A solve of a stage with more columns than this counts for more than one.
const SMALL_STAGE = 300;
// A timer of more than 2³¹ milliseconds fires at once.
const LONGEST_TIMER_SECONDS = 2e6;

/** Whether some work ends within so many seconds. Its failure is passed on. */
async function endsWithin(work: Promise<unknown>, seconds: number): Promise<boolean> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const late = new Promise<boolean>((resolve) => {
    if (seconds < LONGEST_TIMER_SECONDS) timer = setTimeout(resolve, 1000 * seconds, false);
  });
  return Promise.race([work.then(() => true), late]).finally(() => clearTimeout(timer));
}

/** The threads of one training run. They work in rounds, and trade cuts between rounds. */
export class Crew {
  readonly local = new Trainer();
  /** How many members take part so far. */
  size = 1;
  private readonly pool: Pool<Trainer>;
  private starting: Promise<unknown> | null = null;
  /** For each member, the cuts that it has not seen. */
  private news: NodeCut[][] = [[]];
  private readonly reported: SolverStatistics[] = [];

  constructor(
    entry: WorkerEntry,
    private readonly assignment: Assignment,
    private readonly wanted: number,
  ) {
    this.pool = new Pool(this.local, entry, 1);
  }

  get statistics(): SolverStatistics {
    const total = emptyStatistics();
    for (const part of [this.local.network.solver.statistics, ...this.reported]) {
      for (const key of Object.keys(total) as (keyof SolverStatistics)[]) total[key] += part[key];
    }
    return total;
  }

  /**
   * Brings the workers in once the work done, or about to be done, is enough for them. Their start
   * is awaited for `seconds` at most, as it could take all the time that pricing has.
   */
  async grow(seconds: number, solvesAhead = 0): Promise<void> {
    const { pool } = this;
    const { solver, blueprint } = this.local.network;
    const columns = blueprint.widths.reduce((sum, width) => sum + width) / blueprint.widths.length;
    const work = (solver.statistics.solves + solvesAhead) * Math.max(1, columns / SMALL_STAGE);
    if (this.size > 1 || work < START_WORKERS_AT) return;
    if (!this.starting) {
      pool.growTo(this.wanted);
      const remote = Array.from({ length: pool.size - 1 }, (_, k) => k + 1);
      this.starting = Promise.all(remote.map((m) => pool.call(m, "start", this.assignment, m)));
      // A failure is reported where the start is awaited.
      this.starting.catch(() => {});
    }
    if (work < USE_WORKERS_AT || pool.size === 1) return;
    if (!(await endsWithin(this.starting, seconds))) return;
    this.size = pool.size;
    await this.align();
  }

  /** Makes every member's cuts the same as this thread's, so that all price one policy. */
  async align(): Promise<void> {
    this.news = Array.from({ length: this.size }, () => []);
    if (this.size === 1) return;
    const cuts = this.local.network.cuts();
    await Promise.all(this.news.slice(1).map((_, k) => this.pool.call(k + 1, "adopt", cuts)));
  }

  /** One round: each member makes a pass from each of its trial states. */
  async train(
    trials: Round["trials"][],
    iteration: number,
    secondsLeft: number,
  ): Promise<Report[]> {
    const reports = await Promise.all(
      trials.map((own, m) =>
        this.pool.call(m, "train", { cuts: this.news[m], trials: own, iteration, secondsLeft }),
      ),
    );
    this.news = reports.map((_, m) =>
      reports.flatMap(({ cuts }, other) => (other === m ? [] : cuts)),
    );
    this.local.learn(this.news[0].splice(0));
    this.keepStatistics(reports);
    return reports;
  }

  pricer(rootDecision: number[] | null, run: Run): PathPricer {
    // Warm starts break ties, and batches are sized by the clock. So paths are dealt out in turn,
    // which gives each member the same ones however they are batched.
    let dealt = 0;
    return async (paths) => {
      const members = paths.map(() => dealt++ % this.size);
      const parts = this.news.map((_, m) => paths.filter((_path, i) => members[i] === m));
      const prices = await Promise.all(
        parts.map((part, m) => this.pool.call(m, "price", part, rootDecision, run.secondsLeft)),
      );
      this.keepStatistics(prices);
      const taken = parts.map(() => 0);
      const inOrder = members.map((m) => prices[m].costs[taken[m]++]);
      const unpriced = inOrder.findIndex((cost) => !cost);
      return unpriced < 0 ? inOrder : inOrder.slice(0, unpriced);
    };
  }

  /** Does some work, and cuts its passes short if the signal fires meanwhile. */
  async haltedBy<Value>(
    signal: AbortSignal | undefined,
    work: () => Promise<Value>,
  ): Promise<Value> {
    const { halt } = this.assignment;
    const stop = (): number => Atomics.store(halt, 0, 1);
    signal?.addEventListener("abort", stop);
    try {
      return await work();
    } finally {
      signal?.removeEventListener("abort", stop);
      Atomics.store(halt, 0, 0);
    }
  }

  async close(): Promise<void> {
    this.local.dispose();
    await this.pool.close();
  }

  private keepStatistics(answers: { statistics: SolverStatistics }[]): void {
    answers.slice(1).forEach(({ statistics }, k) => (this.reported[k] = statistics));
  }
}
