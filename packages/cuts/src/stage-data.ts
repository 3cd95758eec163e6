import type { LoadedModel, OptimalSolution } from "@haulwise/lp";
import type { Layout } from "./layout.js";

// Bounds that cross by less than this share of their size do so by rounding.
const CROSSING = 1e-7;
const NO_LINK = -1;

/** Writes a state and an outcome into a stage's LP, and reads the state's slopes from its duals. */
export class StageData {
  /** The part of the objective that no decision changes. */
  constant = 0;
  private readonly numbers: Float64Array;
  private readonly linkLower: Float64Array;
  private readonly linkUpper: Float64Array;
  /** The link that sets each column's bound, to which its reduced cost then belongs. */
  private readonly lowerOwner: Int32Array;
  private readonly upperOwner: Int32Array;
  /** Further bounds on some of the LP's columns, such as a branch's. */
  private restrictions = new Map<number, readonly [number, number]>();

  constructor(
    private readonly layout: Layout,
    private readonly model: LoadedModel,
  ) {
    this.numbers = Float64Array.from(layout.base);
    this.linkLower = new Float64Array(layout.links.length);
    this.linkUpper = new Float64Array(layout.links.length);
    this.lowerOwner = new Int32Array(layout.columns.length);
    this.upperOwner = new Int32Array(layout.columns.length);
  }

  /** Rows with a state in them are loosened by `margin`, as a share of their size. */
  write(
    state: ArrayLike<number>,
    values: ArrayLike<number>,
    restrictions: Map<number, readonly [number, number]>,
    margin: number,
  ): void {
    const { layout, model, numbers } = this;
    layout.fill(numbers, values);
    this.constant = numbers[layout.offset];
    for (const { state: s, slot } of layout.stateCosts) this.constant += numbers[slot] * state[s];
    for (const { column, slot } of layout.costs) model.setCost(column, numbers[slot]);
    for (const { row, column, slot } of layout.entries) {
      model.setCoefficient(row, column, numbers[slot]);
    }
    this.writeLinks(state, margin);
    const before = this.restrictions;
    this.restrictions = restrictions;
    for (const column of layout.moving) this.writeBounds(column);
    if (before.size > 0) for (const column of before.keys()) this.writeBounds(column);
    if (restrictions.size > 0) for (const column of restrictions.keys()) this.writeBounds(column);
  }

  /** Adds how the optimum moves with each incoming state, but for the part that comes by the cuts. */
  addSlopes({ rowDuals, reducedCosts }: OptimalSolution, into: Float64Array): void {
    const { links, moving, stateCosts } = this.layout;
    for (const { state, slot } of stateCosts) into[state] += this.numbers[slot];
    for (let k = 0; k < links.length; k++) {
      if (links[k].row >= 0) this.charge(k, rowDuals[links[k].row], into);
    }
    for (const column of moving) {
      const dual = reducedCosts[column];
      const owner = dual > 0 ? this.lowerOwner[column] : this.upperOwner[column];
      if (owner !== NO_LINK) this.charge(owner, dual / links[owner].coefficient, into);
    }
  }

  private charge(link: number, dual: number, into: Float64Array): void {
    if (dual === 0) return;
    const { states, weights } = this.layout.links[link];
    for (let k = 0; k < states.length; k++) into[states[k]] -= dual * this.numbers[weights[k]];
  }

  private writeLinks(state: ArrayLike<number>, margin: number): void {
    const { numbers, linkLower, linkUpper } = this;
    const { links } = this.layout;
    for (let k = 0; k < links.length; k++) {
      const { row, coefficient, lower, upper, states, weights } = links[k];
      let shift = 0;
      for (let s = 0; s < states.length; s++) shift += numbers[weights[s]] * state[states[s]];
      const room = states.length > 0 ? margin * (1 + Math.abs(shift)) : 0;
      const low = numbers[lower] - shift - room;
      const high = numbers[upper] - shift + room;
      if (row >= 0) this.model.setRowBounds(row, low, high);
      else {
        linkLower[k] = (coefficient > 0 ? low : high) / coefficient;
        linkUpper[k] = (coefficient > 0 ? high : low) / coefficient;
      }
    }
  }

  private writeBounds(column: number): void {
    const { numbers, linkLower, linkUpper, lowerOwner, upperOwner } = this;
    const bounded = this.layout.columns[column];
    const restriction = this.restrictions.size > 0 ? this.restrictions.get(column) : undefined;
    let lower = numbers[bounded.lower];
    let upper = numbers[bounded.upper];
    if (restriction) {
      lower = Math.max(lower, restriction[0]);
      upper = Math.min(upper, restriction[1]);
    }
    lowerOwner[column] = upperOwner[column] = NO_LINK;
    for (const link of bounded.links) {
      if (linkLower[link] > lower) lower = linkLower[(lowerOwner[column] = link)];
      if (linkUpper[link] < upper) upper = linkUpper[(upperOwner[column] = link)];
    }
    if (lower > upper && lower - upper <= CROSSING * (1 + Math.abs(lower))) {
      if (upperOwner[column] === NO_LINK) lower = upper;
      else upper = lower;
    }
    this.model.setColumnBounds(column, lower, upper);
  }
}
