export { PatternPool } from "./pattern-pool.js";
export type { CuttingPattern, CuttingPlan, PatternItem } from "./plan.js";
export { cuttingStockSchema, parseCuttingStock } from "./problem.js";
export type { CuttingStockProblem, Item } from "./problem.js";
export { CUTTING_METHODS, solveCuttingStock } from "./solve.js";
export type { CuttingMethod, CuttingOptions, CuttingResult } from "./solve.js";
export { toWholeUnits } from "./units.js";
export type { WholeUnits } from "./units.js";
