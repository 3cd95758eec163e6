import type { Model, SettingsOf } from "@haulwise/model-kit";
import * as z from "zod";

const settings = {
  /** Fleet: solve every scenario exactly, even those that cannot change the fleet or its cost. */
  proveAll: z.boolean().describe("Fleet: prove the assets needed even where no cost depends on it"),
  /** Fleet: the plan also says what every asset does in every scenario. */
  schedules: z.boolean().describe("Fleet: add each scenario's schedule to the plan"),
};

/** The options of `solve` that only this model has. */
export type FleetSettings = SettingsOf<typeof settings>;

/** Fleet sizing, as the planner registers it. */
export const fleet: Model<"fleet", typeof settings> = {
  name: "fleet",
  settings,
  load: () => import("./definition.js"),
  workbook: () => import("./workbook.js"),
};
