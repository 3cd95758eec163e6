import type { Model, SettingsOf } from "@haulwise/model-kit";
import * as z from "zod";

const settings = {
  /** Drayage: choose each contract's capacity, up to its `maxCapacity`, in place of the file's. */
  chooseCapacity: z.boolean().describe("Drayage: capacities become decisions"),
  /**
   * Drayage: a chosen capacity is `free` in each period (the default), `constant`, or a parabola
   * in time.
   */
  capacityProfile: z
    .enum(["free", "constant", "quadratic"])
    .describe("Drayage: how chosen capacities may vary over time"),
};

/** The options of `solve` that only this model has. */
export type DrayageSettings = SettingsOf<typeof settings>;

/** Drayage, as the planner registers it. */
export const drayage: Model<"drayage", typeof settings> = {
  name: "drayage",
  settings,
  load: () => import("./definition.js"),
  workbook: () => import("./workbook.js"),
};
