import type { Request, Routing } from "../fleet.js";

/** A route's stops are the bits of one integer. */
export const MOST_STOPS = 30;

/** Distances are irrational, so a route may run over by this share of a day. */
const OVERRUN = 1e-9;

export function dayLengthOf(periodLength: number, days: number): number {
  return (periodLength / days) * (1 + OVERRUN);
}

/** Positions in the scenario's requests, in the order of the visits. */
export type Route = readonly number[];

/** A route that has begun. */
interface Label {
  stops: number;
  last: number;
  time: number;
  worth: number;
  before: Label | null;
}

export function stopsOf(route: Route): number {
  return route.reduce((stops, stop) => stops | (1 << stop), 0);
}

/** The customers of one scenario, and the routes that a day allows among them. */
export class Network {
  readonly days: number;
  readonly dayLength: number;
  readonly visits: number[];
  /** From each stop to each other, its service included. The depot comes last. */
  private readonly legs: number[][];
  /** The least time that each stop adds to any route. */
  readonly leastTimes: number[];
  private readonly depot: number;

  constructor(requests: readonly Request[], { days, travelTimes }: Routing, periodLength: number) {
    this.days = days;
    this.dayLength = dayLengthOf(periodLength, days);
    this.visits = requests.map(({ trips }) => trips);
    this.depot = requests.length;
    const places = [...requests.map(({ customer }) => customer + 1), 0];
    this.legs = places.map((from) =>
      places.map((to, stop) => travelTimes[from][to] + (requests[stop]?.duration ?? 0)),
    );
    this.leastTimes = requests.map((_, to) =>
      Math.min(...this.legs.map((row, from) => (from === to ? Infinity : row[to]))),
    );
  }

  timeOf(route: Route): number {
    const path = [this.depot, ...route, this.depot];
    return path.slice(1).reduce((time, stop, k) => time + this.legs[path[k]][stop], 0);
  }

  /**
   * The routes whose stops' `values`, none negative, add up to more than `least`: one for each set
   * of stops, best first. Labels grow a stop at a time, and the quickest way through a set to a stop
   * beats the others. The list is `complete` unless a step had more than `width` labels.
   */
  routesWorth(
    values: ArrayLike<number>,
    least: number,
    width: number,
  ): { routes: { route: Route; worth: number }[]; complete: boolean } {
    const { legs, depot, dayLength, leastTimes } = this;
    const order = [...leastTimes.keys()];
    order.sort((a, b) => values[b] / leastTimes[b] - values[a] / leastTimes[a]);
    // The fractional knapsack of the stops that are left.
    const hope = ({ stops, time, worth }: Label): number => {
      let room = dayLength - time;
      for (const stop of order) {
        if (stops & (1 << stop)) continue;
        if (leastTimes[stop] >= room) return worth + (values[stop] * room) / leastTimes[stop];
        room -= leastTimes[stop];
        worth += values[stop];
      }
      return worth;
    };

    const found = new Map<number, Label>();
    let complete = true;
    let labels: Label[] = [{ stops: 0, last: depot, time: 0, worth: 0, before: null }];
    while (labels.length > 0) {
      const next = new Map<number, Label>();
      for (const before of labels) {
        for (const last of order) {
          const time = before.time + legs[before.last][last];
          if (before.stops & (1 << last) || time + legs[last][depot] > dayLength) continue;
          const stops = before.stops | (1 << last);
          const key = stops * MOST_STOPS + last;
          if (time >= (next.get(key)?.time ?? Infinity)) continue;
          const label = { stops, last, time, worth: before.worth + values[last], before };
          if (hope(label) > least) next.set(key, label);
        }
      }
      labels = [...next.values()];
      if (labels.length > width) {
        complete = false;
        labels = labels.sort((a, b) => b.worth / b.time - a.worth / a.time).slice(0, width);
      }
      for (const label of labels) if (label.worth > least) found.set(label.stops, label);
    }
    const best = [...found.values()].sort((a, b) => b.worth - a.worth);
    return {
      routes: best.map((label) => ({ route: routeOf(label), worth: label.worth })),
      complete,
    };
  }
}

function routeOf({ before, last }: Label): Route {
  return before ? [...routeOf(before), last] : [];
}
