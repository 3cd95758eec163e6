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
