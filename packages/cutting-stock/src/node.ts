import type { Instance, Pattern } from "./instance.js";

/** Items that go on a bar together or not at all. Until a search ties some, each is alone. */
export interface Bundle {
  items: readonly number[];
  size: number;
  /** The most copies on one bar. */
  limit: number;
  /** The bundles, by position, that may not share a bar with this one. */
  conflicts: readonly number[];
}

/** What is left of a problem after some branching. */
export interface SearchNode {
  demands: readonly number[];
  /** Longest first. */
  bundles: readonly Bundle[];
  /** The most bars that may be cut by some patterns, by their keys. */
  caps: ReadonlyMap<string, { pattern: Pattern; bars: number }>;
  /** Whether the pattern can be made of the bundles. */
  allows(pattern: Pattern): boolean;
}

/** Each item that is still wanted, on its own. */
export function singleBundles({ capacity, sizes, demands }: Instance): Bundle[] {
  return sizes
    .map((size, item) => {
      const limit = Math.min(demands[item], Math.floor(capacity / size));
      return { items: [item], size, limit, conflicts: [] };
    })
    .filter(({ limit }) => limit > 0);
}
