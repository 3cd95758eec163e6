import { Run, SolverError, sumOf, type RunOptions } from "@haulwise/core";
import type { RiskSpec } from "@haulwise/cuts";
import { highsAddress, type Solver } from "@haulwise/lp";
import { SharedPool, type WorkerEntry, type Workers } from "@haulwise/workers";
import { isValid } from "../award.js";
import { awardModel } from "../formulation/award-model.js";
import { solveExtensive } from "../formulation/extensive.js";
import { evaluateAward, riskWeights, type EvaluatedAward } from "../evaluation/risk.js";
import { bidsBy, marketCost, problemOf, type Award, type Tender } from "../tender.js";
import { allLevels, atLevels, isSettled, type Levels } from "./choices.js";
import { anyAward, repair } from "./repair.js";
import { BranchService, type Stage, type Task } from "./service.js";
import { halvesOf, Tree, type Node } from "./tree.js";

const ENTRY: WorkerEntry = {
  specifier: "#tender-worker",
  from: import.meta.url,
  web: () => new Worker(new URL("./worker.js", import.meta.url), { type: "module" }),
};

/** Smoothing leaves the bound about a quarter of itself too low, so it ends near the gap that is asked. */
const SMOOTHING = { steps: [0.03, 0.01, 0.003, 0.001, 0.0003], firstDive: 0.01, finestDive: 0.001 };
const EVALUATIONS = { root: 200, branch: 60, firstDive: 20, dive: 40 };
/** A round's size is fixed, so that the answer does not depend on the number of workers. */
const ROUND = { branches: 2, dives: 2 };
/** Dives may take this much work for each unit that goes to branching. */
const DIVE_EFFORT = 0.5;
/** Bids times outcomes: a leaf up to the first size is solved as a MILP, and threads pay from the second. */
const OFFERS = { exact: 10_000, threads: 20_000 };

/** What a search needs besides its tender. */
export interface SearchOptions {
  gap: number;
  solver: Solver;
  risk?: RiskSpec;
  workers?: Workers;
  signal?: AbortSignal;
}

/** No award costs as much as this, so a branch whose bound reaches it holds none. */
function ceilingOf({ periods, lanes, carriers, bids, outcomes }: Tender): number {
  const dearest = lanes.map(() => 0);
  for (const { lane, rate } of bids) dearest[lane] = Math.max(dearest[lane], rate);
  const worst = outcomes.reduce(
    (most, o) =>
      Math.max(
        most,
        sumOf(o.volumes, (volume, l) => volume * Math.max(dearest[l], o.spotRates[l])),
      ),
    0,
  );
  const fees = sumOf(
    carriers,
    ({ fixedCost, commitment: due }) =>
      fixedCost + periods * (due ? due.loads * due.shortfallCost : 0),
  );
  return 1.01 * (periods * worst + fees) || 1;
}

/**
 * Branch and bound on the carriers' levels. Each branch is bounded by the Lagrangian, dives from
 * the best branches give awards, and a small branch with every level settled is solved exactly.
 */
export class Search {
  best: EvaluatedAward | null = null;
  readonly statistics = { iterations: 0, branches: 0, dives: 0, exactLeaves: 0, evaluations: 0 };
  private readonly pool: SharedPool<BranchService>;
  private readonly counted: boolean[];
  private readonly levels: Levels;
  private readonly stakes: number[];
  private readonly ceiling: number;
  private readonly smoothing: number;
  /** The carriers' levels at which dives have ended. */
  private readonly visited: string[] = [];
  /** Under a risk measure: the mean of the weights that attain it, for the awards found. */
  private weights: number[];
  private awardsPriced = 0;
  private diveEvaluations = 0;
  private tree: Tree | null = null;
  private sharpened = false;
  private infeasible = false;

  constructor(
    private readonly tender: Tender,
    private readonly options: SearchOptions,
  ) {
    const model = awardModel(tender);
    this.counted = model.counted;
    this.levels = allLevels(tender, model);
    this.ceiling = ceilingOf(tender);
    this.stakes = bidsBy(tender, "carrier").map((own, c) => {
      const loads = sumOf(
        own,
        (b) => tender.bids[b].mostShare * tender.lanes[tender.bids[b].lane].forecast,
      );
      return Math.sqrt(Math.min(loads, tender.carriers[c].capacity));
    });
    this.smoothing =
      SMOOTHING.steps.find((step) => step <= Math.min(options.gap, 0.003)) ??
      SMOOTHING.steps.at(-1)!;
    this.weights = riskWeights(tender, tender.outcomes.map(marketCost), options.risk);
    this.pool = new SharedPool(new BranchService(options.signal), ENTRY, options);
  }

  /** No award costs less. Infinity where none keeps the rules. */
  get bound(): number {
    if (this.infeasible || (!this.best && (this.tree?.bound ?? 0) >= this.ceiling)) return Infinity;
    return Math.max(0, Math.min(this.tree?.bound ?? 0, this.best?.value ?? Infinity));
  }

  /** Whether the gap is reached, or nothing is left to try. */
  get finished(): boolean {
    return this.infeasible || this.tree?.nodes.length === 0;
  }

  /** Takes an award as the best so far, if it is that and keeps the rules. */
  offer(award: Award | null | undefined): void {
    if (!award || !isValid(this.tender, award)) return;
    const found = evaluateAward(this.tender, award, this.options.risk);
    const part = 1 / (1 + ++this.awardsPriced);
    this.weights = this.weights.map((weight, s) => weight + part * (found.weights[s] - weight));
    if (found.value < (this.best?.value ?? Infinity)) this.best = found;
    this.tree?.prune(this.cutoff);
  }

  /** A rough bound, and a first award or the proof that there is none. */
  async begin(limits: RunOptions): Promise<void> {
    const run = new Run(limits);
    await this.relaxRoot(run, SMOOTHING.firstDive);
    if (!this.best && !this.finished) await this.dive(run, this.tree!.nodes, SMOOTHING.firstDive);
    if (!this.best) {
      const award = await anyAward(this.tender, this.options.solver, run.share("sideStep"));
      this.infeasible = award === null;
      this.offer(award);
    }
    this.report(run);
  }

  /** Works on until the gap is reached, the time is up or that many rounds are done. */
  async improve(limits: RunOptions, iterations = Infinity): Promise<void> {
    const run = new Run(limits);
    const { statistics } = this;
    while (!this.finished && !run.stopped && statistics.iterations < iterations) {
      const undived = this.tree!.nodes.filter(({ dived }) => !dived);
      const diveIsDue =
        statistics.dives < 2 ||
        this.diveEvaluations < (DIVE_EFFORT / (1 + DIVE_EFFORT)) * statistics.evaluations;
      if (!this.sharpened) await this.relaxRoot(run, this.smoothing);
      else if (diveIsDue && undived.length > 0) await this.dive(run, undived.slice(0, ROUND.dives));
      else if (isSettled(this.tree!.nodes[0].levels))
        await this.closeLeaf(run, this.tree!.nodes[0]);
      else await this.branch(run);
      statistics.iterations++;
      this.report(run);
    }
  }

  /** Bounds the whole tender, down to this smoothing. */
  async relaxRoot(run: Run, finest: number): Promise<void> {
    const [before] = this.tree?.nodes ?? [];
    if (!before) await this.pool.hold("load", problemOf(this.tender), highsAddress());
    const steps = SMOOTHING.steps.filter(
      (step) => step >= finest && (!before || step < SMOOTHING.firstDive),
    );
    const stages = steps.map((smoothing) => ({ smoothing, evaluations: EVALUATIONS.root }));
    const relaxed = await this.pool.call(0, "relax", this.task(run, this.levels, stages, before));
    this.statistics.evaluations += relaxed.evaluations;
    const root = { ...relaxed, levels: this.levels };
    const inherited = this.tree?.bound;
    this.tree = new Tree(root);
    this.tree.add(root, this.cutoff, inherited);
    this.sharpened = finest <= this.smoothing;
    this.report(run);
  }

  /** What befell the workers. */
  get warnings(): string[] {
    return this.pool.warnings;
  }

  close(): Promise<void> {
    return this.pool.close();
  }

  /** A branch whose bound is this high cannot matter to the gap. */
  private get cutoff(): number {
    return this.best ? this.best.value * (1 - this.options.gap) : this.ceiling;
  }

  private task(run: Run, levels: Levels, stages: Stage[], from?: Node): Task {
    const start = from && { prices: from.prices, chances: from.chances };
    return {
      levels,
      weights: this.weights,
      start,
      stages,
      cutoff: this.cutoff,
      deadline: Date.now() + 1000 * run.secondsLeft,
    };
  }

  private report(run: Run): void {
    const { bound, best } = this;
    if (bound === Infinity) return;
    const gap = best ? (best.value - bound) / best.value || 0 : undefined;
    run.report({
      phase: "searching",
      iteration: this.statistics.iterations,
      bound,
      objective: best?.value,
      gap,
    });
  }

  private async branch(run: Run): Promise<void> {
    const tree = this.tree!;
    if (this.tender.bids.length * this.tender.outcomes.length >= OFFERS.threads)
      void this.pool.grow(2 * ROUND.branches);
    const parents = tree.nodes.filter(({ levels }) => !isSettled(levels)).slice(0, ROUND.branches);
    const children = parents.flatMap((parent) =>
      halvesOf(parent, this.stakes).map((levels) => ({ parent, levels })),
    );
    const stages = [{ smoothing: this.smoothing, evaluations: EVALUATIONS.branch }];
    const relaxed = await this.pool.map(
      "relax",
      children.map(({ parent, levels }) => [this.task(run, levels, stages, parent)]),
    );
    for (const parent of parents) tree.remove(parent);
    children.forEach(({ parent, levels }, k) => {
      tree.add({ ...relaxed[k], levels }, this.cutoff, parent.bound);
      this.statistics.evaluations += relaxed[k].evaluations;
      this.statistics.branches++;
    });
  }

  private async dive(
    run: Run,
    nodes: readonly Node[],
    smoothing = Math.max(this.smoothing, SMOOTHING.finestDive),
  ): Promise<void> {
    const rough = smoothing === SMOOTHING.firstDive;
    const stages = [{ smoothing, evaluations: EVALUATIONS[rough ? "firstDive" : "dive"] }];
    const cutoff = this.best?.value ?? this.ceiling;
    const known = [...this.visited];
    const dives = await this.pool.map(
      "dive",
      nodes.map((node) => [{ ...this.task(run, node.levels, stages, node), cutoff }, known]),
    );
    for (const node of nodes) node.dived = true;
    for (const { sketch, evaluations } of dives) {
      this.statistics.dives++;
      this.statistics.evaluations += evaluations;
      this.diveEvaluations += evaluations;
      if (!sketch || this.visited.includes(sketch.levels.join())) continue;
      // The first dive is rough, and a finer one may do better with the same carriers.
      if (!rough) this.visited.push(sketch.levels.join());
      this.offer(
        await unlessUnsolved(
          repair(this.tender, this.counted, sketch, this.options.solver, () => run.share("half")),
        ),
      );
    }
  }

  /** With every level settled, only a MILP can raise the bound. A leaf too large for one keeps its bound. */
  private async closeLeaf(run: Run, leaf: Node): Promise<void> {
    const { solver, risk, gap } = this.options;
    const { tender, origins } = atLevels(this.tender, leaf.levels.lowest, this.counted);
    let { bound } = leaf;
    if (tender.bids.length * tender.outcomes.length <= OFFERS.exact) {
      const limits = { ...run.share(), onProgress: undefined, risk, gap: Math.max(gap / 2, 1e-8) };
      const found = await unlessUnsolved(solveExtensive(tender, solver, limits));
      this.statistics.exactLeaves++;
      bound = Math.max(bound, found?.bound ?? bound);
      if (found?.award)
        this.offer(new Map([...found.award].map(([b, share]) => [origins[b], share])));
    } else if (!leaf.dived) await this.dive(run, [leaf]);
    this.tree!.remove(leaf);
    this.tree!.close(bound);
  }
}

/** A solver's failure on one branch costs that branch's award or proof, and never the run. */
async function unlessUnsolved<Answer>(work: Promise<Answer>): Promise<Answer | undefined> {
  try {
    return await work;
  } catch (error) {
    if (error instanceof SolverError) return undefined;
    throw error;
  }
}
