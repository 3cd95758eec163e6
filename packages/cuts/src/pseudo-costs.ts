const LEAST_GAIN = 1e-9;

/** What branching on each column has gained so far, per unit moved, down (0) and up (1). */
export class PseudoCosts {
  private readonly seen = [0, 1].map(() => new Map<number, { sum: number; count: number }>());
  private sum = 0;
  private count = 0;

  record(column: number, side: number, gain: number): void {
    const own = this.seen[side].get(column) ?? { sum: 0, count: 0 };
    this.seen[side].set(column, { sum: own.sum + gain, count: own.count + 1 });
    this.sum += gain;
    this.count++;
  }

  /** The fractional column whose two branches promise the largest product of gains. */
  choose(fractional: readonly number[], decision: Float64Array): number {
    let best = fractional[0];
    let highest = 0;
    for (const column of fractional) {
      const part = decision[column] - Math.floor(decision[column]);
      const score = this.gain(column, 0, part) * this.gain(column, 1, 1 - part);
      if (score > highest) [best, highest] = [column, score];
    }
    return best;
  }

  private gain(column: number, side: number, distance: number): number {
    const own = this.seen[side].get(column);
    const usual = this.count > 0 ? this.sum / this.count : 1;
    // An untried column is given the benefit of the doubt, so that each is soon tried.
    return distance * Math.max(LEAST_GAIN, own ? own.sum / own.count : 2 * usual);
  }
}
