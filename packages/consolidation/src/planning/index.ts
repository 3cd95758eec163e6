import type { Model, SettingsOf } from "@haulwise/model-kit";
import * as z from "zod";

const settings = {
  /** Consolidation: the objective is the unweighted mean over every reachable state, not today's cost. */
  allStates: z.boolean().describe("Consolidation: the exact mean over every reachable state"),
  /** Consolidation: what `adp` learns from. `cost-aware` is the default; the others are the paper's. */
  features: z
    .enum(["cost-aware", "vfa1", "vfa2", "vfa3"])
    .describe("Consolidation: the feature set of adp (default cost-aware)"),
  /** Consolidation: `single` (the default) gives `adp` less noise, and `double` less bias. */
  pass: z
    .enum(["single", "double"])
    .describe("Consolidation: adp learns from its estimates, or from the costs that followed"),
  /** Consolidation: how often `adp` tries a random load in training. 0.1 by default. */
  exploration: z
    .number()
    .min(0)
    .max(1)
    .describe("Consolidation: the chance of a random load in training (default 0.1)"),
  /** Consolidation, with `allStates`: adds the distance from the optimum to the result's `statistics`. */
  accuracy: z
    .boolean()
    .describe(
      "Consolidation: also solve exactly, and report the policy's gap, squared error and R²",
    ),
};

/** The options of `solve` that only this model has. */
export type ConsolidationSettings = SettingsOf<typeof settings>;

/** Consolidation, as the planner registers it. */
export const consolidation: Model<"consolidation", typeof settings> = {
  name: "consolidation",
  settings,
  load: () => import("./definition.js"),
  workbook: () => import("./workbook.js"),
};
