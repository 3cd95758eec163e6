import type { Stream } from "@haulwise/scenarios";
import type { Consolidation } from "./instance.js";
import type { Counts } from "./layout.js";

/** One night's new freights, with its probability. */
export interface Arrival {
  probability: number;
  values: Counts;
}

/** The cells that a new freight of one direction can fall in, each with its chance. */
function cellChances({ layout, arrivals }: Consolidation, direction: number): [number, number][] {
  const law = arrivals[direction];
  return layout.kinds.flatMap((kind, cell): [number, number][] => {
    const chance =
      law.terminal[kind.terminal] *
      (law.release[kind.release] ?? 0) *
      (law.window[kind.window] ?? 0);
    return kind.direction === direction && chance > 0 ? [[cell, chance]] : [];
  });
}

/** How many different arrivals one direction has, without listing them. */
export function countArrivals(instance: Consolidation, direction: number): number {
  const kinds = cellChances(instance, direction).length;
  let multisets = 1;
  let sum = 0;
  instance.arrivals[direction].count.forEach((chance, count) => {
    if (count > 0) multisets = (multisets * (kinds + count - 1)) / count;
    if (chance > 0) sum += multisets;
  });
  return Math.round(sum);
}

/** Every possible arrival of one direction, with its multinomial probability. */
export function listArrivals(instance: Consolidation, direction: number): Arrival[] {
  const cells = cellChances(instance, direction);
  const counts = instance.layout.empty();
  const listed: Arrival[] = [];
  // Freights are added in the order of their cells, so that each multiset is met once.
  const add = (first: number, added: number, wanted: number, probability: number): void => {
    if (added === wanted) return void listed.push({ probability, values: counts.slice() });
    for (let index = first; index < cells.length; index++) {
      const [cell, chance] = cells[index];
      counts[cell]++;
      add(index, added + 1, wanted, (probability * chance * (added + 1)) / counts[cell]);
      counts[cell]--;
    }
  };
  instance.arrivals[direction].count.forEach((chance, count) => {
    if (chance > 0) add(0, 0, count, chance);
  });
  return listed;
}

function draw(chances: readonly number[], stream: Stream): number {
  let left = stream.next();
  for (let index = 0; index < chances.length; index++) {
    left -= chances[index];
    if (left < 0) return index;
  }
  return chances.findLastIndex((chance) => chance > 0);
}

/** One night's new freights, in both directions. */
export function drawArrivals({ layout, arrivals }: Consolidation, stream: Stream): number[] {
  const counts = layout.empty();
  arrivals.forEach((law, direction) => {
    for (let left = draw(law.count, stream); left > 0; left--) {
      const terminal = draw(law.terminal, stream);
      counts[
        layout.cell(direction, terminal, draw(law.release, stream), draw(law.window, stream))
      ]++;
    }
  });
  return counts;
}
