import TinyQueue from "tinyqueue";
import { barsIn, type Instance, type Packing, type Pattern } from "./instance.js";

/** What a bar holds, last item first. Groups that split share what they held before. */
interface Contents {
  item: number;
  count: number;
  earlier: Contents | null;
}

/** Bars that hold the same pieces, and stand next to each other. */
interface Group {
  /** The position of its first bar among all the bars. */
  start: number;
  bars: number;
  room: number;
  contents: Contents | null;
}

/** Which of two groups with room for a piece gets it. */
const PREFERENCES = {
  "first-fit": (a: Group, b: Group): number => a.start - b.start,
  "best-fit": (a: Group, b: Group): number => a.room - b.room || a.start - b.start,
};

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
export function fitDecreasing(instance: Instance, rule: keyof typeof PREFERENCES): Packing {
  const fresh: Group = { start: 0, bars: Infinity, room: instance.capacity, contents: null };
  const roomy = new TinyQueue([fresh], PREFERENCES[rule]);
  // These have no room for the current item, but may have for a later one.
  const tight = new TinyQueue<Group>([], (a, b) => b.room - a.room);
  instance.sizes.forEach((size, item) => {
    while ((tight.peek()?.room ?? 0) >= size) roomy.push(tight.pop() as Group);
    for (let left = instance.demands[item]; left > 0;) {
      // The supply of fresh bars is endless, so there always is a group.
      const group = roomy.pop() as Group;
      const count = Math.min(left, Math.floor(group.room / size));
      const bars = Math.min(group.bars, Math.floor(left / count));
      const room = group.room - count * size;
      const contents = { item, count, earlier: group.contents };
      (room < size ? tight : roomy).push({ start: group.start, bars, room, contents });
      if (bars < group.bars)
        roomy.push({ ...group, start: group.start + bars, bars: group.bars - bars });
      left -= bars * count;
    }
  });
  return [...roomy.data, ...tight.data]
    .sort(PREFERENCES["first-fit"])
    .flatMap(({ contents, bars }) => (contents ? [{ pattern: patternOf(contents), bars }] : []));
}

/** The better of the two rules. */
export function fitBest(instance: Instance): Packing {
  const first = fitDecreasing(instance, "first-fit");
  const best = fitDecreasing(instance, "best-fit");
  return barsIn(best) < barsIn(first) ? best : first;
}
