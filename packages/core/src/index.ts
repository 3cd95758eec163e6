export {
  checkCount,
  HaulwiseError,
  InputError,
  quote,
  SolverError,
  WorkerError,
} from "./errors.js";
export type { ErrorCode, Fault } from "./errors.js";
export { estimateMean } from "./estimate.js";
export type { Estimate } from "./estimate.js";
export { OPTIMALITY_GAP, relativeGap, summarize } from "./result.js";
export type { BoundKind, Findings, Result, Sense, Status, Summary } from "./result.js";
export { Run } from "./run.js";
export type { Progress, RunOptions } from "./run.js";
