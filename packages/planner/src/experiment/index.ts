export { expandExperiment } from "./expand.js";
export type { ExpandOptions, Experiment, PlannedRun } from "./expand.js";
export { checkRecord, checkResults, collectResults, tidyTable } from "./results.js";
export type { ExperimentResults, ExperimentRow, Machine, RunRecord } from "./results.js";
export type { Level } from "./spec.js";
export { summarizeExperiment } from "./summary.js";
export type { FactorSummary, LevelSummary } from "./summary.js";
export { checkTask, taskRunner } from "./task.js";
export type { FilesOf, Outcome, Task } from "./task.js";
