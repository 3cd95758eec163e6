import { barsIn, type Instance, type Packing, type Pattern } from "./instance.js";

/** What a bar holds, last item first. Groups that split share what they held before. */
interface Contents {
  item: number;
  count: number;
  earlier: Contents | null;
}

/** Bars that hold the same pieces, and stand next to each other in first-fit's order. */
interface Group {
  bars: number;
  room: number;
  contents: Contents | null;
  next: Group | null;
}

/** Puts `count` pieces on each of the group's first `bars` bars. Returns the bars after them. */
function fill(group: Group, bars: number, item: number, count: number, size: number): Group {
  if (bars === 0 || count === 0) return group;
  const rest = { ...group, bars: group.bars - bars };
  if (rest.bars > 0) group.next = rest;
  group.bars = bars;
  group.room -= count * size;
  group.contents = { item, count, earlier: group.contents };
  return rest;
}

function patternOf(contents: Contents): Pattern {
  const items = [];
  const counts = [];
  for (let at: Contents | null = contents; at; at = at.earlier) {
    items.push(at.item);
    counts.push(at.count);
  }
  return { items: items.reverse(), counts: counts.reverse() };
}

/**
 * First-fit or best-fit decreasing. Either rule keeps to one bar until no more of an item fit, so
 * like bars are filled a group at a time, and the work does not depend on the demands.
 */
export function fitDecreasing(instance: Instance, rule: "first-fit" | "best-fit"): Packing {
  const first: Group = { bars: Infinity, room: instance.capacity, contents: null, next: null };
  instance.sizes.forEach((size, item) => {
    let left = instance.demands[item];
    while (left > 0) {
      const group = choose(first, size, rule);
      const perBar = Math.floor(group.room / size);
      const full = Math.min(group.bars, Math.floor(left / perBar));
      const rest = fill(group, full, item, perBar, size);
      left -= full * perBar;
      if (rest.bars === 0) continue;
      fill(rest, 1, item, left, size);
      left = 0;
    }
  });
  const packing = [];
  for (let group: Group | null = first; group?.contents; group = group.next) {
    packing.push({ pattern: patternOf(group.contents), bars: group.bars });
  }
  return packing;
}

function choose(first: Group, size: number, rule: "first-fit" | "best-fit"): Group {
  let chosen: Group | null = null;
  for (let group: Group | null = first; group; group = group.next) {
    if (group.room < size || (chosen && chosen.room <= group.room)) continue;
    chosen = group;
    if (rule === "first-fit" || group.room === size) break;
  }
  // The last group is the endless supply of fresh bars, and every item fits on one.
  return chosen as Group;
}

/** The better of the two rules. */
export function fitBest(instance: Instance): Packing {
  const first = fitDecreasing(instance, "first-fit");
  const best = fitDecreasing(instance, "best-fit");
  return barsIn(best) < barsIn(first) ? best : first;
}
