import { sumOf, type Run } from "@haulwise/core";
import { SharedPool, workerCount } from "@haulwise/workers";
import type { Fleet } from "./fleet.js";
import type { FleetOptions } from "./options.js";
import { sharingPatterns, SubproblemService, type Brief, type NeedTask } from "./service.js";

type Job = "estimate" | "needs" | "outsource" | "serve";
type TaskOf<J extends Job> = Parameters<SubproblemService[J]>[0][number];
type AnswerOf<J extends Job> = Awaited<ReturnType<SubproblemService[J]>>[number];

/** Each round allows a subproblem this many times the effort of the last. */
export const EFFORT_GROWTH = 4;

/** A worker holds two calls, which must outlast one of this thread's and its next look at events. */
const CALL_SECONDS = 0.04;
/** A call takes no more than this share of the tasks left, so that all threads end together. */
const MOST_OF_THE_REST = 1 / 8;
/** The first tasks run on cold code, and say little about how long the rest will take. */
const WARM_UP_SECONDS = 0.25;

/** Workers start at once for this many requests, and else once the work looks this long. */
const WORTH_A_WORKER = { requests: 5000, seconds: 1 };
/** Each thread's compiler keeps another core busy for over a second, and two cores have none spare. */
const WORTH_THE_LAST_CORE = { requests: 100_000, seconds: 3 };

const ENTRY = {
  specifier: "#fleet-worker",
  from: import.meta.url,
  web: () => new Worker(new URL("./worker.js", import.meta.url), { type: "module" }),
};

/** Spreads subproblems over the calling thread and, where they are many, over workers. */
export class SubproblemPool {
  private grown = false;

  private constructor(
    private readonly pool: SharedPool<SubproblemService>,
    private readonly run: Run,
    private readonly fleet: Fleet,
    private readonly worthwhileSeconds: number,
  ) {}

  static async open(fleet: Fleet, options: FleetOptions, run: Run): Promise<SubproblemPool> {
    const { solver = "auto", method = "column-generation" } = options;
    const { signal } = run.share();
    // A solver object cannot be sent to a worker.
    const named = typeof solver === "string";
    const workers = named ? options.workers : 1;
    const pool = new SharedPool(new SubproblemService(signal, solver), ENTRY, { workers, signal });
    await pool.hold("load", { terms: fleet.terms, mix: fleet.mix }, named ? solver : undefined);
    const crowded = typeof workers !== "object" && workerCount() <= 2;
    const worth = crowded ? WORTH_THE_LAST_CORE : WORTH_A_WORKER;
    const opened = new SubproblemPool(pool, run, fleet, worth.seconds);
    const requests = sumOf(fleet.scenarios, (scenario) => scenario.requests.length);
    if (requests >= worth.requests && method === "column-generation") opened.grow();
    return opened;
  }

  get warnings(): string[] {
    return this.pool.warnings;
  }

  /** Calls `record` with each task's position and answer, until all are done or the run stops. */
  async solve<J extends Job>(
    job: J,
    tasks: readonly TaskOf<J>[],
    effort: number,
    record: (position: number, answer: AnswerOf<J>) => void,
  ): Promise<void> {
    const { pool, run } = this;
    const deadline = Date.now() + 1000 * run.secondsLeft;
    const group = job === "needs" ? sharingPatterns(this.fleet.terms, effort) : 1;
    const began = run.seconds;
    let [next, answered] = [0, 0];
    await pool.deal(
      job as "needs",
      (): [NeedTask[], Brief] | null => {
        if (next >= tasks.length || run.stopped) return null;
        const [first, left, spent] = [next, tasks.length - next, run.seconds - began];
        const pace = answered && spent / answered;
        const toGo = spent < WARM_UP_SECONDS ? 0 : pace * left;
        if (answered > 0 && run.seconds + toGo > this.worthwhileSeconds) this.grow();
        const wanted = pace && Math.min(CALL_SECONDS / (pace * pool.size), MOST_OF_THE_REST * left);
        next += group * Math.max(1, Math.round(wanted / group));
        return [tasks.slice(first, next) as never, { effort, deadline, first }];
      },
      (answers, [, { first }]) => {
        answered += answers.length;
        answers.forEach((answer, k) => record(first + k, answer as never));
      },
    );
  }

  close(): Promise<void> {
    return this.pool.close();
  }

  private grow(): void {
    if (!this.grown) void this.pool.grow();
    this.grown = true;
  }
}
