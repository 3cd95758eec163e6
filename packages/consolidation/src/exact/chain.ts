import { InputError } from "@haulwise/core";
import { measureMdp, requireFit } from "@haulwise/dp";
import { countArrivals } from "../model/arrivals.js";
import type { Consolidation } from "../model/instance.js";
import type { Counts } from "../model/layout.js";
import type { StartSampler } from "../model/world.js";
import { atOnce, type Steps } from "../steps.js";
import { stagesOf } from "./stages.js";
import { keyOf, SideLister, type Side, type States } from "./side.js";

/** Every state that the horizon can reach, as pairs of a delivery state and a pickup state. */
export interface Chain {
  instance: Consolidation;
  sides: readonly [Side, Side];
  /** The first day's states, each at `delivery × pickup states + pickup`. */
  starts: Int32Array;
  /** Morning states, over all days. */
  states: number;
  /** Loads and arrivals that backward induction will look at. */
  work: number;
}

const ALTERNATIVE = "Use the method adp.";
const ALL_STATES_ALTERNATIVE = "Start from the file's freights, with the method adp.";

/** Lists both sides in step, since it is the product of their sizes that must fit. */
function* listSides(
  instance: Consolidation,
  starts: States[],
  days: number,
  alternative: string,
): Steps<[Side, Side]> {
  let listed = 0;
  // Each arrival gives a different morning, which bounds the size before any is listed.
  const arrivals = countArrivals(instance, 0) * countArrivals(instance, 1);
  const atLeast = (day: number): number => listed + (days - 1 - day) * arrivals;
  const refuse = (): never => {
    const states = atLeast(listers[1].layers.length).toLocaleString("en-US");
    throw new InputError(
      `Dynamic programming would need at least ${states} states, with too many loads to list. ${alternative}`,
      { code: "limit-exceeded" },
    );
  };
  const listers = [
    new SideLister(instance, 0, refuse),
    new SideLister(instance, 1, refuse),
  ] as const;
  for (let day = 0; day < days; day++) {
    const mornings =
      day === 0 ? starts : [yield* listers[0].following(), yield* listers[1].following()];
    listed += mornings[0].size * mornings[1].size;
    requireFit({ states: atLeast(day), bytes: 8 * atLeast(day) }, { alternative });
    for (const direction of [0, 1]) yield* listers[direction].add(mornings[direction]);
  }
  return [...listers];
}

/** One morning, as the only state of each side. */
function split(instance: Consolidation, counts: Counts): States[] {
  return [0, 1].map((direction) => {
    const own = counts.map((count, cell) =>
      instance.layout.kinds[cell].direction === direction ? count : 0,
    );
    return new Map([[keyOf(instance, direction, own), own]]);
  });
}

/** The states that some decisions and arrivals lead to from an empty yard, and which pairs of them occur. */
function* reachable(instance: Consolidation): Steps<{ states: States[]; pairs: Int32Array }> {
  const { layout } = instance;
  // No freight outlives its release and window, so later days bring nothing new.
  const days = layout.releases + layout.windows;
  const sides = yield* listSides(
    instance,
    split(instance, layout.empty()),
    days,
    ALL_STATES_ALTERNATIVE,
  );
  const states = sides.map((): States => new Map());
  const [deliveryDays, pickupDays] = sides.map(({ layers }, direction) => {
    const occurs = new Map<string, number>();
    for (let day = 1; day < days; day++) {
      for (const counts of layers[day].states) {
        const key = keyOf(instance, direction, counts);
        states[direction].set(key, counts);
        occurs.set(key, (occurs.get(key) ?? 0) | (1 << day));
      }
    }
    return [...occurs.values()];
  });
  // A pair is a state only if both its sides can occur on the same day.
  const width = pickupDays.length;
  const pairs = new Int32Array(deliveryDays.length * width)
    .map((_, pair) => pair)
    .filter((pair) => deliveryDays[Math.floor(pair / width)] & pickupDays[pair % width]);
  return { states, pairs };
}

function measure(sides: readonly [Side, Side]): Pick<Chain, "states" | "work"> {
  let states = 0;
  let work = 0;
  sides[0].layers.forEach((delivery, day) => {
    const pickup = sides[1].layers[day];
    const [deliveryLoads, pickupLoads] = [delivery, pickup].map(({ loads }) =>
      loads.reduce((sum, { length }) => sum + length, 0),
    );
    states += delivery.states.length * pickup.states.length;
    work += deliveryLoads * pickupLoads + delivery.next.length * pickup.waiting.length;
    work += (sides[0].layers[day + 1]?.states.length ?? 0) * pickup.next.length;
  });
  return { states, work };
}

/** Lists the states, or refuses quickly with the size that they would need. */
function* listStates(instance: Consolidation, allStates = false): Steps<Chain> {
  const alternative = allStates ? ALL_STATES_ALTERNATIVE : ALTERNATIVE;
  const { states, pairs } = allStates
    ? yield* reachable(instance)
    : { states: split(instance, instance.start), pairs: Int32Array.of(0) };
  const sides = yield* listSides(instance, states, instance.days, alternative);
  requireFit(measureMdp(stagesOf(sides)), { alternative });
  return { instance, sides, starts: pairs, ...measure(sides) };
}

const listings = new WeakMap<Consolidation, Map<boolean, Chain | InputError>>();

/** `listStates` or its refusal, worked out once: choosing a method and running it both ask. */
export function* listChain(instance: Consolidation, allStates = false): Steps<Chain | InputError> {
  const known = listings.get(instance) ?? new Map<boolean, Chain | InputError>();
  listings.set(instance, known);
  try {
    if (!known.has(allStates)) known.set(allStates, yield* listStates(instance, allStates));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    known.set(allStates, error);
  }
  return known.get(allStates)!;
}

/** The same with no pause. */
export function chainOf(instance: Consolidation, allStates = false): Chain | InputError {
  return atOnce(listChain(instance, allStates));
}

/** The chain, or else its refusal is thrown. */
export function requireChain(instance: Consolidation, allStates = false): Chain {
  const chain = chainOf(instance, allStates);
  if (chain instanceof InputError) throw chain;
  return chain;
}

/** Draws any of the first day's states, each as likely. */
export function startSampler(chain: Chain): StartSampler {
  return (stream) =>
    startCounts(chain, chain.starts[Math.floor(stream.next() * chain.starts.length)]);
}

/** The freights of one of the first day's states. */
export function startCounts({ sides, instance }: Chain, pair: number): Counts {
  const [deliveries, pickups] = sides.map(({ layers }) => layers[0].states);
  const delivery = deliveries[Math.floor(pair / pickups.length)];
  return pickups[pair % pickups.length].map((count, cell) =>
    cell < instance.layout.half ? delivery[cell] : count,
  );
}

/** The first days that `allStates` starts from, in the order of a price's `costs`. */
export function reachableStates(instance: Consolidation): Counts[] {
  const chain = requireChain(instance, true);
  return Array.from(chain.starts, (pair) => startCounts(chain, pair));
}
