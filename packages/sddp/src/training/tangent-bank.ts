/** A lower bound on a node's cost at a state, with the slopes that keep it valid elsewhere. */
export interface Tangent {
  value: number;
  slopes: Float64Array;
  /** How the cost rises above that, where the cuts have grids. */
  bends?: Float64Array;
}

/** For each outcome, the first one that differs from it in no parameter but those that move bounds. */
function kinships(outcomes: readonly (readonly number[])[], fixed: readonly number[]): number[] {
  const firsts = new Map<string, number>();
  return outcomes.map((values, outcome) => {
    const key = fixed.map((parameter) => values[parameter]).join();
    if (!firsts.has(key)) firsts.set(key, outcome);
    return firsts.get(key) as number;
  });
}

/**
 * Tangents from one node's earlier solves. A dual solution stays feasible when bounds move, so it
 * bounds the cost at every state, and under every outcome with the same costs and coefficients.
 */
export class TangentBank {
  private count = 0;
  private clock = 0;
  /** Each tangent's slopes in full; the same by `read` state; and its intercept for each outcome. */
  private readonly slopes: Float64Array[] = [];
  private readonly packed: Float64Array;
  private readonly intercepts: Float64Array;
  private readonly lastUsed: Float64Array;
  private readonly kin: number[];
  private readonly rises: Float64Array;
  private readonly heights: Float64Array;
  private readonly winners: Int32Array;

  /** `read` lists the states that can have a slope, and `fixed` the parameters that move more than bounds. */
  constructor(
    private readonly outcomes: readonly (readonly number[])[],
    private readonly read: readonly number[],
    fixed: readonly number[],
    private readonly capacity: number,
  ) {
    this.packed = new Float64Array(capacity * read.length);
    this.intercepts = new Float64Array(capacity * outcomes.length);
    this.lastUsed = new Float64Array(capacity);
    this.kin = kinships(outcomes, fixed);
    this.rises = new Float64Array(capacity);
    this.heights = new Float64Array(outcomes.length);
    this.winners = new Int32Array(outcomes.length);
  }

  /** How many numbers `best` reads. */
  get size(): number {
    return this.count * (this.read.length + this.outcomes.length);
  }

  /** Keeps the tangent at a state and an outcome. `byParameter` are its slopes in that outcome's values. */
  add(
    tangent: Tangent,
    state: readonly number[],
    outcome: number,
    byParameter: Float64Array,
  ): void {
    const { read, outcomes, kin } = this;
    const at = this.count < this.capacity ? this.count++ : this.longestIdle();
    const own = outcomes[outcome];
    let intercept = tangent.value;
    let magnitude = Math.abs(intercept);
    for (let s = 0; s < read.length; s++) {
      const slope = (this.packed[s * this.capacity + at] = tangent.slopes[read[s]]);
      intercept -= slope * state[read[s]];
      magnitude += Math.abs(slope * state[read[s]]);
    }
    // The tangent may be used far from its state, where its own rounding is no longer small.
    intercept -= 4 * Number.EPSILON * magnitude;
    for (let other = 0; other < outcomes.length; other++) {
      const values = outcomes[other];
      let shift = kin[other] === kin[outcome] ? 0 : -Infinity;
      for (let p = 0; p < own.length; p++) shift += byParameter[p] * (values[p] - own[p]);
      this.intercepts[at * outcomes.length + other] = intercept + shift;
    }
    this.slopes[at] = tangent.slopes;
    this.lastUsed[at] = ++this.clock;
  }

  /** Each outcome's highest tangent at a state, or null while some outcome has none. */
  best(state: readonly number[]): Tangent[] | null {
    const { heights, winners } = this;
    this.findRises(state);
    this.findHighest();
    if (heights.includes(-Infinity)) return null;
    this.clock++;
    const tangents: Tangent[] = [];
    for (let outcome = 0; outcome < winners.length; outcome++) {
      this.lastUsed[winners[outcome]] = this.clock;
      tangents.push({ value: heights[outcome], slopes: this.slopes[winners[outcome]] });
    }
    return tangents;
  }

  private findRises(state: readonly number[]): void {
    const { count, capacity, packed, read, rises } = this;
    rises.fill(0);
    for (let s = 0; s < read.length; s++) {
      const x = state[read[s]];
      if (x === 0) continue;
      for (let at = 0, from = s * capacity; at < count; at++) rises[at] += x * packed[from + at];
    }
  }

  private findHighest(): void {
    const { count, intercepts, rises, heights, winners } = this;
    const outcomes = heights.length;
    heights.fill(-Infinity);
    for (let at = 0; at < count; at++) {
      const rise = rises[at];
      for (let outcome = 0; outcome < outcomes; outcome++) {
        const height = rise + intercepts[at * outcomes + outcome];
        if (height <= heights[outcome]) continue;
        heights[outcome] = height;
        winners[outcome] = at;
      }
    }
  }

  private longestIdle(): number {
    const { lastUsed } = this;
    let idlest = 0;
    for (let at = 1; at < lastUsed.length; at++) if (lastUsed[at] < lastUsed[idlest]) idlest = at;
    return idlest;
  }
}
