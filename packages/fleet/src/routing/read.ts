import type { Checks } from "@haulwise/schema";
import type { Routing } from "../fleet.js";
import type { ParsedFile } from "../schema.js";

/** The quickest times take the cube of this. */
const MOST_CUSTOMERS = 300;

function directTimes({ routing, customers }: ParsedFile, checks: Checks): number[][] | null {
  const { travelTimes, depot = { x: 0, y: 0 }, speed = 1 } = routing ?? {};
  const size = customers.length + 1;
  if (travelTimes) {
    if (travelTimes.length === size && travelTimes.every((row) => row.length === size)) {
      return travelTimes.map((row, from) => row.with(from, 0));
    }
    const message = `needs ${size} rows of ${size} times: the depot first, then each customer.`;
    checks.fault(["routing", "travelTimes"], message);
    return null;
  }
  const places = [depot];
  customers.forEach(({ location }, c) => {
    if (location) places.push(location);
    else checks.fault(["customers", c], "needs a location, unless routing has travelTimes.");
  });
  if (places.length < size) return null;
  return places.map((from) => places.map((to) => Math.hypot(from.x - to.x, from.y - to.y) / speed));
}

/** Null without routing, or after a fault. */
export function readRouting(file: ParsedFile, checks: Checks): Routing | null {
  if (!file.routing) return null;
  if (file.customers.length > MOST_CUSTOMERS) {
    checks.fault(["customers"], `routing takes at most ${MOST_CUSTOMERS}. Merge near neighbours.`);
    return null;
  }
  const times = directTimes(file, checks);
  if (!times) return null;
  // A vehicle may drive past a customer, so dropping a stop never makes a route longer.
  for (const via of times.keys()) {
    for (const row of times) {
      row.forEach((time, to) => (row[to] = Math.min(time, row[via] + times[via][to])));
    }
  }
  return { days: file.routing.days, travelTimes: times };
}
