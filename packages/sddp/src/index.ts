export type { IntegerCuts, SddpOptions, SddpResult } from "./options.js";
export { loadPolicy } from "./policy.js";
export type { CostToGo, SddpPolicy } from "./policy.js";
export type { Risk, RiskMeasure, RiskSpec } from "./risk.js";
export type { SavedPolicy } from "./saved-policy.js";
export { solveSddp } from "./solve.js";
export { boundStalled } from "./stopping.js";
export type { Milestone, StoppingRule, StopStatus, Training } from "./stopping.js";
