export { procurementProgram } from "./formulation/formulate.js";
export { generateProcurement, procurementGeneratorSchema } from "./generate.js";
export type { ProcurementGeneratorOptions } from "./generate.js";
export type { Procurement } from "./instance.js";
export { parseProcurement } from "./parse.js";
export { readPublishedProcurement } from "./published/read.js";
export { procurementSchema } from "./schema.js";
export type { ProcurementFile } from "./schema.js";
