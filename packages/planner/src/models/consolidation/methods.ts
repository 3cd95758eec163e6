import {
  consolidationDetails,
  measureAccuracy,
  simulateVoyages,
  solveConsolidation,
  whyNotDp,
} from "@haulwise/consolidation";
import type {
  Consolidation,
  ConsolidationPlan,
  ConsolidationResult,
  SavedConsolidationPolicy,
} from "@haulwise/consolidation";
import { Run } from "@haulwise/core";
import type { Job, Method, Solved } from "../../row.js";
import type { Settings } from "../../settings.js";
import { noTimeFor } from "../../warnings.js";

function statisticsOf({
  price,
  iterations,
  alternative,
}: ConsolidationResult): Record<string, unknown> {
  return {
    iterations,
    paths: price.exact ? undefined : price.costs.length,
    myopicCost: alternative?.objective,
    saving: alternative?.saving.mean,
    savingHalfWidth: alternative?.saving.halfWidth,
  };
}

async function run(
  method: ConsolidationResult["method"],
  instance: Consolidation,
  job: Job,
): Promise<Solved<ConsolidationPlan>> {
  const clock = new Run(job);
  const { allStates } = job;
  const solution = await solveConsolidation(instance, {
    ...job,
    method,
    onCheckpoint: job.checkpoint,
    // There is no bound to close in on, so the gap is all interval.
    precision: job.gap === undefined ? undefined : job.gap / 2,
    resume: job.resume as SavedConsolidationPolicy | undefined,
  });
  const { plan, policy, warnings, sense, status, objective, halfWidth, bound, boundKind, gap } =
    solution;
  const accuracy = job.accuracy ? await measureAccuracy(instance, solution, clock.share()) : null;
  const statistics = Object.entries({ ...statisticsOf(solution), ...accuracy });
  return {
    summary: { sense, status, objective, halfWidth, bound, boundKind, gap },
    plan,
    warnings: warnings.map(({ message }) => message),
    statistics: Object.fromEntries(statistics.filter(([, value]) => value !== undefined)),
    policy: () => policy,
    async details(options, warn) {
      const details = await consolidationDetails(instance, solution, options);
      if (method !== "myopic" && !details.headline.alternative) warn(noTimeFor("the saving"));
      return details;
    },
    async pathCosts(count, options) {
      const { totals, split } = await simulateVoyages(instance, policy, count, {
        ...options,
        allStates,
      });
      return { totals, split };
    },
  };
}

/** The mean over all states, and the comparison with the optimum, need the states listed. */
function unfit(instance: Consolidation, { allStates, accuracy }: Settings): string | null {
  if (accuracy && !allStates) return "Accuracy is measured over all states. Add --all-states.";
  return allStates ? whyNotDp(instance, { allStates }) : null;
}

export const methods: Method<Consolidation, ConsolidationPlan>[] = [
  {
    name: "dp",
    takes: ["allStates"],
    unfit: (instance, { allStates, method }) =>
      whyNotDp(instance, { allStates, asked: method === "dp" }),
    run: (instance, job) => run("dp", instance, job),
  },
  {
    name: "adp",
    takes: ["allStates", "features", "pass", "exploration", "accuracy"],
    resumes: true,
    unfit,
    run: (instance, job) => run("adp", instance, job),
  },
  {
    name: "myopic",
    takes: ["allStates", "accuracy"],
    unfit,
    run: (instance, job) => run("myopic", instance, job),
  },
];
