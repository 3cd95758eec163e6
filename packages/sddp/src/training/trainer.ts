import { Run, sumOf } from "@haulwise/core";
import type { Cut, Risk } from "@haulwise/cuts";
import { createSolver, emptyStatistics, locateHighs } from "@haulwise/lp";
import type { Solver, SolverName, SolverStatistics } from "@haulwise/lp";
import type { Program } from "@haulwise/multistage";
import { pricePathInTime, programWorld } from "@haulwise/policies";
import type { Path, PathCost, Policy } from "@haulwise/policies";
import { createStream, type Stream } from "@haulwise/scenarios";
import { withRecalledOutlook } from "../evaluation/recalled-outlook.js";
import { Network } from "../network.js";
import type { IntegerCuts } from "../options.js";
import { SddpPolicy } from "../policy.js";
import type { PreparedProgram } from "../prepare/prepare.js";
import { Backward, type Findings } from "./backward.js";
import { Cutter, type NodeCut } from "./cutter.js";
import { forwardPass, type Visit } from "./forward.js";

/** All that a thread needs to train. */
export interface Assignment {
  original: Program;
  prepared: PreparedProgram;
  solver: SolverName | Solver;
  highsAddress?: string;
  /** By node, the start last. */
  risks: Risk[] | null;
  integerCuts: IntegerCuts;
  cutSelection: boolean;
  /** Whether some passes take all outcomes as equally likely, so that rare ones are trained too. */
  explore: boolean;
  seed: number;
  /** The iteration that training starts from, so that a resumed run draws new paths. */
  startedAt: number;
}

/** For one pass: the root's outgoing state to draw a path from, or the visits to go back over. */
export type Trial = number[] | { visits: Visit[] };

/** Some passes, which any trainer can make. */
export interface Batch {
  /** No two batches of a run share one. */
  id: number;
  trials: Trial[];
  iteration: number;
  /** By `Date.now()`, as a batch may wait for its turn. */
  deadline: number;
}

/** The cuts that a batch made. */
export interface Lesson {
  id: number;
  cuts: NodeCut[];
}

/** The policy to simulate, and whether its control variate comes from earlier solves alone. */
export interface Following {
  rootDecision: number[] | null;
  recalling: boolean;
}

interface Effort {
  /** The solves since the trainer last said. */
  statistics: SolverStatistics;
}

export interface Report extends Findings, Lesson, Effort {
  passes: number;
}

export interface Simulated extends Effort {
  costs: PathCost[];
}

const EXPLORING_SHARE = 0.25;
// What all of a thread's cuts may hold, in numbers.
const CUT_NUMBERS = 2.5e6;

/** How many cuts a node keeps. It grows, so that training converges, up to a limit that keeps memory flat. */
function cutLimit({ program, design, root }: PreparedProgram, node: number, made: number): number {
  const limit = Math.min(1500, 60 + 14 * Math.sqrt(made));
  if (node === root) return 2 * limit;
  const width = program.states.length + sumOf(design.grids ?? [], ({ knots }) => knots.length);
  return Math.min(limit, Math.max(100, CUT_NUMBERS / width / program.nodes.length));
}

/** Changes the total, and gives it. */
export function addStatistics(
  total: SolverStatistics,
  part: SolverStatistics,
  times = 1,
): SolverStatistics {
  for (const key of Object.keys(total) as (keyof SolverStatistics)[])
    total[key] += times * part[key];
  return total;
}

/** One thread's part in training and evaluation. */
export class Trainer {
  network!: Network;
  private assignment!: Assignment;
  private cutter!: Cutter;
  private backward!: Backward;
  /** Only the calling thread's trainer can hear one. */
  signal?: AbortSignal;
  /** The batches whose cuts it has because it made them. */
  private readonly made = new Set<number>();
  private ownCuts?: Cut[][];
  private reported = emptyStatistics();

  /** With a `stream`, all batches draw their paths from it. Without, each has one of its own. */
  constructor(private readonly stream?: Stream) {}

  async start(assignment: Assignment): Promise<void> {
    if (assignment.highsAddress) locateHighs(assignment.highsAddress);
    const { prepared, risks, integerCuts } = (this.assignment = assignment);
    this.network = new Network(prepared, await createSolver(assignment.solver));
    this.cutter = new Cutter(this.network, risks);
    this.backward = new Backward(this.network, this.cutter, integerCuts);
  }

  learn(lessons: Lesson[]): void {
    for (const { id, cuts } of lessons) {
      if (this.made.delete(id)) continue;
      for (const { node, cut } of cuts) this.network.stage(node).addCut(cut);
    }
  }

  /** Its cuts, for all to `adopt`. It will know them again, and keep its bases. */
  cuts(): Cut[][] {
    // A list of numbers arrives in another thread at three times the size of a typed array.
    const packed = ({ slopes, hinges, ...cut }: Cut): Cut => ({
      ...cut,
      slopes: Float64Array.from(slopes),
      ...(hinges && { hinges: Float64Array.from(hinges) }),
    });
    const { network } = this;
    const { nodes } = network.prepared.program;
    return (this.ownCuts = nodes.map((_, node) => network.cutsOf(node).map(packed)));
  }

  adopt(cuts: Cut[][]): void {
    if (cuts !== this.ownCuts) this.network.adopt(cuts);
    this.made.clear();
  }

  async train({ id, trials, iteration, deadline }: Batch): Promise<Report> {
    const run = this.runUntil(deadline);
    const { network, cutter, backward } = this;
    const { seed, startedAt } = this.assignment;
    const stream = this.stream ?? createStream(seed, "training", id, startedAt);
    cutter.made = [];
    let passes = 0;
    for (const trial of trials) {
      if ("visits" in trial) await backward.pass(trial.visits, run);
      else {
        const evenly = this.assignment.explore && stream.next() < EXPLORING_SHARE;
        const visits = await forwardPass(network, trial, { stream, evenly, run });
        await backward.pass(visits, run);
        if (!run.stopped) passes++;
      }
    }
    const limit = (node: number, made: number): number =>
      cutLimit(network.prepared, node, Math.max(iteration, made));
    if (this.assignment.cutSelection) network.selectCuts(limit);
    this.made.add(id);
    return {
      ...backward.takeFindings(),
      id,
      cuts: cutter.made,
      passes,
      statistics: this.takeStatistics(),
    };
  }

  /** A cheap pass on this thread, whose backward half solves only these `means` of each node's outcomes. */
  async passAtMeans(start: number[], means: number[][], run: Run): Promise<void> {
    const stream = this.stream as Stream;
    const visits = await forwardPass(this.network, start, { stream, evenly: false, run });
    await this.backward.pass(visits, run, means);
  }

  /** Follows the policy along the paths in order, and leaves off at the one during which the run stops. */
  async simulate(
    paths: Path[],
    { rootDecision, recalling }: Following,
    deadline: number,
  ): Promise<Simulated> {
    const run = this.runUntil(deadline);
    const { original } = this.assignment;
    const own = new SddpPolicy(original, this.network, rootDecision);
    const policy: Policy = recalling
      ? withRecalledOutlook(own, original, this.network.prepared, this.backward.reuse)
      : own;
    const world = programWorld(original);
    const costs: PathCost[] = [];
    for (const path of paths) {
      const follow = (): PathCost | null => pricePathInTime(world, policy, path, run);
      const cost = policy.interruptibly ? await policy.interruptibly(follow, run) : follow();
      if (!cost) break;
      costs.push(cost);
      await run.yieldToEvents();
    }
    return { costs, statistics: this.takeStatistics() };
  }

  takeStatistics(): SolverStatistics {
    const before = this.reported;
    this.reported = { ...this.network.solver.statistics };
    return addStatistics({ ...this.reported }, before, -1);
  }

  dispose(): void {
    this.backward?.dispose();
    this.network?.dispose();
  }

  private runUntil(deadline: number): Run {
    return new Run({ signal: this.signal, timeLimit: Math.max(0, deadline - Date.now()) / 1000 });
  }
}
