import { InputError, OPTIMALITY_GAP, Run, summarize, type Summary } from "@haulwise/core";
import type { ProgramFile } from "@haulwise/formats";
import { solveExtensive, type Program } from "@haulwise/multistage";
import type { Job, Method } from "../../row.js";
import { detailsOf, planOf, summaryOf, type Plan } from "./plan.js";

type Found = Summary & { firstStage: number[] | null };

/**
 * Cuts cannot close the gap where recourse has integers and the first stage is not binary. The time
 * that is left then goes to the extensive form. Null if that is too large.
 */
async function finish(program: Program, found: Found, job: Job, run: Run): Promise<Found | null> {
  const { sense } = program;
  const { solver, gap = OPTIMALITY_GAP } = job;
  const whole = await solveExtensive(program, { ...run.share(0.9), solver, gap }).catch((error) => {
    if (error instanceof InputError && error.code === "limit-exceeded") return null;
    throw error;
  });
  if (!whole) return null;
  const other = { ...whole, firstStage: whole.tree[0]?.decision ?? null };
  const sign = sense === "min" ? 1 : -1;
  const cost = (total: number | null, missing: number): number => (total === null ? missing : sign * total);
  if (whole.status === "infeasible" && !found.firstStage) return other;
  const best = cost(other.objective, Infinity) < cost(found.objective, Infinity) ? other : found;
  const bound = sign * Math.max(cost(found.bound, -Infinity), cost(other.bound, -Infinity));
  const stopped = whole.status === "optimal" ? "gap-reached" : whole.status;
  const summary = summarize({ sense, stopped, objective: best.objective, bound });
  return { ...summary, firstStage: best.firstStage };
}

export const benders: Method<ProgramFile, Plan> = {
  name: "benders",
  takes: ["cuts", "cutGroups", "samples", "replications"],
  unfit: async ({ program }) => (await import("@haulwise/benders")).whyNotTwoStage(program),
  async run({ program, sample }, job) {
    const run = new Run(job);
    const { solveBenders } = await import("@haulwise/benders");
    const cuts = job.cutGroups ?? job.cuts;
    const result = await solveBenders(program, { ...job, ...run.share(), cuts, sample });
    const warnings: string[] = [];
    const isStuck = result.status === "stalled" && !sample && !run.stopped;
    const finished = isStuck ? await finish(program, result, job, run) : null;
    if (finished) warnings.push("The cuts stalled, so the extensive form was solved as well.");
    if (!sample && (job.samples ?? job.replications) !== undefined) {
      warnings.push("Every scenario could be listed, so none was sampled.");
    }
    const found = finished ?? result;
    const plan = found.firstStage && planOf(program, found.firstStage);
    const statistics = { ...result.statistics };
    return { summary: summaryOf(found), plan, statistics, warnings, details: () => detailsOf(plan!) };
  },
};
