export {
  checkCount,
  HaulwiseError,
  InputError,
  quote,
  SolverError,
  WorkerError,
} from "./errors.js";
export type { ErrorCode, Fault } from "./errors.js";
export { atLook, estimateMean, simulatedMean, unseenAllowance } from "./estimate.js";
export type { Estimate, SimulatedMeanOptions } from "./estimate.js";
export { refuseUnknownOptions } from "./options.js";
export { OPTIMALITY_GAP, relativeGap, summarize, withinGap } from "./result.js";
export type { BoundKind, Findings, Result, Rival, Sense, Status, Summary } from "./result.js";
export { Run } from "./run.js";
export type { Progress, RunOptions } from "./run.js";
export { listWith, suggest } from "./suggest.js";
export { sum, sumOf } from "./sum.js";
export { TIME_SHARES } from "./time-shares.js";
export type { TimeShare } from "./time-shares.js";
