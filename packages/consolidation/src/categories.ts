import { sum } from "@haulwise/core";
import { createStream } from "@haulwise/scenarios";
import { LoadSearch } from "./decision/search.js";
import { drawArrivals } from "./model/arrivals.js";
import { playDay } from "./model/day.js";
import type { Consolidation } from "./model/instance.js";
import { combine, type Counts } from "./model/layout.js";

/** A morning that is commonly met, by the paper's Appendix D. */
export interface CommonMorning {
  counts: Counts;
  /** Its released freights, and the terminals that they are for. */
  size: readonly [freights: number, terminals: number];
  /** On each of those two: low (0), medium (1) or high (2), cut at the terciles. */
  levels: readonly [freights: number, terminals: number];
}

type Sampled = Omit<CommonMorning, "levels">;

const MORNINGS = 3000;
const WARM_UP_DAYS = 7;

function sampleMornings(instance: Consolidation, seed: number): Sampled[] {
  const { layout } = instance;
  const stream = createStream(seed, "mornings");
  const search = new LoadSearch(instance);
  const noPrices = new Float64Array(search.terms.size);
  let waiting = layout.empty();
  return Array.from({ length: WARM_UP_DAYS + MORNINGS }, (): Sampled => {
    const counts = combine(waiting, drawArrivals(instance, stream));
    waiting = playDay(instance, counts, search.best(counts, noPrices)).state;
    let freights = 0;
    const terminals = new Set<number>();
    layout.kinds.forEach(({ release, terminal }, cell) => {
      if (release > 0 || counts[cell] === 0) return;
      freights += counts[cell];
      terminals.add(terminal);
    });
    return { counts, size: [freights, terminals.size] };
  }).slice(WARM_UP_DAYS);
}

function levelOn(mornings: readonly Sampled[], axis: number): (morning: Sampled) => number {
  const sorted = Int32Array.from(mornings, ({ size }) => size[axis]).sort();
  const low = sorted[Math.floor(sorted.length / 3)];
  const medium = Math.max(low + 1, sorted[Math.floor((2 * sorted.length) / 3)]);
  return ({ size }) => Number(size[axis] > low) + Number(size[axis] > medium);
}

/** The 3,000 mornings of a long run of the myopic rule, from which first days are chosen. */
export function commonMornings(instance: Consolidation, seed = 1): CommonMorning[] {
  const mornings = sampleMornings(instance, seed);
  const [freights, terminals] = [levelOn(mornings, 0), levelOn(mornings, 1)];
  return mornings.map((each) => ({ ...each, levels: [freights(each), terminals(each)] }));
}

/**
 * A first day of one of the paper's nine categories (Appendix D): low, medium or high in released
 * freights, and within that in their terminals. It is the morning nearest its category's centre;
 * a category that never occurs, as on a small network, gets the nearest one that does.
 */
export function categoryStart(instance: Consolidation, category: number, seed: number): Counts {
  const mornings = commonMornings(instance, seed);
  const wanted = [Math.floor((category - 1) / 3), (category - 1) % 3];
  const nearest = (
    among: CommonMorning[],
    miss: (morning: CommonMorning, axis: number) => number,
  ): CommonMorning[] => {
    const distances = among.map((morning) => miss(morning, 0) ** 2 + miss(morning, 1) ** 2);
    const least = Math.min(...distances);
    return among.filter((_, index) => distances[index] === least);
  };
  const members = nearest(mornings, ({ levels }, axis) => levels[axis] - wanted[axis]);
  const centre = [0, 1].map((axis) => sum(members.map(({ size }) => size[axis])) / members.length);
  return nearest(members, ({ size }, axis) => size[axis] - centre[axis])[0].counts;
}
