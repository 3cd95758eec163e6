import { OPTIMALITY_GAP, summarize, type Run, type Summary } from "@haulwise/core";
import { solveExtensive, type Program } from "@haulwise/multistage";
import type { Job } from "../definition.js";
import { unlessUnfit } from "../unfit.js";

/** A two-stage plan, and what is known of it. */
export type Found = Summary & { firstStage: number[] | null };

/** Hedging seldom proves a finer gap than this. For one, it only looks for a plan, in a few rounds. */
const HEDGING = { finestGap: 1e-3, rounds: 15 };

/** The better plan and the better bound, with the status of the later search. */
function merged(earlier: Found, later: Found, target: number): Found {
  if (later.status === "infeasible" && !earlier.firstStage) return later;
  const { sense } = earlier;
  const sign = sense === "min" ? 1 : -1;
  const cost = (total: number | null, missing: number): number =>
    total === null ? missing : sign * total;
  const { objective, firstStage } =
    cost(later.objective, Infinity) < cost(earlier.objective, Infinity) ? later : earlier;
  const highest = Math.max(cost(earlier.bound, -Infinity), cost(later.bound, -Infinity));
  const bound = sign * Math.min(highest, cost(objective, Infinity));
  const stopped =
    later.status === "time-limit" || later.status === "interrupted" ? later.status : "stalled";
  return { ...summarize({ sense, stopped, objective, bound, target }), firstStage };
}

/**
 * Cuts cannot close the gap where recourse has integers and the first stage is not binary. The time
 * that is left then goes to progressive hedging and the extensive form. Gives those that were used.
 */
export async function afterStall(
  program: Program,
  found: Found,
  job: Job,
  run: Run,
): Promise<{ found: Found; used: string[] }> {
  const { solver, gap = OPTIMALITY_GAP } = job;
  const { solveProgressiveHedging } = await import("@haulwise/hedging");
  const used: string[] = [];
  const hedged = await solveProgressiveHedging(program, {
    ...(gap >= HEDGING.finestGap
      ? run.share("lastStep")
      : { ...run.share("sideStep"), iterations: HEDGING.rounds }),
    ...{ solver, gap, workers: job.transport ?? job.workers },
  }).catch(unlessUnfit);
  if (hedged) [found, used[0]] = [merged(found, hedged, gap), "progressive hedging"];
  if (found.status !== "stalled" && found.status !== "time-limit") return { found, used };
  const whole = await solveExtensive(program, { ...run.share("lastStep"), solver, gap }).catch(
    unlessUnfit,
  );
  if (!whole) return { found, used };
  const firstStage = whole.tree[0]?.decision ?? null;
  return {
    found: merged(found, { ...whole, firstStage }, gap),
    used: [...used, "the extensive form"],
  };
}
