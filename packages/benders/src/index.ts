export type {
  BendersOptions,
  BendersResult,
  BendersStatistics,
  OutcomeSampler,
} from "./options.js";
export { twoStagePolicy } from "./policy.js";
export { solveBenders } from "./solve.js";
export { whyNotTwoStage } from "./two-stage.js";
