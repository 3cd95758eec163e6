import type { Model, SettingsOf } from "@haulwise/model-kit";
import * as z from "zod";

const settings = {
  /** Tender: find what each rule costs, by one more solve without it. */
  ruleCosts: z.boolean().describe("Tender: also solve without each rule, to say what it costs"),
};

/** The options of `solve` that only this model has. */
export type TenderSettings = SettingsOf<typeof settings>;

/** The yearly tender, as the planner registers it. */
export const tender: Model<"tender", typeof settings> = {
  name: "tender",
  settings,
  recognize: { sheets: (has) => has("Bids") && has("Shipments") },
  load: () => import("./definition.js"),
  workbook: () => import("./workbook/layout.js"),
};
