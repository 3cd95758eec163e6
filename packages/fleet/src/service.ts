import { Run } from "@haulwise/core";
import { PatternPool } from "@haulwise/cutting-stock";
import { createSolver, type Solver, type SolverName } from "@haulwise/lp";
import type { Fleet, Need, Request, Scenario, Terms } from "./fleet.js";
import { serve, type MixedTask, type Served } from "./mixed/scenario.js";
import { outsource, type Outsourced, type OutsourcingTask } from "./outsourcing/scenario.js";
import { packTrips } from "./packing.js";
import { estimateRoutes, solveRoutes } from "./routing/need.js";
import { Network } from "./routing/routes.js";

/** What the tasks of one call share. */
export interface Brief {
  /** Grows with each round, so that one hard scenario cannot starve the rest. It starts at 1. */
  effort: number;
  /** By `Date.now`, since a call may wait in a worker's queue. */
  deadline: number;
  /** The position of its first task in the round. */
  first: number;
}

export type QuickRule = "first-fit" | "best-fit";

/** One scenario to pack by one rule, or by the better of the two. */
export interface EstimateTask {
  requests: Request[];
  method?: QuickRule;
}

export async function estimateNeed(
  { requests, method }: EstimateTask,
  terms: Terms,
): Promise<Need> {
  const { routing, periodLength } = terms;
  if (routing) return estimateRoutes(new Network(requests, routing, periodLength));
  return packTrips(requests, periodLength, { method, enough: Infinity });
}

/** One scenario, and a number of assets below which nobody cares how many it needs. */
export interface NeedTask {
  scenario: Scenario;
  enough: number;
}

/** What one unit of effort buys: solves of a cutting-stock master, or seconds where MILPs run. */
const ITERATIONS = 500;
const SECONDS = 1;

/** So many neighbours in a round share their patterns. A call holds whole groups of them. */
export function sharingPatterns({ routing }: Terms, effort: number): number {
  return routing || effort > 1 ? 1 : 16;
}

/** Solves subproblems, on the calling thread or on a worker. Only the first has a `signal`. */
export class SubproblemService {
  private fleet!: Pick<Fleet, "terms" | "mix">;

  constructor(
    private readonly signal?: AbortSignal,
    private solver: SolverName | Solver = "auto",
  ) {}

  async load(fleet: Pick<Fleet, "terms" | "mix">, solver?: SolverName): Promise<void> {
    this.fleet = fleet;
    this.solver = solver ?? this.solver;
  }

  async estimate(tasks: readonly EstimateTask[], brief: Brief): Promise<Need[]> {
    return this.each(tasks, brief, (task) => estimateNeed(task, this.fleet.terms));
  }

  async serve(tasks: readonly MixedTask[], brief: Brief): Promise<Served[]> {
    const solver = await this.loadSolver();
    return this.each(tasks, brief, (task, run) =>
      serve(task, this.fleet.mix!, brief.effort, solver, run),
    );
  }

  async needs(tasks: readonly NeedTask[], brief: Brief): Promise<Need[]> {
    const { routing, periodLength } = this.fleet.terms;
    const solver = await this.loadSolver();
    const group = sharingPatterns(this.fleet.terms, brief.effort);
    let pool: PatternPool;
    return this.each(tasks, brief, ({ scenario: { requests }, enough }, run, at) => {
      if (routing) {
        return solveRoutes(
          new Network(requests, routing, periodLength),
          enough,
          solver,
          limited(run, brief),
        );
      }
      // A pool to each group, so that no answer depends on how the round was cut into calls.
      if (at % group === 0) pool = new PatternPool();
      const iterations = ITERATIONS * brief.effort;
      return packTrips(requests, periodLength, {
        ...run.share(),
        solver,
        enough,
        iterations,
        pool,
      });
    });
  }

  async outsource(tasks: readonly OutsourcingTask[], brief: Brief): Promise<Outsourced[]> {
    const solver = await this.loadSolver();
    return this.each(tasks, brief, (task, run) =>
      outsource(task, this.fleet.terms, solver, limited(run, brief)),
    );
  }

  private async loadSolver(): Promise<Solver> {
    return (this.solver = await createSolver(this.solver));
  }

  /** The answers to the first tasks, as many as there is time for. */
  private async each<Task, Answer>(
    tasks: readonly Task[],
    { deadline }: Brief,
    solve: (task: Task, run: Run, at: number) => Promise<Answer>,
  ): Promise<Answer[]> {
    const run = new Run({
      signal: this.signal,
      timeLimit: Math.max(0, deadline - Date.now()) / 1000,
    });
    const answers: Answer[] = [];
    for (const task of tasks) {
      if (run.stopped) break;
      answers.push(await solve(task, run, answers.length));
      await run.yieldToEvents();
    }
    return answers;
  }
}

function limited(run: Run, { effort }: Brief): Run {
  return new Run(run.share("all", SECONDS * effort));
}
