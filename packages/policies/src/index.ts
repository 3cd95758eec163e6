export { evaluate, evaluateBySimulation, isExact } from "./evaluate.js";
export type { Evaluation, EvaluationOptions, PathPricer } from "./evaluate.js";
export { drawIndex, drawPaths, graphSampler } from "./paths.js";
export type { Path, PathSampler, Step } from "./paths.js";
export { programWorld } from "./policy.js";
export type { Decision, Observation, Policy, Settlement, World } from "./policy.js";
export { pricePath, simulate } from "./simulate.js";
export type { PathCost, Trace, Visit } from "./simulate.js";
