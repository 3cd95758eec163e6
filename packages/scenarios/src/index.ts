export { createCopula } from "./copula/copula.js";
export type { Copula, CopulaMethod, CopulaOptions } from "./copula/copula.js";
export { CorrelationError } from "./copula/correlation.js";
export { createDistribution } from "./laws/distribution.js";
export type { Distribution, Law } from "./laws/types.js";
export { createStream } from "./stream.js";
export type { Stream } from "./stream.js";
