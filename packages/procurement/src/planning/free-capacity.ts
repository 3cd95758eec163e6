import { Run, sum, summarize } from "@haulwise/core";
import { Terms, tidy } from "@haulwise/freight";
import type { ProgramRun } from "@haulwise/model-kit";
import { countPaths } from "@haulwise/multistage";
import {
  choosePaths,
  pairedDifference,
  policyTotals,
  programWorld,
  simulate,
  totalsOn,
} from "@haulwise/policies";
import type { PathSet, Policy } from "@haulwise/policies";
import { settledDecision } from "../formulation/capacities.js";
import type { Formulation } from "../formulation/formulate.js";
import { fillPool } from "../formulation/layout.js";
import { reservationCost, type Procurement } from "../instance.js";

const PATHS = 1000;
/** What trimming may add to the cost: a share of its interval, or the sums' rounding. */
const UNNOTICED = { ofHalfWidth: 0.25, ofCost: 1e-9 };

/** Whether a bid's capacity costs nothing, so that any amount past what is used is as good. */
export function hasFreeCapacity(instance: Procurement, b: number): boolean {
  const bid = instance.bids[b];
  return reservationCost(bid) === 0 && !bid.locked && !Terms.of(instance).binds(b);
}

/** Each free bid at the most that the policy loads on it, and the others as they were chosen. */
async function capacitiesUsed(
  { instance, program, stages, stageOf }: Formulation,
  policy: Policy,
  chosen: number[],
  set: PathSet,
  run: Run,
): Promise<number[] | null> {
  const { bids } = instance;
  const terms = Terms.of(instance);
  const costless = bids.map((_, b) => hasFreeCapacity(instance, b));
  const usable = bids.map((_, b) => terms.usable(b) * chosen[b]);
  const used = bids.map(() => 0);
  const world = programWorld(program);
  const { totals } = await totalsOn(
    set,
    (path) => {
      const { visits, cost } = simulate(world, policy, path);
      for (const { node, action } of visits.slice(1)) {
        stages[stageOf[node]].shipments.forEach(({ bids: pool }, shipment) => {
          const free = pool.filter((b) => costless[b]);
          const paid = sum(pool.map((b) => (costless[b] ? 0 : usable[b])));
          const loads = fillPool(
            action[shipment] - paid,
            free.map((b) => usable[b]),
          );
          free.forEach((b, k) => (used[b] = Math.max(used[b], loads[k])));
        });
      }
      return cost;
    },
    run.share("sideStep"),
  );
  if (totals.length === 0) return null;
  return bids.map((bid, b) => {
    if (!costless[b]) return chosen[b];
    if (used[b] <= UNNOTICED.ofCost * chosen[b]) return 0;
    const needed = Math.max(bid.minCapacity, used[b] / terms.usable(b));
    return terms.has("wholeUnits") ? Math.ceil(tidy(needed)) : needed;
  });
}

/**
 * The same run without the free capacity that its policy never uses. That is seen on some paths,
 * and what it changes is priced on others, or on all there are.
 */
export async function withoutIdleCapacity(
  formulation: Formulation,
  found: ProgramRun,
  run: Run,
): Promise<ProgramRun> {
  const { instance, program, sampler } = formulation;
  const { firstStage: chosen, summary } = found;
  const policy = chosen && (await found.open());
  if (!chosen || !policy) return found;
  // A policy that follows a solved tree does not look at the capacities, so it must fit every path.
  const simulations = policy.memoryless ? PATHS : countPaths(program);
  const pathsFor = (label: string): PathSet =>
    choosePaths(program, { simulations, sampler, seed: run.seed, label });
  const capacities = await capacitiesUsed(
    formulation,
    policy,
    chosen,
    pathsFor("capacity used"),
    run,
  );
  if (!capacities) return found;
  const accepted = instance.bids.flatMap(({ minCapacity, locked }, b) =>
    minCapacity > 0 && !locked ? Number(capacities[b] > 0) : [],
  );
  const leading = [...settledDecision(formulation, capacities), ...accepted];
  const firstStage = [...leading, ...chosen.slice(leading.length)];
  const trimmed: Policy = {
    memoryless: policy.memoryless,
    begin: () => policy.begin?.(),
    decide(observation) {
      const decision = policy.decide(observation);
      return observation.node === 0 ? firstStage : decision;
    },
  };
  const result = { ...found, firstStage, open: async () => trimmed };
  const { objective, halfWidth, risk } = summary;
  if (objective === null) return result;

  const [world, set] = [programWorld(program), pathsFor("capacity trimmed")];
  const before = await policyTotals(world, policy, set, run.share("half"));
  const after = await policyTotals(world, trimmed, set, run.share());
  const extra = pairedDifference(after, before);
  const unnoticed =
    UNNOTICED.ofCost * Math.abs(objective) + (risk ? 0 : UNNOTICED.ofHalfWidth * halfWidth);
  if (!extra || extra.mean > unnoticed) return found;
  if (summary.status === "optimal") return result;
  return {
    ...result,
    summary: summarize({
      ...summary,
      stopped: summary.status,
      objective: {
        mean: objective + extra.mean,
        halfWidth: Math.hypot(halfWidth, extra.halfWidth),
      },
      boundKind: summary.boundKind ?? undefined,
    }),
  };
}
