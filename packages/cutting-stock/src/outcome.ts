import type { Status } from "@haulwise/core";
import type { Packing } from "./instance.js";

/** What a method makes of an instance. */
export interface Outcome {
  packing: Packing;
  /** Proven. */
  bound: number;
  stopped: Exclude<Status, "optimal">;
  iterations: number;
  nodes: number;
}
