export type { Table } from "./row.js";
export type { Settings } from "./settings.js";
export { MODELS } from "./table.js";
export type { ModelName } from "./table.js";
