import { Run, summarize, type RunOptions, type Summary } from "@haulwise/core";
import { solveExtensive, type Program, type TreeDecision } from "@haulwise/multistage";
import { choosePaths, clairvoyantBound, evaluate, foresightTotals } from "@haulwise/policies";
import { policyTotals, programWorld, rollingHorizonPolicy } from "@haulwise/policies";
import type { Evaluation, EvaluationOptions, PathSampler, Policy } from "@haulwise/policies";
import type { Job, PathCosts, Solved } from "./row.js";

/** A model's program, and what is known of the laws behind its outcomes. */
export interface Staged {
  program: Program;
  /** Fresh paths, where the program's outcomes are only a sample. */
  sampler?: PathSampler;
  /** The program on another, independent sample. Absent where that would bound nothing. */
  resample?(replication: number): Program;
}

/** What a method makes of any program. Spread it into a `Solved`, beside the model's own plan. */
export interface ProgramRun extends Omit<Solved, "plan" | "details"> {
  /** The decision at the first node, where that is not random and a plan was found. */
  firstStage: number[] | null;
  /** The policy, ready to be asked, or null if there is none. It lives until `dispose`. */
  open(): Promise<Policy | null>;
}

/** The gap that is asked for by default, where pricing is simulated. */
export const DEFAULT_GAP = 0.01;
const FINEST_GAP = 1e-3;

/** How a method without a bound is priced: to half the gap that was asked for. */
function pricingOptions({ sampler }: Staged, job: Job, run: Run): EvaluationOptions {
  const precision = Math.max(job.gap ?? DEFAULT_GAP, FINEST_GAP) / 2;
  return { ...run.share(), sampler, simulations: job.simulations, precision };
}

/** The parts of a run that follow from its policy, which is made only when first wanted. */
export function withPolicy(
  { program, sampler }: Staged,
  make: () => Promise<(Policy & { dispose?(): void }) | null>,
): Pick<ProgramRun, "open" | "pathCosts" | "dispose"> {
  let made: ReturnType<typeof make> | undefined;
  const open = (): ReturnType<typeof make> => (made ??= make());
  return {
    open,
    async pathCosts(simulations: number, options: RunOptions): Promise<PathCosts> {
      const run = new Run(options);
      const policy = await open();
      if (!policy) return { totals: [] };
      const set = choosePaths(program, { simulations, sampler, seed: run.seed });
      return policyTotals(programWorld(program), policy, set, run.share());
    },
    dispose: async () => (await made?.catch(() => null))?.dispose?.(),
  };
}

function evaluated({ sense }: Program, evaluation: Evaluation | null, run: Run): Summary {
  const { estimate: objective, reason } = evaluation ?? {};
  return summarize({ sense, stopped: run.stopped ?? "evaluated", objective, reason });
}

/** How many paths were simulated, and the standard deviation of their totals. */
function pathStatistics(evaluation: Evaluation | null): Record<string, number> {
  const { costs = [], estimate } = evaluation ?? {};
  if (!estimate || costs.length < 2) return { paths: costs.length };
  const squares = costs.reduce((sum, cost) => sum + (cost - estimate.mean) ** 2, 0);
  return { paths: costs.length, deviation: Math.sqrt(squares / (costs.length - 1)) };
}

/** Follows the solved tree along a path of its own outcomes. */
function treePolicy({ nodes }: Program, tree: readonly TreeDecision[]): Policy {
  const children = new Map<number | null, number[]>();
  tree.forEach(({ parent }, index) => {
    if (!children.get(parent)?.push(index)) children.set(parent, [index]);
  });
  let at: number | null = null;
  return {
    memoryless: false,
    begin: () => void (at = null),
    decide({ node, values }) {
      const next = children.get(at)?.find((index) => {
        const seen = nodes[tree[index].node].outcomes[tree[index].outcome].values;
        return tree[index].node === node && seen.every((value, k) => value === values[k]);
      });
      return next === undefined ? null : tree[(at = next)].decision;
    },
  };
}

/** Why a method that needs every outcome cannot take an instance whose uncertainty is laws. */
export const NEEDS_LISTED_OUTCOMES =
  "it needs every outcome listed, and this instance has laws. Use the method sddp.";

/** The whole tree as one model. Its outcomes must be listed in full. */
export async function runExtensive(staged: Staged, job: Job): Promise<ProgramRun> {
  const { program } = staged;
  const { tree, ...summary } = await solveExtensive(program, job);
  const roots = tree.filter(({ parent }) => parent === null);
  return {
    summary,
    firstStage: roots.length === 1 ? roots[0].decision : null,
    statistics: { treeNodes: tree.length },
    ...withPolicy(staged, async () => (tree.length > 0 ? treePolicy(program, tree) : null)),
  };
}

/** Replanning on the mean forecast. With a horizon of 1, that is the myopic policy. */
export async function runRollingHorizon(
  staged: Staged,
  job: Job,
  horizon?: number,
): Promise<ProgramRun> {
  const run = new Run(job);
  const { program } = staged;
  const world = programWorld(program);
  const planner = await rollingHorizonPolicy(program, {
    solver: job.solver,
    gap: job.gap,
    horizon,
  });
  const [{ to: root }] = program.roots;
  const { outcomes } = program.nodes[root];
  const start = { node: root, state: world.initialState, values: outcomes[0].values };
  const first = program.roots.length === 1 && outcomes.length === 1 ? planner.decide(start) : null;
  // Ties may fall either way on a warm start, and the decision reported must be the one priced.
  const policy: Policy = {
    memoryless: true,
    decide: (seen) => (first && seen.node === root ? first : planner.decide(seen)),
  };
  const evaluation =
    job.simulations === 0 ? null : await evaluate(world, policy, pricingOptions(staged, job, run));
  return {
    summary: evaluated(program, evaluation, run),
    firstStage: first && Array.from(first),
    statistics: pathStatistics(evaluation),
    ...withPolicy(staged, async () => policy),
    dispose: planner.dispose,
  };
}

/** The mean with perfect foresight. It is no policy, so it has no plan. */
export async function runClairvoyant(staged: Staged, job: Job): Promise<Solved<never>> {
  const run = new Run(job);
  const { program, sampler } = staged;
  const { solver, gap } = job;
  const options = { ...pricingOptions(staged, job, run), solver, gap };
  const evaluation = job.simulations === 0 ? null : await clairvoyantBound(program, options);
  const summary = evaluated(program, evaluation, run);
  // What foresight cannot meet, no policy can.
  if (evaluation?.infeasiblePaths) summary.status = "infeasible";
  return {
    summary,
    plan: null,
    statistics: pathStatistics(evaluation),
    pathCosts(simulations, limits) {
      const set = choosePaths(program, { simulations, sampler, seed: limits.seed });
      return foresightTotals(program, set, { ...limits, solver, gap });
    },
  };
}
