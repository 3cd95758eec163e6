export { minimize } from "./minimize.js";
export type { MinimizeOptions, Minimum, Objective, StopReason } from "./types.js";
