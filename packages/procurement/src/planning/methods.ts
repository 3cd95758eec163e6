import { Run } from "@haulwise/core";
import {
  NEEDS_LISTED_OUTCOMES,
  replanningRival,
  runClairvoyant,
  runExtensive,
  runRollingHorizon,
  runSddp,
  runSddpForLaws,
  SDDP_SETTINGS,
  withPolicy,
} from "@haulwise/model-kit";
import type { Job, Method, ProgramRun, Solved, Staged } from "@haulwise/model-kit";
import { whyNotBenchmark } from "../benchmarks/choose-bids.js";
import { loadBenchmarkPolicy, solveBenchmark } from "../benchmarks/solve.js";
import type { Benchmark } from "../benchmarks/types.js";
import type { Formulation } from "../formulation/formulate.js";
import type { Procurement } from "../instance.js";
import { capacitiesOf, procurementPlan, type ProcurementPlan } from "../plan.js";
import { termsBroken } from "../terms.js";
import { detailsOf, pathCostsOf } from "./details.js";
import { hasFreeCapacity, withoutIdleCapacity } from "./free-capacity.js";
import { foresightOf, MOST_FORESIGHT_BINARIES, stagesOf } from "./staging.js";
import { withUse } from "./tables.js";

type Solve = Method<Procurement, ProcurementPlan>["run"];

/** Formulating takes a moment of the job's time. */
function begin(instance: Procurement, job: Job, samples?: number): [Formulation & Staged, Job] {
  const run = new Run(job);
  return [
    stagesOf(instance, { samples, seed: job.seed }, job.resume),
    { ...job, timeLimit: run.secondsLeft },
  ];
}

function answer(
  formulation: Formulation,
  found: Omit<ProgramRun, "firstStage">,
  plan: ProcurementPlan | null,
): Solved<ProcurementPlan> {
  if (!plan) return { ...found, plan };
  const { instance } = formulation;
  const broken = termsBroken(instance, capacitiesOf(instance, plan));
  return withUse(formulation, found.open, {
    ...found,
    plan,
    warnings: [
      ...(found.warnings ?? []),
      ...broken.map((rule) => `This plan breaks a rule. ${rule}`),
    ],
    details: (options, warn) => detailsOf(formulation, plan, found.open, options, warn),
    pathCosts: (count, options) => pathCostsOf(formulation, found.open, count, options),
  });
}

function byProgram(solve: typeof runSddp): Solve {
  return async (instance, given) => {
    const [first, job] = begin(instance, given, given.samples);
    const run = new Run(job);
    const free = instance.bids.some((_, b) => hasFreeCapacity(instance, b));
    const own = { ...job, timeLimit: run.share(free ? "lastStep" : "all").timeLimit as number };
    const { stages: formulation, found: whole } =
      solve === runSddp
        ? await runSddpForLaws(first, own, (samples) => stagesOf(instance, { ...job, samples }))
        : { stages: first, found: await solve(first, own) };
    const found = free
      ? await withoutIdleCapacity(formulation, whole, new Run(run.shareOrGrace()))
      : whole;
    const plan = found.firstStage && procurementPlan(instance, found.firstStage);
    return answer(formulation, found, plan);
  };
}

function byBenchmark(name: Benchmark): Method<Procurement, ProcurementPlan> {
  const twoStage = name === "two-stage";
  return {
    name,
    takes: ["samples"],
    unfit: (instance) => whyNotBenchmark(name, instance),
    async run(instance, given) {
      const [formulation, job] = begin(instance, given, twoStage ? undefined : given.samples);
      const options = { ...job, method: name, workers: job.transport ?? job.workers };
      const { policy, statistics, ...summary } = await solveBenchmark(formulation, options);
      const revive = withPolicy(
        formulation,
        async () => policy && loadBenchmarkPolicy(formulation, policy, { solver: job.solver }),
      );
      // The two-stage method settles all shipments at once, and leaves nothing to decide later.
      const found = {
        summary,
        statistics: { ...statistics },
        policy: () => (twoStage ? null : policy),
        ...revive,
      };
      return answer(formulation, found, policy?.plan ?? null);
    },
  };
}

const byForesight: Solve = async (instance, given) => {
  const [formulation, job] = begin(instance, given);
  const { program, relaxed } = foresightOf(formulation);
  const solved = await runClairvoyant({ program, sampler: formulation.sampler }, job);
  const warning =
    `With more than ${MOST_FORESIGHT_BINARIES} bids, foresight may take less than a bid's least ` +
    `capacity${instance.terms ? ", or a part of a unit, package or promise" : ""}. ` +
    "Its cost is a little lower for that, and still a bound.";
  return { ...solved, warnings: relaxed ? [warning] : [] };
};

const byReplanning: Solve = async (instance, given) => {
  const [formulation, job] = begin(instance, given, given.samples);
  const found = await runRollingHorizon(formulation, job);
  return answer(
    formulation,
    found,
    found.firstStage && procurementPlan(instance, found.firstStage),
  );
};

const rivals: Method<Procurement>["rivals"] = (instance, job) => [
  replanningRival(() => stagesOf(instance, job), job),
];

export const methods: Method<Procurement, ProcurementPlan>[] = [
  {
    name: "sddp",
    takes: SDDP_SETTINGS,
    resumes: true,
    trainedProgram: (instance, { settings, policy }) =>
      stagesOf(instance, settings, policy).program,
    holds: true,
    rivals,
    run: byProgram(runSddp),
  },
  {
    name: "extensive",
    holds: true,
    unfit: ({ uncertainty }) => (uncertainty.kind === "laws" ? NEEDS_LISTED_OUTCOMES : null),
    rivals,
    run: byProgram(runExtensive),
  },
  {
    name: "rolling-horizon",
    takes: ["samples", "safetyMargin"],
    holds: true,
    run: byReplanning,
  },
  ...(["rounded-sddp", "two-stage", "myopic", "no-contract"] as const).map(byBenchmark),
  { name: "clairvoyant", holds: true, run: byForesight },
];
