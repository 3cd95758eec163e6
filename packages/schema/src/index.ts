export { Checks } from "./checks.js";
export { byId, header, id, perPeriod } from "./fields.js";
export type { Ids } from "./ids.js";
export { faultAt, parse, refuseNewer } from "./parse.js";
export { listWith, placeOf, quote } from "./place.js";
export type { Path } from "./place.js";
export { suggest } from "./suggest.js";
