import type { Result, Run, Summary } from "@haulwise/core";
import { agreeingWith, estimateInWords, percent } from "@haulwise/figures";
import type { Alternative, Details } from "@haulwise/figures";
import { strongestRival, type SimplePolicy, type Solved } from "@haulwise/model-kit";

/** What is kept back from a method for its rival, and the most that the rival may then take. */
export const RIVAL_TIME = { keptShare: 0.1, keptSeconds: 10, mostSeconds: 30 };
const NO_TIME = "No saving is given, as there was no time left to price a rival. Allow more time.";
const TOO_LARGE =
  "No saving is given, as replanning on a forecast takes minutes at this size. Compare the methods to get one.";

/** The summary with the strongest of some simple policies. A rival that fails must not cost the plan. */
export async function withRival(
  solved: Solved,
  policies: readonly SimplePolicy[],
  run: Run,
  warnings: string[],
): Promise<Summary> {
  const { summary, plan } = solved;
  if (policies.length === 0 || plan === null || run.stopped === "interrupted") return summary;
  const onProgress = (): void => run.report({ phase: "pricing a rival" });
  try {
    const limits = { ...run.share("all", RIVAL_TIME.mostSeconds), onProgress };
    const rival = await strongestRival(solved, policies, limits);
    if (rival === "out of time") warnings.push(NO_TIME);
    else if (rival === "too large") warnings.push(TOO_LARGE);
    else if (rival) return { ...summary, rival };
  } catch (error) {
    warnings.push(`No saving is given: ${(error as Error).message}`);
  }
  return summary;
}

/** A result's rival, as a report shows it. */
export function rivalAsAlternative({ rival }: Summary): Alternative | undefined {
  if (!rival) return undefined;
  const { method, name = method, objective, saving: mean, halfWidth } = rival;
  return { name, objective, saving: { mean, halfWidth } };
}

/** A report's details with the rival in the lead, and with every figure agreeing with the result. */
export function reconciled(details: Details | undefined, summary: Summary): Details | undefined {
  if (!details) return undefined;
  const { sense, objective } = summary;
  const { alternative: own, baselines = [], ...headline } = details.headline;
  const rival = rivalAsAlternative(summary);
  const others = [...(own ? [own] : []), ...baselines].flatMap((other) => {
    if (objective === null || other.name === rival?.name) return [];
    return { ...other, objective: objective + (sense === "min" ? 1 : -1) * other.saving.mean };
  });
  const [alternative, ...weaker] = rival ? [rival, ...others] : others;
  return {
    headline: {
      ...headline,
      ...(alternative && { alternative }),
      ...(weaker.length > 0 && { baselines: weaker }),
    },
    figures: agreeingWith(objective, details.figures),
  };
}

/** What the plan saves over its rival, in a sentence, or nothing without one. */
export function savingInWords(result: Summary & Pick<Result, "currency">): string[] {
  const rival = rivalAsAlternative(result);
  if (!rival) return [];
  const { mean, halfWidth } = rival.saving;
  const whom = `${rival.name}, the best simple alternative`;
  if (mean === 0 && halfWidth === 0) return [`It saves nothing over ${whom}.`];
  const size = [estimateInWords({ mean: Math.abs(mean), halfWidth }), result.currency ?? []].flat();
  if (rival.objective !== 0) size.push(`(${percent(Math.abs(mean / rival.objective))})`);
  const claim = mean < 0 ? `loses ${size.join(" ")} against` : `saves ${size.join(" ")} over`;
  const unclear = Math.abs(mean) <= halfWidth ? " That is too small to tell from chance." : "";
  return [`It ${claim} ${whom}.${unclear}`];
}
