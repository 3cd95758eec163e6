import { createStream } from "@haulwise/scenarios";
import { readFileSync } from "node:fs";
import type { ConsolidationFile, Freight } from "../src/index.js";

export const fixture = (name: string) =>
  JSON.parse(readFileSync(new URL(`fixtures/${name}.json`, import.meta.url), "utf8"));

interface Shape {
  terminals: number;
  releases: number;
  windows: number;
  days: number;
  arrivals: number;
  freights: number;
  capacity: number;
}

/** Visit costs follow no order, so a larger visit is often cheaper. */
export function randomFile(seed: number, shape: Shape): ConsolidationFile {
  const stream = createStream(seed, "instance");
  const below = (limit: number) => Math.floor(stream.next() * limit);
  const chances = (length: number) => {
    const weights = Array.from({ length }, () => below(4));
    weights[below(length)] += 1;
    return weights.map((weight) => weight / weights.reduce((a, b) => a + b));
  };
  const ids = Array.from({ length: shape.terminals }, (_, i) => `t${i}`);
  const law = () => ({
    count: chances(shape.arrivals + 1),
    terminal: Object.fromEntries(chances(ids.length).map((chance, i) => [ids[i], chance])),
    release: chances(shape.releases),
    window: chances(shape.windows),
  });
  return {
    model: "consolidation",
    version: 1,
    days: shape.days,
    capacity: { delivery: 1 + below(shape.capacity), pickup: below(shape.capacity + 1) },
    terminals: ids.map((id) => ({
      id,
      handlingCost: 50 * below(3),
      truckCost: 100 * (1 + below(8)),
    })),
    visitCosts: Array.from({ length: 2 ** ids.length - 1 }, (_, i) => ({
      terminals: ids.filter((__, bit) => ((i + 1) >> bit) & 1),
      cost: 100 * (1 + below(8)),
    })),
    deliveries: law(),
    pickups: seed % 4 === 0 ? undefined : law(),
    freights: Array.from({ length: shape.freights }, () => ({
      direction: below(2) ? "delivery" : "pickup",
      terminal: ids[below(ids.length)],
      release: below(2) * below(shape.releases),
      window: below(shape.windows),
    })),
  };
}

type Item = Omit<Freight, "count">;

/** The optimum by recursion over single freights, sharing nothing with the package. */
export function bruteForce(file: ConsolidationFile): number {
  const room = file.capacity as Record<string, number>;
  const terminal = (item: Item) => file.terminals.find(({ id }) => id === item.terminal)!;
  const nights = (direction: Item["direction"], law = file.deliveries): [number, Item[]][] => {
    const one = Object.entries(law.terminal).flatMap(([id, p]) =>
      law.release!.flatMap((q, release) =>
        law.window.map((r, window) => ({
          chance: p * q * r,
          item: { direction, terminal: id, release, window },
        })),
      ),
    );
    const sequences = (n: number): [number, Item[]][] =>
      n === 0
        ? [[1, []]]
        : sequences(n - 1).flatMap(([p, items]) =>
            one.map(({ chance, item }): [number, Item[]] => [p * chance, [...items, item]]),
          );
    return law.count
      .flatMap((p, n) => sequences(n).map(([q, items]): [number, Item[]] => [p * q, items]))
      .filter(([p]) => p > 0);
  };
  const deliveries = nights("delivery");
  const pickups = file.pickups ? nights("pickup", file.pickups) : [[1, []] as [number, Item[]]];
  const memo = (f: (day: number, items: Item[]) => number) => {
    const known = new Map<string, number>();
    return (day: number, items: Item[]) => {
      const key =
        day +
        items
          .map((i) => i.direction + i.terminal + i.release + i.window)
          .sort()
          .join();
      if (!known.has(key)) known.set(key, f(day, items));
      return known.get(key)!;
    };
  };
  const overnight = memo((day, items) => {
    let mean = 0;
    if (day === file.days) return 0;
    for (const [p, out] of deliveries)
      for (const [q, back] of pickups) mean += p * q * morning(day, [...items, ...out, ...back]);
    return mean;
  });
  const morning = memo((day, items): number => {
    let least = Infinity;
    for (let set = 0; set < 2 ** items.length; set++) {
      const aboard = items.filter((_, i) => (set >> i) & 1);
      const over = (direction: string) =>
        aboard.filter((item) => item.direction === direction).length > room[direction];
      if (aboard.some(({ release }) => release > 0) || over("delivery") || over("pickup")) continue;
      const calls = [...new Set(aboard.map((item) => item.terminal))].sort().join();
      let cost = file.visitCosts!.find(({ terminals }) => terminals.join() === calls)?.cost ?? 0;
      const staying: Item[] = [];
      items.forEach((item, i) => {
        if ((set >> i) & 1) cost += terminal(item).handlingCost!;
        else if (item.release > 0) staying.push({ ...item, release: item.release - 1 });
        else if (item.window > 0) staying.push({ ...item, window: item.window - 1 });
        else cost += terminal(item).truckCost;
      });
      least = Math.min(least, cost + overnight(day + 1, staying));
    }
    return least;
  });
  return morning(0, file.freights as Item[]);
}
