export { countsOf, freightsOf, readConsolidation } from "./model/instance.js";
export type { ArrivalLaw, Consolidation } from "./model/instance.js";
export type { Counts, Kind, Layout, Load } from "./model/layout.js";
export { consolidationSchema } from "./model/schema.js";
export type { ConsolidationFile, Freight } from "./model/schema.js";
export { consolidationWorld } from "./model/world.js";
export type { StartSampler } from "./model/world.js";
export { generateConsolidation, consolidationParameters } from "./generate.js";
export { commonMornings } from "./categories.js";
export type { CommonMorning } from "./categories.js";
export { reachableStates } from "./exact/chain.js";

export type { FeatureSet } from "./approximate/train.js";
export { describeConsolidationPlan } from "./plan.js";
export type { ConsolidationPlan, DayPlan } from "./plan.js";
export type { EvaluationOptions, Price, PricingOptions } from "./evaluation.js";
export { solveConsolidation, whyNotDp } from "./solve.js";
export type { ConsolidationOptions, ConsolidationResult } from "./solve.js";

export { decideDay } from "./decide.js";
export type { DayDecision, DecideOptions, Morning } from "./decide.js";
export type { CostsToGo } from "./exact/table.js";
export { loadConsolidationPolicy } from "./saved-policy.js";
export type { SavedConsolidationPolicy } from "./saved-policy.js";

export { measureAccuracy } from "./accuracy.js";
export type { Accuracy } from "./accuracy.js";
export { consolidationDetails } from "./details.js";
export { simulateVoyages } from "./voyages.js";
export type { CostSplit, Voyages } from "./voyages.js";
