export { formulate } from "./formulate.js";
export type { FormulateOptions, Formulation } from "./formulate.js";
export { withCapacities } from "./instance.js";
export type { Capacities, Drayage, Hub, Lane, RandomRate, Source } from "./instance.js";
export type { CapacityProfile } from "./profile.js";
export { readDrayage } from "./read.js";
export { drayageSchema } from "./schema.js";
export type { DrayageFile } from "./schema.js";
