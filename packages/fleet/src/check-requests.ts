import { quote, sumOf } from "@haulwise/core";
import type { Checks, Path } from "@haulwise/schema";
import type { Request, Terms } from "./fleet.js";
import { dayLengthOf, MOST_STOPS } from "./routing/routes.js";

/** One scenario's requests as the file lists them, with their customers' ids and their place. */
interface Listed {
  requests: Request[];
  names: string[];
  path: Path;
}

/** The limits of cutting stock, checked here so that a fault names the trip. */
const MOST_TRIPS = 1e12;
const SHORTEST_SHARE = 1e-12;

/** Faults any request of one scenario that no asset can serve. `longest` is each customer's longest period. */
export function checkTrips(
  { requests, names, path }: Listed,
  longest: readonly number[],
  checks: Checks,
): void {
  requests.forEach(({ customer, trips, duration }, r) => {
    const periodLength = longest[customer];
    if (trips === 0 || !Number.isFinite(periodLength)) return;
    const fault = (message: string): void =>
      checks.fault(
        [...path, r, "duration"],
        `a trip to ${quote(names[r])} takes ${duration}, ${message}`,
      );
    if (duration > periodLength) {
      fault(`but a period is only ${periodLength} long. Shorten the trip, or use longer periods.`);
    } else if (duration < periodLength * SHORTEST_SHARE) {
      fault(`less than ${SHORTEST_SHARE} of a period. Give both in the same unit.`);
    }
  });
  if (sumOf(requests, ({ trips }) => trips) > MOST_TRIPS) {
    checks.fault(path, "the trips add up to more than 10^12. Count them in larger lots.");
  }
}

/** Faults any request of one scenario that no routes can serve. */
export function checkVisits({ requests, names, path }: Listed, terms: Terms, checks: Checks): void {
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
