import type { ProgramFile } from "@haulwise/formats";
import { graphSampler, type PathSampler } from "@haulwise/policies";
import { createStream } from "@haulwise/scenarios";
import type { Risk, SavedPolicy } from "@haulwise/sddp";
import type { Job, Method } from "../../row.js";
import { detailsOf, planOf, summaryOf, type Plan } from "./plan.js";

const DEFAULT_SAMPLES = 100;

/** The program to train on and, if that is only a sample, fresh paths to price the policy on. */
function trainingOf(
  { program, sample }: ProgramFile,
  { samples = DEFAULT_SAMPLES, seed }: Job,
): { program: ProgramFile["program"]; sampler?: PathSampler } {
  if (!sample) return { program };
  const training = createStream(seed, "training outcomes");
  const nodes = program.nodes.map((node, index) =>
    node.outcomes.length === 1 ? node : { ...node, outcomes: sample(index, samples, training) },
  );
  const visits = graphSampler(program);
  return {
    program: { ...program, nodes },
    sampler: (stream) =>
      visits(stream).map(({ node }) => ({ node, values: sample(node, 1, stream)[0].values })),
  };
}

function riskOf({ risk, riskTail = 0.1, riskWeight }: Job): Risk | undefined {
  return risk === "cvar" ? { kind: risk, tail: riskTail, weight: riskWeight } : risk && { kind: risk };
}

export const sddp: Method<ProgramFile, Plan> = {
  name: "sddp",
  takes: ["cuts", "integerCuts", "samples", "risk", "riskTail", "riskWeight"],
  resumes: true,
  async run(file, job) {
    const { solveSddp } = await import("@haulwise/sddp");
    const { program, sampler } = trainingOf(file, job);
    const result = await solveSddp(program, {
      ...job,
      sampler,
      risk: riskOf(job),
      resume: job.resume as SavedPolicy | undefined,
      onCheckpoint: job.checkpoint,
    });
    const plan = result.policy && planOf(program, result.firstStage);
    return {
      summary: summaryOf(result),
      plan,
      statistics: { iterations: result.iterations, ...result.statistics },
      warnings: result.warnings.map(({ place, message }) => (place ? `${place}: ${message}` : message)),
      policy: () => result.policy,
      details: () => detailsOf(plan!),
    };
  },
};
