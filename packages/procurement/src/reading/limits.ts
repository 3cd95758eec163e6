import { InputError } from "@haulwise/core";

/** What makes an instance large. */
export interface Size {
  periods: number;
  /** One for each departure of a bid, and for each lane and site in each period. */
  decisions: number;
  /** The numbers in all listed outcomes, with each period written out. */
  flows: number;
}

/** Far above the published sets, and low enough that a typo is refused before it fills the memory. */
export const LIMITS: Size = { periods: 10_000, decisions: 500_000, flows: 10_000_000 };

const NAMES = {
  periods: "periods",
  decisions: "shipments and stocks to plan",
  flows: "supplies and demands in its outcomes",
};

export function refuseHuge(size: Size): void {
  for (const kind of ["periods", "decisions", "flows"] as const) {
    if (size[kind] <= LIMITS[kind]) continue;
    const [found, most] = [size[kind], LIMITS[kind]].map((n) => n.toLocaleString("en-US"));
    throw new InputError(
      `the instance has ${found} ${NAMES[kind]}, and the limit is ${most}. ` +
        "Use longer periods, or fewer sites, bids or outcomes.",
      { code: "limit-exceeded" },
    );
  }
}
