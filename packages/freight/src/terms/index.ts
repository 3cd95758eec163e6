export { RULES_SHEET } from "./award-rules.js";
export { splitNames } from "./names.js";
export { signingOf } from "./signing.js";
export type { Weighted } from "./term.js";
export { readTerms, termColumns, termFields, Terms } from "./terms.js";
export type { TermData } from "./terms.js";
export { addPipeline, openPipeline, TRANSIT_COLUMNS, transitFields } from "./transit.js";
