export { formulate, procurementProgram } from "./formulation/formulate.js";
export type { Formulation, SamplingOptions } from "./formulation/formulate.js";
export { generateProcurement, procurementParameters } from "./generate.js";
export type { Procurement } from "./instance.js";
export { readProcurement } from "./parse.js";
export { procurementPlan } from "./plan.js";
export type { ProcurementPlan } from "./plan.js";
export { readPublishedProcurement } from "./published/read.js";
export { splitCost } from "./report/activity.js";
export type { CostSplit } from "./report/activity.js";
export { procurementDetails } from "./report/details.js";
export { describeProcurementPlan, listAcceptedBids } from "./report/words.js";
export { procurementSchema } from "./schema.js";
export type { ProcurementFile } from "./schema.js";
export { decideStage } from "./today/moves.js";
export type { Booking, Situation, StageMoves } from "./today/moves.js";
export { loadBenchmarkPolicy, solveBenchmark } from "./benchmarks/solve.js";
export { twoStageProgram } from "./benchmarks/two-stage-program.js";
export type {
  Benchmark,
  BenchmarkOptions,
  BenchmarkPolicy,
  BenchmarkResult,
} from "./benchmarks/types.js";
export { foresightProgram } from "./formulation/capacities.js";
