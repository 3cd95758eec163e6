import { sumOf } from "@haulwise/core";
import { solveCuttingStock, type CuttingStockOptions } from "@haulwise/cutting-stock";
import type { Need, Request } from "./fleet.js";

/** Trips are pieces and a period is a bar, so the assets that a scenario needs are a packing. */
export async function packTrips(
  requests: readonly Request[],
  periodLength: number,
  options: CuttingStockOptions,
): Promise<Need> {
  const items = requests.map(({ trips, duration }, r) => ({
    id: `${r}`,
    size: duration,
    demand: trips,
  }));
  const result = await solveCuttingStock({ stockLength: periodLength, items }, options);
  return {
    fewest: result.bound,
    assets: result.objective,
    duties: result.plan.patterns.map(({ count, items: trips }) => ({
      assets: count,
      items: trips.map(({ id }) => Number(id)),
      counts: trips.map((trip) => trip.count),
    })),
    final: result.status === "optimal" || result.status === "stalled",
  };
}

/** Far above the error in a quotient of two decimals. */
const ROUNDING = 1e-12;

/** A schedule that takes no time to find: no asset serves two requests. */
export function packApart(requests: readonly Request[], periodLength: number): Need {
  const duties = requests.flatMap(({ trips, duration }, r) => {
    const each = Math.max(1, Math.floor((periodLength / duration) * (1 - ROUNDING)));
    return [
      { assets: Math.floor(trips / each), items: [r], counts: [each] },
      { assets: Math.sign(trips % each), items: [r], counts: [trips % each] },
    ].filter(({ assets }) => assets > 0);
  });
  const work = sumOf(requests, ({ trips, duration }) => trips * duration) / periodLength;
  const fewest = Math.ceil(work * (1 - ROUNDING));
  return { fewest, assets: sumOf(duties, ({ assets }) => assets), duties, final: false };
}
