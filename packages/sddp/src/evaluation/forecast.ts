import { relativeGap, type Estimate } from "@haulwise/core";

// Controlled costs are skewed, and an interval from fewer paths covers too seldom.
export const FEWEST_PATHS = 200;
// What an earlier look still counts for, each time that another is made.
const MEMORY = 0.7;

/**
 * What the looks so far say of the policy's cost. That settles long before the bound does, so looks
 * that agree are pooled, and each can be small.
 */
export class Forecast {
  private mean = 0;
  /** The half-width that a single path would have. */
  private spread = 0;
  private paths = 0;

  get estimate(): Estimate {
    return { mean: this.mean, halfWidth: this.spread / Math.sqrt(this.paths) };
  }

  add({ mean, halfWidth }: Estimate, paths: number): void {
    const agrees = this.paths > 0 && Math.abs(mean - this.mean) <= halfWidth;
    const kept = agrees ? MEMORY * this.paths : 0;
    this.paths = kept + paths;
    this.mean += ((mean - this.mean) * paths) / this.paths;
    // A policy's spread shrinks as it trains, so an older, wider one is forgotten sooner.
    const spread = halfWidth * Math.sqrt(paths);
    this.spread = agrees
      ? Math.min(2 * spread, (kept * this.spread + paths * spread) / this.paths)
      : spread;
  }

  /** How many paths, up to `most`, a full evaluation needs to show the target gap. */
  pathsFor(bound: number, target: number, most: number): number {
    const room = (target - this.gapWith(bound, Infinity)) * Math.abs(this.mean);
    const needed = room > 0 ? 1.2 * (this.spread / room) ** 2 : 0;
    return Math.ceil(Math.max(FEWEST_PATHS, Math.min(needed, most)));
  }

  halfWidthWith(paths: number): number {
    return this.spread / Math.sqrt(paths);
  }

  /** The gap that an evaluation on so many paths is likely to show, with a little in hand. */
  gapWith(bound: number, paths: number): number {
    const halfWidth = this.estimate.halfWidth / 3 + this.halfWidthWith(paths);
    return relativeGap({ mean: this.mean, halfWidth }, bound);
  }
}
