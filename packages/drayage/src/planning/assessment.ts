import { Run, type Estimate, type TimeShare } from "@haulwise/core";
import { difference } from "@haulwise/model-kit";
import type { Job, Priced, ProgramRun, Staged } from "@haulwise/model-kit";
import { choosePaths, pairedDifference, policyTotals } from "@haulwise/policies";
import type { PathSet, PathTotals } from "@haulwise/policies";
import { wholeCapacities } from "../capacity/profile.js";
import { capacityRegret } from "../capacity/regret.js";
import { withCapacities, type Capacities, type Drayage } from "../instance.js";
import { drayageWorld } from "../operation/world.js";
import { byId, type Assessment } from "./plan.js";
import { operatingAt, profileOf, sideJob, stagesOf, type Stages } from "./staging.js";

/** Capacities that a method chose, and the means to price others in the same way. */
export interface Choice {
  /** The file's instance. */
  instance: Drayage;
  capacities: Capacities;
  stages: Stages;
  found: ProgramRun;
  /** Solves a program as the method does. */
  solve(staged: Staged, job: Job): Promise<ProgramRun>;
  /** Whether the policy found can operate any capacities near the chosen ones. */
  adapts: boolean;
}

const PATHS = 1000;
/** Each scenario is a linear program over the whole horizon, so regret could fill any time. */
export const MOST_REGRET_SECONDS = 5;
const NOTHING: Estimate = { mean: 0, halfWidth: 0 };

async function withPathCosts(found: ProgramRun, run: Run, share: TimeShare): Promise<Priced> {
  const { summary } = found;
  if (summary.halfWidth === 0) return summary;
  return { ...summary, costs: await found.pathCosts?.(PATHS, run.share(share)) };
}

async function solveWith(
  choice: Choice,
  capacities: Capacities,
  job: Job,
  run: Run,
): Promise<Priced> {
  const stages = stagesOf(withCapacities(choice.instance, capacities), job, {});
  const found = await choice.solve(
    stages,
    sideJob(job, run, "mainStep", "evaluating other capacities"),
  );
  try {
    return await withPathCosts(found, run, "half");
  } finally {
    await found.dispose?.();
  }
}

/**
 * One policy operates both the chosen and the whole capacities on the same paths. Two policies,
 * each trained apart, would differ by more than the rounding does.
 */
async function roundingByPolicy(
  choice: Choice,
  whole: Capacities,
  set: PathSet,
  { job, run }: { job: Job; run: Run },
): Promise<Estimate | null> {
  const chosen = withCapacities(choice.instance, choice.capacities);
  const stages = choice.adapts ? choice.stages : stagesOf(chosen, job, { capacityAsState: true });
  const found = choice.adapts
    ? choice.found
    : await choice.solve(stages, { ...sideJob(job, run, "half", "rounding"), simulations: 0 });
  try {
    if (!found.firstStage) return null;
    const totalsAt = async (instance: Drayage, share: TimeShare): Promise<PathTotals> => {
      const { formulation, dispatcher } = operatingAt(stages, found, instance);
      return policyTotals(drayageWorld(formulation), await dispatcher(), set, run.share(share));
    };
    const rounded = await totalsAt(withCapacities(chosen, whole), "half");
    return pairedDifference(rounded, await totalsAt(chosen, "all"));
  } finally {
    if (!choice.adapts) await found.dispose?.();
  }
}

/** Sets chosen capacities beside the file's own, whole ones, and each scenario's best. */
export async function assess(choice: Choice, job: Job, run: Run): Promise<Assessment> {
  const { instance, capacities, stages, found } = choice;
  const own = instance.sources.map(({ capacity }) => capacity);
  const whole = wholeCapacities(instance, capacities);
  const alreadyWhole = capacities.every((periods) => periods.every(Number.isInteger));
  const assessment: Assessment = {
    own: { capacities: byId(instance, own), objective: null, saving: null },
    whole: { capacities: byId(instance, whole), extraCost: alreadyWhole ? NOTHING : null },
    regret: null,
  };
  if (run.stopped || found.summary.objective === null) return assessment;
  const { seed, samples, solver } = job;
  const set = choosePaths(stages.program, { simulations: PATHS, sampler: stages.sampler, seed });

  const chosen = await withPathCosts(found, run, "reserve");
  const before = await solveWith(choice, own, job, new Run(run.share("half")));
  const saving = difference(before, chosen);
  // Priced by the paired saving, so that the two costs and their difference agree.
  const objective = saving && found.summary.objective + saving.mean;
  Object.assign(assessment.own, { objective, saving });
  if (!alreadyWhole && !run.stopped) {
    const part = new Run(run.share("half"));
    assessment.whole.extraCost =
      found.summary.halfWidth === 0
        ? difference(await solveWith(choice, whole, job, part), chosen)
        : await roundingByPolicy(choice, whole, set, { job, run: part });
  }
  if (run.stopped) return assessment;
  const options = {
    ...run.share("mainStep", MOST_REGRET_SECONDS),
    samples,
    solver,
    profile: profileOf(job),
  };
  assessment.regret = (await capacityRegret(instance, capacities, set, options)).mean;
  return assessment;
}
