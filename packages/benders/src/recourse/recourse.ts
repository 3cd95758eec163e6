import type { Run } from "@haulwise/core";
import type { Cut } from "@haulwise/cuts";
import { highsAddress } from "@haulwise/lp";
import type { Program } from "@haulwise/multistage";
import { Pool, workerCount, type WorkerEntry } from "@haulwise/workers";
import type { BendersOptions } from "../options.js";
import type { Scenario, ScenarioSet } from "../scenarios.js";
import { firstNode, hasIntegers, secondNodes } from "../two-stage.js";
import type { GroupCost, LaneReport } from "./lane.js";
import { createRecourseService, type RecourseService } from "./service.js";

/** What a pass over all scenarios says of one first-stage state. */
export type Pricing =
  | { status: "priced"; cost: number; groups: GroupCost[] }
  | { status: "infeasible"; origin: string; cuts: Cut[] }
  | { status: "unbounded" | "stopped" };

const ENTRY: WorkerEntry = {
  specifier: "#benders-worker",
  from: import.meta.url,
  web: () => new Worker(new URL("./worker.js", import.meta.url), { type: "module" }),
};

// Lanes, not threads, hold the bases, so that the cuts are the same on any number of threads.
const MOST_LANES = 16;
const SCENARIOS_A_LANE = 25;
// Below this many coefficients in a pass, starting a thread takes longer than the whole search.
const WORTH_THREADS = 150_000;
const MILP_IN_LPS = 100;

function combine(reports: LaneReport[], weights: readonly number[]): Pricing {
  const refusals = reports.filter((report) => report.status === "infeasible");
  if (refusals.length > 0) {
    const cuts = refusals.flatMap(({ cut }) => cut ?? []);
    return { status: "infeasible", origin: refusals[0].origin, cuts };
  }
  for (const status of ["stopped", "unbounded"] as const) {
    if (reports.some((report) => report.status === status)) return { status };
  }
  const groups: GroupCost[] = new Array(weights.length);
  for (const part of reports.flatMap((report) => ("groups" in report ? report.groups : []))) {
    const total = (groups[part.group] ??= part);
    if (total === part) continue;
    total.cost += part.cost;
    total.bound += part.bound;
    part.slopes.forEach((slope, state) => (total.slopes[state] += slope));
  }
  const cost = groups.reduce((sum, { group, cost }) => sum + weights[group] * cost, 0);
  return { status: "priced", cost, groups };
}

/** The second stage: its scenarios, shared out among the threads. */
export class Recourse {
  readonly hasIntegers: boolean;
  /** The probability of each group of the loaded scenarios. */
  weights: readonly number[] = [];
  private readonly local: RecourseService;
  private readonly pool: Pool<RecourseService>;
  private readonly threads: number;
  private started = false;
  private laneCount = 0;

  constructor(
    private readonly program: Program,
    private readonly options: BendersOptions,
  ) {
    this.hasIntegers = secondNodes(program).some(hasIntegers);
    this.threads = typeof options.solver === "object" ? 1 : workerCount(options.workers);
    this.local = createRecourseService(options.signal);
    this.pool = new Pool(this.local, ENTRY, 1);
  }

  async load({ scenarios, weights }: ScenarioSet): Promise<void> {
    const { pool } = this;
    const perLane = this.hasIntegers ? 1 : SCENARIOS_A_LANE;
    const count = Math.min(
      MOST_LANES,
      2 ** Math.floor(Math.log2(Math.ceil(scenarios.length / perLane))),
    );
    const lanes = Array.from({ length: count }, (): Scenario[] => []);
    scenarios.forEach((one, place) =>
      lanes[Math.floor((place * count) / scenarios.length)].push(one),
    );
    if (!this.started) await this.start(scenarios.length);
    await pool.each<"load">("load", (member) => [
      lanes.filter((_, lane) => lane % pool.size === member),
    ]);
    this.weights = weights;
    this.laneCount = count;
  }

  /** The expected cost from a state: of the relaxation, or with integers kept `whole`. */
  async price(state: number[], whole: boolean, run: Run): Promise<Pricing> {
    const { pool } = this;
    const deadline = Date.now() + 1000 * run.secondsLeft;
    const answers = await this.unlessInterrupted(
      pool.each<"price">("price", () => [state, whole, deadline]),
    );
    if (!answers) return { status: "stopped" };
    const inOrder = Array.from(
      { length: this.laneCount },
      (_, lane) => answers[lane % pool.size][Math.floor(lane / pool.size)],
    );
    return combine(inOrder, this.weights);
  }

  async close(): Promise<void> {
    await this.pool.close();
    this.local.dispose();
  }

  private async start(scenarioCount: number): Promise<void> {
    const { program, pool, options } = this;
    const { rows } = secondNodes(program)[0].subproblem.model;
    const size = rows.reduce((sum, { columns }) => sum + columns.length, 0);
    const work = scenarioCount * size * (this.hasIntegers ? MILP_IN_LPS : 1);
    if (work > WORTH_THREADS || options.sample) pool.growTo(Math.min(this.threads, MOST_LANES));
    const nodes = new Map(
      firstNode(program).edges.map(({ to }) => {
        const { name, subproblem } = program.nodes[to];
        return [to, { name, subproblem }];
      }),
    );
    await pool.each<"start">("start", () => [
      { nodes, solver: options.solver, highsAddress: highsAddress() },
    ]);
    this.started = true;
  }

  /** A busy worker hears no signal, so an interrupted search does not wait for it. */
  private unlessInterrupted<Answer>(work: Promise<Answer>): Promise<Answer | null> {
    const { signal } = this.options;
    if (!signal || this.pool.size === 1) return work;
    return new Promise((resolve, reject) => {
      const leave = (): void => resolve(null);
      signal.addEventListener("abort", leave);
      if (signal.aborted) leave();
      void work.then(resolve, reject).finally(() => signal.removeEventListener("abort", leave));
    });
  }
}
