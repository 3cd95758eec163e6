import { InputError } from "@haulwise/core";
import { adpWorld, type AdpProblem, type SampledWorld } from "@haulwise/dp";
import type { Policy } from "@haulwise/policies";
import type { Stream } from "@haulwise/scenarios";
import { drawArrivals } from "./arrivals.js";
import { isFeasible, playDay } from "./day.js";
import type { Consolidation } from "./instance.js";
import { combine, type Counts, type Load } from "./layout.js";

/** Chooses the load for a day, counted from 0, from the freights known that morning. */
export type LoadRule = (day: number, counts: Counts) => Load;

/** Draws the freights of the first day. */
export type StartSampler = (stream: Stream) => Counts;

/** The days in post-decision form. The first day's freights arrive like any others. */
export function dynamicsOf(
  instance: Consolidation,
  drawStart: StartSampler = () => instance.start,
): Omit<AdpProblem<Load>, "features"> {
  return {
    stages: instance.days,
    initialState: instance.layout.empty(),
    sample: (day, stream) => (day === 0 ? drawStart(stream) : drawArrivals(instance, stream)),
    arrive: (_, waiting, arrived) => combine(waiting, arrived),
    act: (_, counts, load) => playDay(instance, counts, load),
  };
}

/**
 * The instance for the evaluator of `@haulwise/policies`. A node is a day, its state the freights
 * that waited, and its values those that have just arrived. An impossible load is refused.
 */
export function consolidationWorld(
  instance: Consolidation,
  drawStart?: StartSampler,
): SampledWorld<Load> {
  return adpWorld({
    ...dynamicsOf(instance, drawStart),
    act(day, counts, load) {
      if (isFeasible(instance, counts, load)) return playDay(instance, counts, load);
      throw new InputError({
        place: `day ${day + 1}`,
        message: "the load must hold only released freights that exist, and fit the barge.",
      });
    },
  });
}

/** A rule as a policy of `consolidationWorld`. */
export function policyOf(rule: (day: number, counts: Counts) => Load | null): Policy<Load> {
  return {
    memoryless: true,
    decide: ({ node, state, values }) => rule(node, combine(state, values)),
  };
}
