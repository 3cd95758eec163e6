import { quote } from "@haulwise/core";
import type { Checks, Path } from "@haulwise/schema";
import type * as z from "zod";
import type { Request, Routing, Terms } from "../fleet.js";
import type { fleetSchema } from "../schema.js";
import { dayLengthOf, MOST_STOPS } from "./routes.js";

type ParsedFleet = z.output<typeof fleetSchema>;

/** The quickest times take the cube of this. */
const MOST_CUSTOMERS = 300;

function directTimes({ routing, customers }: ParsedFleet, checks: Checks): number[][] | null {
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
export function readRouting(file: ParsedFleet, checks: Checks): Routing | null {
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

/** Faults any request of one scenario that no routes can serve. */
export function checkVisits(
  requests: Request[],
  names: string[],
  terms: Terms,
  path: Path,
  checks: Checks,
): void {
  if (!terms.routing) return;
  const { days, travelTimes } = terms.routing;
  const seen = new Set<number>();
  requests.forEach(({ customer, trips, duration }, r) => {
    if (trips === 0 || customer < 0) return;
    const name = quote(names[r]);
    const fault = (field: string, message: string): void =>
      checks.fault([...path, r, field], message);
    if (seen.has(customer))
      fault("customer", `${name} is listed twice. With routing, list each once.`);
    seen.add(customer);
    if (trips > days) {
      fault(
        "trips",
        `${name} can have one visit a day, so ${days} at most. Ask for fewer, or add days.`,
      );
    }
    const time = travelTimes[0][customer + 1] + duration + travelTimes[customer + 1][0];
    if (time > dayLengthOf(terms.periodLength, days)) {
      const [needed, day] = [time, terms.periodLength / days].map((t) => Number(t.toPrecision(6)));
      fault(
        "duration",
        `a visit to ${name} takes ${needed} with the drive, but a day is only ${day} long. ` +
          "Shorten the visit, or use longer days.",
      );
    }
  });
  if (seen.size > MOST_STOPS) {
    checks.fault(
      path,
      `routing takes at most ${MOST_STOPS} customers a scenario. Merge near neighbours.`,
    );
  }
}
