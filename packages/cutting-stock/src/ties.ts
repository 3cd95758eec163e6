import type { Pattern } from "./instance.js";
import type { Bundle, SearchNode } from "./node.js";

/** A node of the search on pairs: single pieces, some tied into bundles and some kept apart. */
export class Ties implements SearchNode {
  readonly caps = new Map<never, never>();
  /** For each piece, the position of its bundle. */
  readonly bundleOf: Int32Array;

  private constructor(
    readonly demands: readonly number[],
    readonly bundles: readonly Bundle[],
  ) {
    this.bundleOf = new Int32Array(demands.length);
    bundles.forEach(({ items }, at) => items.forEach((piece) => (this.bundleOf[piece] = at)));
  }

  /** No piece is tied to another, or kept from it. */
  static loose(sizes: readonly number[]): Ties {
    const bundles = sizes.map((size, piece) => ({ items: [piece], size, limit: 1, conflicts: [] }));
    return new Ties(new Array<number>(sizes.length).fill(1), bundles);
  }

  allows({ items }: Pattern): boolean {
    for (const piece of items) {
      const { items: tied, conflicts } = this.bundles[this.bundleOf[piece]];
      for (const other of tied) if (other !== piece && !items.includes(other)) return false;
      for (const other of conflicts) if (items.includes(this.bundles[other].items[0])) return false;
    }
    return true;
  }

  /** For each bundle, the first of those that it could trade places with in any packing. */
  twins(): number[] {
    const { bundles } = this;
    const others = (a: number, b: number): string =>
      bundles[a].conflicts.filter((other) => other !== b).join();
    return bundles.map(({ size }, at) => {
      let first = at;
      for (let earlier = at - 1; bundles[earlier]?.size === size; earlier--) {
        if (others(at, earlier) === others(earlier, at)) first = earlier;
      }
      return first;
    });
  }

  /** The node in which two bundles share a bar. */
  join(a: number, b: number): Ties {
    const [first, second] = [this.bundles[a], this.bundles[b]];
    const merged = this.bundles.with(a, {
      items: [...first.items, ...second.items],
      size: first.size + second.size,
      limit: 1,
      conflicts: [...first.conflicts, ...second.conflicts],
    });
    const order = [...merged.keys()].filter((at) => at !== b);
    order.sort((x, y) => merged[y].size - merged[x].size);
    const moved: number[] = [];
    order.forEach((from, to) => (moved[from] = to));
    moved[b] = moved[a];
    const bundles = order.map((at) => {
      const bundle = merged[at];
      if (bundle.conflicts.length === 0) return bundle;
      return { ...bundle, conflicts: ascending(bundle.conflicts.map((other) => moved[other])) };
    });
    return new Ties(this.demands, bundles);
  }

  /** The node in which they do not, and nor do their twins: that would be the other node again. */
  part(a: number, b: number): Ties {
    const twins = this.twins();
    const like = (at: number): number[] => [...twins.keys()].filter((k) => twins[k] === twins[at]);
    const bundles = [...this.bundles];
    for (const [these, those] of [
      [like(a), like(b)],
      [like(b), like(a)],
    ]) {
      for (const at of these) {
        const conflicts = [...bundles[at].conflicts, ...those.filter((other) => other !== at)];
        bundles[at] = { ...bundles[at], conflicts: ascending(conflicts) };
      }
    }
    return new Ties(this.demands, bundles);
  }
}

function ascending(positions: readonly number[]): number[] {
  return [...new Set(positions)].sort((a, b) => a - b);
}
