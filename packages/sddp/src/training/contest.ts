import type { Master, Point } from "@haulwise/cuts";

const PASSES_BETWEEN_DIVES = 10;

/**
 * Keeps the best whole-number plan. Cuts flatter a plan that they were not made at, so a challenger
 * takes over only if it still looks better after passes of its own.
 */
export class Contest {
  challenger: Point | null = null;
  /** The caller counts the passes that it gives the challenger. */
  challengerPasses = 0;
  private holder: Point | null = null;
  private nextDive = 0;

  constructor(
    private readonly master: Master,
    private readonly dive: () => Point,
  ) {}

  /** The best plan so far that no feasibility cut has ruled out. */
  incumbent(): Point {
    if (!this.holder || this.master.price(this.holder) === Infinity) this.holder = this.dive();
    return this.holder;
  }

  install(point: Point): void {
    this.holder = point;
  }

  /** Judges the challenger, or finds one: the lowest leaf's point if that is whole, else by a dive. */
  update(lowest: Point, passes: number): void {
    const { master } = this;
    const toBeat = master.price(this.incumbent());
    if (this.challenger && master.price(this.challenger) >= toBeat) this.challenger = null;
    if (this.challenger && this.challengerPasses >= 5 + passes / 50) {
      [this.holder, this.challenger] = [this.challenger, null];
    } else if (!this.challenger && (lowest.integral || passes >= this.nextDive)) {
      const found = lowest.integral ? lowest : this.dive();
      this.nextDive = passes + PASSES_BETWEEN_DIVES;
      this.challengerPasses = 0;
      if (found.value < toBeat - 1e-9 * Math.abs(toBeat)) this.challenger = found;
    }
  }
}
