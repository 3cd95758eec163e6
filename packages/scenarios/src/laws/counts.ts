import { betaFraction, logNegativeBinomial, logPoisson } from "./gamma.js";
import { normalDensity, normalQuantile, scoreOfTails } from "./normal.js";
import type { Distribution } from "./types.js";

// Beyond this score, a tail's probability underflows.
const FARTHEST_SCORE = 37;
// A table of steps pays for itself after about this many searches, if it is not too long.
const SEARCHES_BEFORE_TABLE = 200;
const LONGEST_TABLE = 1 << 16;
const TABLE_REACH = 5;
// Below this mean / size, the negative binomial's variance is Poisson's to seven digits.
const LEAST_EXCESS = 1e-7;

/** The scores at which the count steps up, with a guide from a score to its place among them. */
interface StepTable {
  first: number;
  steps: Float64Array;
  guide: Int32Array;
}

/** A Poisson law (of infinite size) or a negative binomial one, with a mean above 0. */
export class CountDistribution implements Distribution {
  readonly min = 0;
  readonly max = Infinity;
  readonly variance: number;
  private readonly size: number;
  private searches = 0;
  private table: StepTable | null = null;

  constructor(
    readonly mean: number,
    size = Infinity,
  ) {
    this.size = mean / size < LEAST_EXCESS ? Infinity : size;
    this.variance = mean + (mean * mean) / this.size;
  }

  cdf(value: number): number {
    if (value === Infinity) return 1;
    return value < 0 ? 0 : this.tails(Math.floor(value))[0];
  }

  quantile(probability: number): number {
    return this.atScore(normalQuantile(probability));
  }

  atScore(score: number): number {
    const { table } = this;
    if (table === null || !(Math.abs(score) < TABLE_REACH)) {
      if (++this.searches === SEARCHES_BEFORE_TABLE) this.table = this.tabulate();
      return this.search(score);
    }
    const { first, steps, guide } = table;
    let place = guide[Math.floor(((score + TABLE_REACH) / (2 * TABLE_REACH)) * steps.length)];
    while (steps[place] < score) place++;
    return first + place;
  }

  private mass(count: number): number {
    const { mean, size } = this;
    return Math.exp(
      size === Infinity ? logPoisson(count, mean) : logNegativeBinomial(count, mean, size),
    );
  }

  /** The probabilities of at most `count`, and of more. The far one is computed, not subtracted. */
  private tails(count: number): [below: number, above: number] {
    const { mean, size } = this;
    let lower: boolean;
    let tail = 0;
    if (size === Infinity) {
      lower = count + 1 < mean;
      let at = lower ? count : count + 1;
      for (let term = this.mass(at); term > tail * 1e-17;) {
        tail += term;
        term *= lower ? at-- / mean : mean / ++at;
      }
    } else {
      const success = size / (size + mean);
      const failure = mean / (size + mean);
      const front = this.mass(count) * (size + count) * failure;
      lower = success < (size + 1) / (size + count + 3);
      tail = lower
        ? (front * betaFraction(size, count + 1, success)) / size
        : (front * betaFraction(count + 1, size, failure)) / (count + 1);
    }
    return lower ? [tail, 1 - tail] : [1 - tail, tail];
  }

  /** Newton's method on the count's score, inside a bracket that shrinks at every step. */
  private search(wanted: number): number {
    if (!Number.isFinite(wanted)) return Math.max(0, wanted);
    const score = Math.max(-FARTHEST_SCORE, Math.min(FARTHEST_SCORE, wanted));
    // Wilson and Hilferty: the cube root of a gamma-like number is nearly normal.
    const spread = Math.sqrt(this.variance) / (3 * this.mean);
    let count = Math.round(this.mean * Math.max(0, 1 - spread * spread + score * spread) ** 3);
    let tooLow = -1;
    let enough = Infinity;
    while (enough - tooLow > 1 && count < Number.MAX_SAFE_INTEGER) {
      const reached = scoreOfTails(...this.tails(count));
      if (reached >= score) enough = count;
      else tooLow = count;
      const step = ((score - reached) * normalDensity(reached)) / this.mass(count);
      const next = Math.min(Math.ceil(count + step), 4 * count + 16);
      if (next >= tooLow && next <= enough)
        count = Math.max(tooLow + 1, Math.min(enough - 1, next));
      else count = enough === Infinity ? 2 * count + 1 : Math.floor((tooLow + enough) / 2);
    }
    return enough === Infinity ? count : enough;
  }

  private tabulate(): StepTable | null {
    const first = this.search(-TABLE_REACH);
    const length = this.search(TABLE_REACH) - first + 1;
    if (length > LONGEST_TABLE) return null;
    const masses = Float64Array.from({ length }, (_, i) => this.mass(first + i));
    const above = new Float64Array(length).fill(this.tails(first + length - 1)[1]);
    for (let i = length - 2; i >= 0; i--) above[i] = above[i + 1] + masses[i + 1];
    let below = this.cdf(first - 1);
    const steps = masses.map((mass, i) => scoreOfTails((below += mass), above[i]));
    steps[length - 1] = Infinity;
    const guide = new Int32Array(length + 1);
    for (let cell = 0, place = 0; cell <= length; cell++) {
      while (steps[place] < TABLE_REACH * ((2 * cell) / length - 1)) place++;
      guide[cell] = place;
    }
    return { first, steps, guide };
  }
}
