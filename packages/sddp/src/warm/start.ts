import { Run } from "@haulwise/core";
import { FEASIBILITY, type Cut } from "@haulwise/cuts";
import { nextState, type Program } from "@haulwise/multistage";
import { createStream, type Stream } from "@haulwise/scenarios";
import { Network } from "../network.js";
import { isSameRisk, nodeRisks, riskName } from "../node-risks.js";
import { prepare, type PreparedProgram } from "../prepare/prepare.js";
import type { SavedPolicy } from "../saved-policy.js";
import { forwardPass, unlessSolverFails, type Visit } from "../training/forward.js";
import type { Session } from "../training/session.js";
import { mostTelling } from "./selection.js";
import { areEqual, compareFutures, matchNodes, type Likeness } from "./likeness.js";

/** An earlier run: its program, and the policy that was trained on that. */
export interface EarlierRun {
  program: Program;
  policy: SavedPolicy;
}

/** What a run took from an earlier one. */
export interface WarmStart {
  /** The cuts that were proven still to hold, and the others. */
  keptCuts: number;
  droppedCuts: number;
  /** The first iterations, whose forward passes followed the earlier policy. */
  guidedPasses: number;
}

// The guided passes, as a share of the earlier run's iterations.
const GUIDED_SHARE = 0.25;
// A long earlier run says little of what this one needs: with its plan held, that is often far less.
const MOST_GUIDED_PASSES = 50;
// A forward pass is cheap, so this many are made for each one that gets a backward pass.
const CANDIDATES = 6;
// A node remembers the duals of about this many states, so they are put to use after each such batch.
const STATES_A_BATCH = 20;

/** Whether a node weighs what follows it as its match did when the old cuts were made. */
function riskComparison(
  session: Session,
  from: EarlierRun,
  old: PreparedProgram,
  match: number[],
): (node: number) => boolean {
  const { risks, options, network } = session;
  const oldRisks = nodeRisks(from.program, options.risk);
  if (!isSameRisk(from.policy.risk, riskName(from.program, oldRisks))) return () => false;
  if (!risks || !oldRisks) return () => risks === oldRisks;
  if (old.costUnit !== network.prepared.costUnit) return () => false;
  const { nodes } = network.prepared.program;
  return (node) => {
    const [risk, was] = [risks[node], oldRisks[match[node]]];
    // A measure may look at the outcomes' values, as Wasserstein's does.
    const sameValues = nodes[node].edges.every(({ to }) =>
      nodes[to].outcomes.every(({ values }, k) =>
        areEqual(values, old.program.nodes[match[to]].outcomes[k]?.values ?? []),
      ),
    );
    return (
      sameValues &&
      (risk === was || (!("reweight" in risk) && JSON.stringify(risk) === JSON.stringify(was)))
    );
  };
}

/** The earlier policy on this program. Its cuts need not hold, as they only choose where to train. */
function guideOf(
  { network }: Session,
  old: PreparedProgram,
  policy: SavedPolicy,
  match: number[],
): Network {
  const { states, nodes } = old.program;
  const places = network.prepared.program.states.map(({ name }) =>
    states.findIndex((state) => state.name === name),
  );
  // A state that is gone, as a capacity that is now held, stays where the first decision put it.
  const initial = states.map((state) => state.initial);
  const decision = policy.firstStage?.map((x, j) => x / old.columnUnits[old.root][j]);
  const left = decision ? nextState(nodes[old.root].subproblem, initial, decision) : initial;
  const gone = [...states.keys()].filter((s) => !places.includes(s));
  const restated = ({ group, intercept, slopes, hinges }: Cut): Cut => ({
    group,
    hinges,
    intercept: gone.reduce((sum, s) => sum + slopes[s] * (left[s] ?? 0), intercept),
    slopes: places.map((s) => slopes[s] ?? 0),
  });
  const guide = new Network(network.prepared, network.solver);
  guide.adopt(
    match.map((was, node) => {
      const groups = guide.stage(node).future.weights.length;
      return (policy.cuts[was] ?? [])
        .filter(({ group }) => group !== FEASIBILITY && group < groups)
        .map(restated);
    }),
  );
  return guide;
}

/** For each step of a path, the states that the guide reaches at each node whose future has changed. */
async function statesReached(
  guide: Network,
  futures: Likeness[],
  paths: number,
  stream: Stream,
  run: Run,
): Promise<Map<number, number[][]>[]> {
  const { program, root } = guide.prepared;
  const initial = program.states.map((state) => state.initial);
  const first = await guide
    .chooseDuring(run, root, initial, program.nodes[root].outcomes[0].values)
    .catch(unlessSolverFails);
  const steps: Map<number, number[][]>[] = [];
  for (let path = 0; first && path < paths && !run.stopped; path++) {
    const visits = await forwardPass(guide, first.state, { stream, evenly: false, run });
    visits.forEach(({ node, state }, step) => {
      const states = (steps[step] ??= new Map()).get(node) ?? [];
      if (futures[node] !== "same") steps[step].set(node, states).get(node)?.push(state);
    });
  }
  return steps;
}

/**
 * Cuts where the guide goes, all of one stage before the stage before it, so that no cut is made on
 * a future that is still unknown. The most telling states are solved, and their duals cut the rest.
 */
async function trainAlong(
  session: Session,
  guide: Network,
  futures: Likeness[],
  passes: number,
  run: Run,
): Promise<void> {
  const stream = createStream(run.seed, "warm start");
  const steps = await statesReached(guide, futures, CANDIDATES * passes, stream, run);
  for (const byNode of steps.reverse()) {
    const [solved, unsolved]: Visit[][] = [[], []];
    for (const [node, states] of byNode) {
      await run.yieldToEvents();
      if (run.stopped) return;
      const count = Math.ceil(states.length / CANDIDATES);
      for (const state of mostTelling(states, guide.stage(node).cuts(), count, stream))
        solved.push({ node, state });
      for (const state of states) unsolved.push({ node, state, unsolved: true });
    }
    run.report({ phase: "starting warm" });
    await session.trainers.grow(run);
    const batches = Math.ceil(solved.length / STATES_A_BATCH);
    const threads = Math.min(session.trainers.size, batches);
    const rounds = Math.ceil(batches / threads);
    for (let round = 0; round < rounds; round++) {
      const own = solved.filter((_, k) => k % rounds === round);
      await session.backwardPassAt([...unsolved, ...own], run, threads);
    }
  }
}

function withoutHinges(policy: SavedPolicy): SavedPolicy {
  const cuts = policy.cuts.map((own) => own.map((cut) => ({ ...cut, hinges: undefined })));
  return { ...policy, cuts };
}

/** Keeps the earlier run's cuts where they provably hold, and elsewhere trains where its policy goes. */
export async function startWarm(session: Session, earlier: EarlierRun): Promise<WarmStart> {
  const { network, options } = session;
  const { prepared } = network;
  const sameGrids = prepared.design.grids === earlier.policy.design.grids;
  const from = sameGrids ? earlier : { ...earlier, policy: withoutHinges(earlier.policy) };
  const old = prepare(from.program, from.policy.design, network.solver);
  const match = matchNodes(prepared.program, old.program);
  const futures = compareFutures(prepared, old, match, riskComparison(session, from, old, match));
  const kept = match.map((was, node) =>
    futures[node] === "other" ? [] : (from.policy.cuts[was] ?? []),
  );
  network.adopt(kept);

  const oldCuts = from.policy.cuts.flat().length;
  const keptCuts = kept.flat().length;
  const unchanged = futures.every((future) => future === "same");
  const wanted = unchanged ? 0 : Math.ceil(GUIDED_SHARE * from.policy.iterations);
  const guidedPasses = Math.min(
    wanted,
    MOST_GUIDED_PASSES,
    Math.floor((options.iterations ?? Infinity) / 2),
  );
  const run = new Run(session.run.share("half"));
  if (guidedPasses > 0) {
    const guide = guideOf(session, old, from.policy, match);
    await trainAlong(session, guide, futures, guidedPasses, run).finally(() => guide.dispose());
  }
  if (!run.stopped) session.iteration = session.lastProgress = guidedPasses;
  return { keptCuts, droppedCuts: Math.max(0, oldCuts - keptCuts), guidedPasses };
}
