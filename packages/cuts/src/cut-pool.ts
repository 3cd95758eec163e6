import { asPlainData, FEASIBILITY, type Cut } from "./cut.js";

function withRoom<A extends Float64Array | Int32Array>(array: A, length: number): A {
  if (length <= array.length) return array;
  const longer = new (array.constructor as new (length: number) => A)(length + (length >> 1));
  longer.set(array);
  return longer;
}

/**
 * One node's cuts, flat and outside its LP. The node decides its `moved` states. Its `carried`
 * states pass through unchanged, so they only shift the intercepts. Other slopes must be 0.
 */
export class CutPool {
  count = 0;
  /** How many cuts have been added, dropped ones included. */
  added = 0;
  groups = new Int32Array(0);
  /** Each intercept plus the carried states' part. */
  levels = new Float64Array(0);
  /** What `evaluate` found last. */
  values = new Float64Array(0);
  /** The `clock` at which each cut was added, or last bound a solution. */
  lastUsed = new Float64Array(0);
  clock = 0;
  movedSlopes = new Float64Array(0);
  private carriedSlopes = new Float64Array(0);
  private intercepts = new Float64Array(0);
  /** The cuts that cannot be read back from their numbers here. */
  private sources: (Cut | undefined)[] = [];
  private readonly nonzeros: Int32Array;
  private readonly carriedValues: Float64Array;

  constructor(
    private readonly stateCount: number,
    readonly moved: readonly number[],
    readonly carried: readonly number[],
  ) {
    this.carriedValues = new Float64Array(carried.length);
    this.nonzeros = new Int32Array(Math.max(moved.length, carried.length));
  }

  /** `get` gives the `source`, if the cut was restated from one. */
  add(cut: Cut, source = cut.origin === undefined ? undefined : asPlainData(cut)): void {
    const { group, intercept, slopes } = cut;
    const { moved, carried } = this;
    const at = this.count++;
    this.added++;
    this.groups = withRoom(this.groups, this.count);
    this.levels = withRoom(this.levels, this.count);
    this.values = withRoom(this.values, this.count);
    this.lastUsed = withRoom(this.lastUsed, this.count);
    this.intercepts = withRoom(this.intercepts, this.count);
    this.movedSlopes = withRoom(this.movedSlopes, this.count * moved.length);
    this.carriedSlopes = withRoom(this.carriedSlopes, this.count * carried.length);
    moved.forEach((state, k) => (this.movedSlopes[at * moved.length + k] = slopes[state]));
    carried.forEach((state, k) => (this.carriedSlopes[at * carried.length + k] = slopes[state]));
    this.groups[at] = group;
    this.intercepts[at] = intercept;
    this.lastUsed[at] = this.clock;
    this.sources[at] = source;
    this.affine(this.carriedSlopes, this.intercepts, this.carriedValues, this.levels, at);
  }

  get(at: number): Cut {
    const { moved, sources } = this;
    if (sources[at]) return sources[at];
    const slopes = new Array<number>(this.stateCount).fill(0);
    moved.forEach((state, k) => (slopes[state] = this.movedSlopes[at * moved.length + k]));
    this.addCarriedSlopes(at, 1, slopes);
    return { group: this.groups[at], intercept: this.intercepts[at], slopes };
  }

  /** Takes the carried states' values from this state, and says whether they have changed. */
  carry(state: ArrayLike<number>): boolean {
    const { carried, carriedValues } = this;
    let changed = false;
    for (let k = 0; k < carried.length; k++) {
      if (carriedValues[k] !== state[carried[k]]) changed = true;
      carriedValues[k] = state[carried[k]];
    }
    if (changed) this.affine(this.carriedSlopes, this.intercepts, carriedValues, this.levels, 0);
    return changed;
  }

  /** Every cut's value at these moved states, into `values`. */
  evaluate(point: Float64Array): void {
    this.affine(this.movedSlopes, this.levels, point, this.values, 0);
  }

  addCarriedSlopes(at: number, weight: number, into: Float64Array | number[]): void {
    const { carried, carriedSlopes } = this;
    const base = at * carried.length;
    for (let k = 0; k < carried.length; k++) into[carried[k]] += weight * carriedSlopes[base + k];
  }

  /** Marks the feasibility cuts, and about `most` of those that were used most lately. */
  markLatest(most: number): Int32Array {
    const { count, groups, lastUsed } = this;
    const oldest = lastUsed.slice(0, count).sort()[count - most];
    const stays = (group: number, at: number): number =>
      Number(group === FEASIBILITY || lastUsed[at] >= oldest);
    return groups.subarray(0, count).map(stays);
  }

  /** Keeps the marked cuts, in order, and gives each old cut's new index or -1. */
  keep(marks: ArrayLike<number>): Int32Array {
    const [width, depth] = [this.moved.length, this.carried.length];
    const newIndex = new Int32Array(this.count).fill(-1);
    let kept = 0;
    for (let at = 0; at < this.count; at++) {
      if (!marks[at]) continue;
      for (const list of [this.groups, this.levels, this.lastUsed, this.intercepts]) {
        list[kept] = list[at];
      }
      this.sources[kept] = this.sources[at];
      this.movedSlopes.copyWithin(kept * width, at * width, (at + 1) * width);
      this.carriedSlopes.copyWithin(kept * depth, at * depth, (at + 1) * depth);
      newIndex[at] = kept++;
    }
    this.count = this.sources.length = kept;
    return newIndex;
  }

  /** `result[c] = constants[c] + slopes[c] · point`, four cuts at a time to keep the adders busy. */
  private affine(
    slopes: Float64Array,
    constants: Float64Array,
    point: Float64Array,
    result: Float64Array,
    from: number,
  ): void {
    const { nonzeros, count: to } = this;
    const width = point.length;
    let used = 0;
    for (let k = 0; k < width; k++) if (point[k] !== 0) nonzeros[used++] = k;
    let c = from;
    for (; c + 4 <= to; c += 4) {
      let first = 0;
      let second = 0;
      let third = 0;
      let fourth = 0;
      for (let n = 0; n < used; n++) {
        const x = point[nonzeros[n]];
        const at = c * width + nonzeros[n];
        first += x * slopes[at];
        second += x * slopes[at + width];
        third += x * slopes[at + 2 * width];
        fourth += x * slopes[at + 3 * width];
      }
      result[c] = constants[c] + first;
      result[c + 1] = constants[c + 1] + second;
      result[c + 2] = constants[c + 2] + third;
      result[c + 3] = constants[c + 3] + fourth;
    }
    for (; c < to; c++) {
      let total = 0;
      for (let n = 0; n < used; n++) total += point[nonzeros[n]] * slopes[c * width + nonzeros[n]];
      result[c] = constants[c] + total;
    }
  }
}
