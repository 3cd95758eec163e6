/** In the order in which states and loads hold them. */
export const DIRECTIONS = ["delivery", "pickup"] as const;

/** How many freights there are of each kind, as a `Layout` orders them. */
export type Counts = readonly number[];

/** A day's decision: how many released freights of each kind sail. Ordered like `Counts`. */
export type Load = readonly number[];

/** A kind of freight. `direction` is 0 for a delivery and 1 for a pickup. */
export interface Kind {
  direction: number;
  terminal: number;
  release: number;
  window: number;
}

/** Numbers the kinds of freight, or cells: all deliveries, then all pickups in the same order. */
export class Layout {
  /** The cells of one direction. */
  readonly half: number;
  readonly size: number;
  readonly kinds: readonly Kind[];
  /** Where a freight that stays is found tomorrow; -1 if it is due today and so cannot stay. */
  readonly tomorrow: Int32Array;

  /** `releases` and `windows` count the possible values, from 0. */
  constructor(
    readonly terminals: number,
    readonly releases: number,
    readonly windows: number,
  ) {
    this.half = terminals * releases * windows;
    this.size = 2 * this.half;
    this.kinds = Array.from({ length: this.size }, (_, cell) => ({
      direction: Math.floor(cell / this.half),
      terminal: Math.floor(cell / (releases * windows)) % terminals,
      release: Math.floor(cell / windows) % releases,
      window: cell % windows,
    }));
    this.tomorrow = Int32Array.from(this.kinds, ({ release, window }, cell) => {
      if (release > 0) return cell - windows;
      return window > 0 ? cell - 1 : -1;
    });
  }

  cell(direction: number, terminal: number, release: number, window: number): number {
    return direction * this.half + (terminal * this.releases + release) * this.windows + window;
  }

  empty(): number[] {
    return new Array<number>(this.size).fill(0);
  }
}

/** Two sets of freights together. */
export function combine(left: Counts, right: Counts): number[] {
  const sum = left.slice();
  for (let cell = 0; cell < right.length; cell++) sum[cell] += right[cell];
  return sum;
}
