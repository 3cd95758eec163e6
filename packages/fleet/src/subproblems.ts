import { sumOf, type Run } from "@haulwise/core";
import { SharedPool } from "@haulwise/workers";
import type { Fleet } from "./fleet.js";
import type { FleetOptions } from "./options.js";
import { SubproblemService, type Brief, type NeedTask } from "./service.js";

type Job = "estimate" | "needs" | "outsource" | "serve";
type TaskOf<J extends Job> = Parameters<SubproblemService[J]>[0][number];
type AnswerOf<J extends Job> = Awaited<ReturnType<SubproblemService[J]>>[number];

/** Each round allows a subproblem this many times the effort of the last. */
export const EFFORT_GROWTH = 4;

/** Enough to repay a message, and few enough to share out evenly. */
const TASKS_A_CALL = 16;
/** Workers start at once for this many requests, and else once the work looks this long. */
const WORTH_A_WORKER = { requests: 5000, seconds: 1 };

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
  ) {}

  static async open(fleet: Fleet, options: FleetOptions, run: Run): Promise<SubproblemPool> {
    const { solver = "auto", method = "column-generation" } = options;
    const { signal } = run.share();
    // A solver object cannot be sent to a worker.
    const named = typeof solver === "string";
    const workers = named ? options.workers : 1;
    const pool = new SharedPool(new SubproblemService(signal, solver), ENTRY, { workers, signal });
    await pool.hold("load", { terms: fleet.terms, mix: fleet.mix }, named ? solver : undefined);
    const opened = new SubproblemPool(pool, run);
    const requests = sumOf(fleet.scenarios, (scenario) => scenario.requests.length);
    if (requests >= WORTH_A_WORKER.requests && method === "column-generation") opened.grow();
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
    const perCall = effort === 1 ? TASKS_A_CALL : 1;
    const began = run.seconds;
    let next = 0;
    await pool.deal(
      job as "needs",
      (): [NeedTask[], Brief] | null => {
        if (next >= tasks.length || run.stopped) return null;
        const toGo = next && ((run.seconds - began) * (tasks.length - next)) / next;
        if (toGo > 0 && run.seconds + toGo > WORTH_A_WORKER.seconds) this.grow();
        const first = next;
        return [tasks.slice(first, (next += perCall)) as never, { effort, deadline, first }];
      },
      (answers, [, { first }]) =>
        answers.forEach((answer, k) => record(first + k, answer as never)),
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
