import { sum } from "@haulwise/core";
import { Terms, tidy } from "@haulwise/freight";
import type { Drayage } from "../instance.js";
import { carrierSources, usableCapacity } from "../terms.js";
import { lowestOutflowsAfter, pipelinesIn, roomOnArrival } from "../transit.js";

/** A period, counted from 0, with a dispatcher's opening state and what has been seen. */
export interface Opening {
  period: number;
  stock: readonly number[];
  values: readonly number[];
}

/** An exit's outflow today, then its lowest for as long as freight can be on its way. */
export function outflowsFrom(
  instance: Drayage,
  hub: number,
  { period, values }: Opening,
): number[] {
  return [values[hub], ...lowestOutflowsAfter(instance, hub, period)];
}

/**
 * Moves in whole containers, close to these. Rounding down breaks no capacity, and the largest
 * remainders then go up where there is room. As far as can be, each entry is then cleared to
 * `headroom` below its hard limit.
 */
export function wholeMoves(
  instance: Drayage,
  situation: Opening,
  moves: readonly number[],
  headroom = 0,
): number[] {
  const { hubs, sources, lanes } = instance;
  const whole = lanes.map(() => 0);
  const { period, stock, values } = situation;
  const waiting = hubs.map((_, hub) => tidy(stock[hub] + values[hub]));
  const due = pipelinesIn(instance, stock);
  const outflows = hubs.map((_, hub) => outflowsFrom(instance, hub, situation));
  const spare = sources.map((_, source) => usableCapacity(instance, source, period));
  // What each hub has still to send or take, to match the moves given.
  const owed = hubs.map(() => 0);
  const add = (lane: number, count: number): void => {
    const { source, from, to, transitTime = 0 } = lanes[lane];
    const room = tidy(roomOnArrival(hubs[to], stock[to], due[to], outflows[to], transitTime));
    const added = Math.floor(Math.min(count, spare[source], waiting[from], room));
    if (added <= 0) return;
    whole[lane] += added;
    spare[source] -= added;
    waiting[from] -= added;
    due[to][transitTime] = (due[to][transitTime] ?? 0) + added;
    for (const hub of [from, to]) owed[hub] -= added;
  };

  lanes.forEach(({ from, to }, lane) => {
    owed[from] += moves[lane];
    owed[to] += moves[lane];
    add(lane, moves[lane]);
  });
  const remainder = (lane: number): number => moves[lane] - whole[lane];
  const order = lanes.map((_, lane) => lane).sort((a, b) => remainder(b) - remainder(a));
  // A committed carrier's remainders go up first, so that rounding does not leave it short.
  carrierSources(instance).forEach((source, carrier) => {
    if (!Terms.of(instance).counts(carrier)) return;
    const own = order.filter((lane) => lanes[lane].source === source);
    for (const lane of own) {
      if (remainder(lane) > 0 && sum(own.map(remainder)) >= 0.5) add(lane, 1);
    }
  });
  for (const lane of order) {
    const { from, to } = lanes[lane];
    if (remainder(lane) > 0 && owed[from] + owed[to] >= 1) add(lane, 1);
  }
  // Every entry gets within its limit before any gets headroom.
  for (const below of new Set([0, headroom])) {
    for (const lane of order) {
      const { from } = lanes[lane];
      add(lane, Math.ceil(tidy(waiting[from] - hubs[from].limit + below)));
    }
  }
  return whole;
}
