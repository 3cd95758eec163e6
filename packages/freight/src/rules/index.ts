export type { AwardRule } from "./awards.js";
export { awardRuleSchema, readAwardRules } from "./read.js";
export { addAwardRule } from "./rows.js";
export { checkAwardRule } from "./standing.js";
export type { RuleStanding } from "./standing.js";
