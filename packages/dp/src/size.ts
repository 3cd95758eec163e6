import { InputError } from "@haulwise/core";
import type { Mdp } from "./mdp.js";

/** What backward induction would need. */
export interface MdpSize {
  /** Over all stages. */
  states: number;
  bytes: number;
}

/** When to refuse an MDP, and what to suggest then. */
export interface SizeLimit {
  /** The most memory for value functions. Defaults to 512 MB. */
  maxBytes?: number;
  /** Ends the refusal, such as `Use --method sddp.` */
  alternative?: string;
}

const DEFAULT_MAX_BYTES = 512e6;
const UNITS = ["bytes", "kB", "MB", "GB", "TB"];

function describeCount(count: number): string {
  if (!Number.isFinite(count)) return "over 1e308";
  return count < 1e12 ? count.toLocaleString("en-US") : count.toExponential(1).replace("+", "");
}

function describeBytes(bytes: number): string {
  const unit = Math.min(UNITS.length - 1, Math.floor(Math.log10(Math.max(1, bytes)) / 3));
  return `${describeCount(Number((bytes / 1000 ** unit).toPrecision(3)))} ${UNITS[unit]}`;
}

/** Counts states and memory without allocating either. */
export function measureMdp(mdp: Pick<Mdp<unknown>, "stages" | "states">): MdpSize {
  let states = 0;
  for (let stage = 0; stage <= mdp.stages; stage++) states += mdp.states(stage).size;
  return { states, bytes: states * Float64Array.BYTES_PER_ELEMENT };
}

/** Throws an `InputError` with the code `limit-exceeded` if the value functions will not fit. */
export function requireFit({ states, bytes }: MdpSize, limit: SizeLimit = {}): void {
  const {
    maxBytes = DEFAULT_MAX_BYTES,
    alternative = "Use approximate dynamic programming (trainAdp).",
  } = limit;
  if (bytes <= maxBytes) return;
  throw new InputError(
    `Dynamic programming would need at least ${describeCount(states)} states and ` +
      `${describeBytes(bytes)} of memory; the limit is ${describeBytes(maxBytes)}. ${alternative}`,
    { code: "limit-exceeded" },
  );
}
