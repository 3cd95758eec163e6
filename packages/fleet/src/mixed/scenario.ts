import { sum, type Run } from "@haulwise/core";
import { solveByColumns } from "@haulwise/cutting-stock";
import type { Solver } from "@haulwise/lp";
import type { Mix, Request } from "../fleet.js";
import { CountModel } from "./counts.js";
import { costOf, dot, type Market, type Packing, type Proofs } from "./market.js";
import { addCut, Trips } from "./trips.js";

/** One scenario to serve with a given mixed fleet. */
export interface MixedTask {
  requests: Request[];
  market: Market;
  proofs: Proofs;
  /** That of the best packing so far. */
  cost: number;
  /** False asks for the relaxation alone. */
  exact: boolean;
}

/** The task's proofs with those that were added, and a cheaper packing if one was found. */
export interface Served extends Proofs {
  packing?: Packing;
}

/** What one unit of effort buys: sets of counts to try, and solves of a master for each. */
const TRIES = 12;
const ITERATIONS = 60;
/** A cut that is broken by less may not be noticed by the solver. */
const CLEARLY = 1e-4;

/**
 * Takes the cheapest numbers of assets that the proofs allow, and tries to pack the trips into them.
 * Either that works, and is the best there is, or it leaves a proof, which holds for every fleet.
 */
export async function serve(
  task: MixedTask,
  mix: Mix,
  effort: number,
  solver: Solver,
  run: Run,
): Promise<Served> {
  const { market } = task;
  const trips = new Trips(task.requests, mix);
  const served: Served = {
    most: task.proofs.most,
    cuts: [...task.proofs.cuts],
    refuted: [...task.proofs.refuted],
  };
  let { cost } = task;
  const offer = (plan: Parameters<Trips["packingOf"]>[0] | null): void => {
    const packing = plan && trips.packingOf(plan);
    if (!packing || costOf(packing.counts, market) >= cost) return;
    [served.packing, cost] = [packing, costOf(packing.counts, market)];
  };

  const cheapest = trips.inMarket(market);
  if (!task.exact) {
    const { plan, duals } = await solveByColumns(cheapest, { ...run.share(), solver, nodes: 1 });
    if (duals) addCut(served.cuts, trips.cutAt(duals, cheapest));
    offer(plan);
    return served;
  }

  offer(cheapest.complete!([]));
  const model = new CountModel(served, solver);
  const undecided: number[][] = [];
  try {
    for (let tries = 0; tries < TRIES * effort && !run.stopped; tries++) {
      const { counts } = model.cheapest(market, cost, undecided);
      if (!counts) break;
      const [problem, enough] = [trips.within(counts), sum(counts)];
      const { plan, duals, status } = await solveByColumns(problem, {
        ...{ ...run.share(), solver },
        ...{ enough, cutoff: enough + 1, iterations: ITERATIONS * effort },
      });
      offer(plan);
      if (plan) break;
      const cut = duals && trips.cutAt(duals, problem);
      if (cut && cut.least - dot(cut.weights, counts) > CLEARLY * Math.max(...cut.weights))
        addCut(served.cuts, cut);
      else (status === "infeasible" ? served.refuted : undecided).push(counts);
    }
  } finally {
    model.dispose();
  }
  return served;
}
