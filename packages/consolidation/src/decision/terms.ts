import type { Counts, Layout } from "../model/layout.js";

/**
 * Freights that stay are of three classes, after the paper: must-go (due tomorrow), may-go
 * (released by tomorrow, due later) and future (not released by tomorrow).
 */
export const CLASSES = ["must", "may", "future"] as const;
export type FreightClass = (typeof CLASSES)[number];

/** What waits at one terminal. The first two are counted up to `PATTERN_CAP`, the last up to 1. */
export type Pattern = Record<FreightClass, number>;

export const PATTERN_CAP = 2;
const LEVELS = PATTERN_CAP + 1;

export const PATTERNS: readonly Pattern[] = Array.from({ length: 2 * LEVELS ** 2 }, (_, index) => ({
  must: index % LEVELS,
  may: Math.floor(index / LEVELS) % LEVELS,
  future: Math.floor(index / LEVELS ** 2),
}));

/** The index in `CLASSES` of a kind of freight. */
export function classOf({ release, window }: { release: number; window: number }): number {
  return release > 0 ? 2 : Math.min(window, 1);
}

/**
 * Numbers the terms of a post-decision state, of which every feature is a weighted sum. The day's
 * search is exact for any price on each term, and so for any weights on any such features.
 */
export class Terms {
  readonly size: number;
  readonly constant: number;
  private readonly patterns: number;
  private readonly products: number;

  constructor(private readonly layout: Layout) {
    this.patterns = 2 * layout.size;
    this.products = this.patterns + layout.terminals * PATTERNS.length;
    this.constant = this.products + CLASSES.length;
    this.size = this.constant + 1;
  }

  /** The freights in a cell. */
  count(cell: number): number {
    return cell;
  }

  /** That count, squared. */
  square(cell: number): number {
    return this.layout.size + cell;
  }

  /** 1 if the terminal has this pattern. */
  pattern(terminal: number, must: number, may: number, future: number): number {
    const index =
      Math.min(must, PATTERN_CAP) +
      LEVELS * (Math.min(may, PATTERN_CAP) + (future > 0 ? LEVELS : 0));
    return this.patterns + terminal * PATTERNS.length + index;
  }

  /** The terminals that have freight of a class, times the freights of that class. */
  product(freightClass: number): number {
    return this.products + freightClass;
  }

  /** Calls `visit` with each term of a post-decision state that may be other than 0. */
  forEach(state: Counts, visit: (term: number, value: number) => void): void {
    const { kinds, terminals } = this.layout;
    const waiting = new Array<number>(CLASSES.length * terminals).fill(0);
    for (let cell = 0; cell < state.length; cell++) {
      const count = state[cell];
      if (count === 0) continue;
      visit(this.count(cell), count);
      visit(this.square(cell), count * count);
      waiting[classOf(kinds[cell]) * terminals + kinds[cell].terminal] += count;
    }
    for (let at = 0; at < terminals; at++) {
      visit(this.pattern(at, waiting[at], waiting[terminals + at], waiting[2 * terminals + at]), 1);
    }
    for (let freightClass = 0; freightClass < CLASSES.length; freightClass++) {
      let places = 0;
      let freights = 0;
      for (let at = freightClass * terminals; at < (freightClass + 1) * terminals; at++) {
        places += Math.sign(waiting[at]);
        freights += waiting[at];
      }
      visit(this.product(freightClass), places * freights);
    }
    visit(this.constant, 1);
  }
}
