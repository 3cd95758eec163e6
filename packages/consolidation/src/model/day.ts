import { sum } from "@haulwise/core";
import type { Stream } from "@haulwise/scenarios";
import type { Consolidation } from "./instance.js";
import type { Counts, Load } from "./layout.js";

/** All that follows from a day's load. */
export interface Day {
  /** The terminals called at, with a bit for each. */
  calls: number;
  sailing: number;
  handling: number;
  trucking: number;
  cost: number;
  /** The freights that stay, with their days counted from tomorrow: the post-decision state. */
  state: number[];
}

/** Sails a load, trucks what is due and was left, and lets the rest grow a day older. */
export function playDay(instance: Consolidation, counts: Counts, load: Load): Day {
  const { layout, terminals } = instance;
  const state = layout.empty();
  let calls = 0;
  let handling = 0;
  let trucking = 0;
  for (let cell = 0; cell < counts.length; cell++) {
    if (counts[cell] === 0) continue;
    const { terminal } = layout.kinds[cell];
    const left = counts[cell] - load[cell];
    if (load[cell] > 0) calls |= 1 << terminal;
    handling += load[cell] * terminals[terminal].handlingCost;
    if (layout.tomorrow[cell] < 0) trucking += left * terminals[terminal].truckCost;
    else state[layout.tomorrow[cell]] += left;
  }
  const sailing = instance.visitCosts[calls];
  return { calls, sailing, handling, trucking, cost: sailing + handling + trucking, state };
}

/** Whether a load holds only whole, released freights that exist, and fits the barge. */
export function isFeasible(
  { layout, capacity }: Consolidation,
  counts: Counts,
  load: Load,
): boolean {
  const aboard = [0, 0];
  for (let cell = 0; cell < layout.size; cell++) {
    if (load[cell] === 0) continue;
    const { direction, release } = layout.kinds[cell];
    const exists = Number.isInteger(load[cell]) && load[cell] > 0 && load[cell] <= counts[cell];
    if (!exists || release > 0) return false;
    aboard[direction] += load[cell];
  }
  return aboard[0] <= capacity[0] && aboard[1] <= capacity[1];
}

/** How many loads `loadsOf` gives. */
export function countLoads(
  { layout, capacity }: Consolidation,
  direction: number,
  counts: Counts,
): number {
  const ways = [1];
  for (let cell = direction * layout.half; cell < (direction + 1) * layout.half; cell++) {
    if (counts[cell] === 0 || layout.kinds[cell].release > 0) continue;
    for (
      let aboard = Math.min(capacity[direction], ways.length - 1 + counts[cell]);
      aboard > 0;
      aboard--
    ) {
      let sum = 0;
      for (let count = Math.min(aboard, counts[cell]); count >= 0; count--)
        sum += ways[aboard - count] ?? 0;
      ways[aboard] = sum;
    }
  }
  return sum(ways);
}

/** Every way to load one direction, with the other left empty. */
export function* loadsOf(
  { layout, capacity }: Consolidation,
  direction: number,
  counts: Counts,
): Generator<Load> {
  const cells: number[] = [];
  for (let cell = direction * layout.half; cell < (direction + 1) * layout.half; cell++) {
    if (counts[cell] > 0 && layout.kinds[cell].release === 0) cells.push(cell);
  }
  const load = layout.empty();
  let room = capacity[direction];
  // An odometer over the cells, whose wheels turn only while there is room.
  for (let wheel = 0; ; wheel = 0) {
    yield load.slice();
    for (
      ;
      wheel < cells.length && (room === 0 || load[cells[wheel]] === counts[cells[wheel]]);
      wheel++
    ) {
      room += load[cells[wheel]];
      load[cells[wheel]] = 0;
    }
    if (wheel === cells.length) return;
    load[cells[wheel]]++;
    room--;
  }
}

/** A load that takes no search: what is due today, dearest to truck first, while there is room. */
export function dueLoad({ layout, capacity, terminals }: Consolidation, counts: Counts): Load {
  const load = layout.empty();
  const saving = (at: number): number => terminals[at].truckCost - terminals[at].handlingCost;
  const order = [...terminals.keys()]
    .filter((at) => saving(at) > 0)
    .sort((a, b) => saving(b) - saving(a));
  capacity.forEach((room, direction) => {
    for (const terminal of order) {
      const due = layout.cell(direction, terminal, 0, 0);
      room -= load[due] = Math.min(room, counts[due]);
    }
  });
  return load;
}

/** A load to explore with: some terminals at random, and a random share of their freight. */
export function randomLoad(
  { layout, capacity }: Consolidation,
  counts: Counts,
  stream: Stream,
): Load {
  const load = layout.empty();
  const room = [...capacity];
  const first = Math.floor(stream.next() * layout.terminals);
  const callChance = stream.next();
  for (let turn = 0; turn < layout.terminals; turn++) {
    if (stream.next() > callChance) continue;
    const share = Math.min(1, 2 * stream.next());
    for (const direction of [0, 1]) {
      const due = layout.cell(direction, (first + turn) % layout.terminals, 0, 0);
      for (let cell = due; cell < due + layout.windows; cell++) {
        load[cell] = Math.min(room[direction], Math.floor(share * counts[cell] + stream.next()));
        room[direction] -= load[cell];
      }
    }
  }
  return load;
}
