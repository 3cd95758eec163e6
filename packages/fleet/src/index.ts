export type { Fleet, Request, Routing, Scenario, SpotClass, Terms } from "./fleet.js";
export {
  fleetParameters,
  generateFleet,
  generateRoutedFleet,
  routedFleetParameters,
} from "./generate.js";
export type { Assignment, FleetPlan, Schedule } from "./plan.js";
export { readFleet } from "./read.js";
export { fleetSchema } from "./schema.js";
export type { FleetFile } from "./schema.js";
export { solveFleet } from "./solve.js";
export type { FleetOptions, FleetResult } from "./solve.js";
