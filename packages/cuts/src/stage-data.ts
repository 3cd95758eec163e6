import type { LoadedModel, OptimalSolution } from "@haulwise/lp";
import type { Bounded, Layout, Link } from "./layout.js";

// Bounds that cross by less than this share of their size do so by rounding.
const CROSSING = 1e-7;
const NO_LINK = -1;

/** Writes a state and an outcome into a stage's LP, and reads the state's slopes from its duals. */
export class StageData {
  /** The part of the objective that no decision changes. */
  constant = 0;
  /** Each slot's value in the last solve. */
  readonly numbers: Float64Array;
  private readonly slotDuals: Float64Array;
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
    this.slotDuals = new Float64Array(layout.base.length);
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
  addSlopes(solution: OptimalSolution, into: Float64Array): void {
    const { numbers, slotDuals } = this;
    const { links, stateCosts } = this.layout;
    this.findSlotDuals(solution);
    for (const { state, slot } of stateCosts) into[state] += numbers[slot];
    for (const { lower, upper, states, weights } of links) {
      const dual = slotDuals[lower] + slotDuals[upper];
      if (dual === 0) continue;
      for (let k = 0; k < states.length; k++) into[states[k]] -= dual * numbers[weights[k]];
    }
  }

  /** How the optimum moves with each parameter, through the bounds and the constant. */
  outcomeSlopes(solution: OptimalSolution): Float64Array {
    this.findSlotDuals(solution);
    return this.layout.byParameter(this.slotDuals);
  }

  /** How the optimum moves with the bound of each of the subproblem's first rows. */
  rowDuals(solution: OptimalSolution, count: number): number[] {
    this.findSlotDuals(solution);
    return Array.from({ length: count }, (_, i) => {
      const link = this.layout.rows[i];
      if (!link) return 0;
      return link.row >= 0
        ? solution.rowDuals[link.row]
        : this.slotDuals[link.lower] + this.slotDuals[link.upper];
    });
  }

  /** Whether a column's reduced cost belongs to a row that became its bound. */
  isRowsDual(column: number, dual: number): boolean {
    return (dual > 0 ? this.lowerOwner[column] : this.upperOwner[column]) !== NO_LINK;
  }

  /** Gives each dual to the bound that it prices. Only the slots that can change are written. */
  private findSlotDuals({ rowDuals, reducedCosts }: OptimalSolution): void {
    const { slotDuals } = this;
    const { links, columns, moving } = this.layout;
    for (const link of links) this.assign(link, link.row >= 0 ? rowDuals[link.row] : 0);
    for (const column of moving) {
      const dual = reducedCosts[column];
      const owner = dual > 0 ? this.lowerOwner[column] : this.upperOwner[column];
      this.assign(columns[column], owner === NO_LINK ? dual : 0);
      if (owner !== NO_LINK) this.assign(links[owner], dual / links[owner].coefficient);
    }
    slotDuals[this.layout.offset] = 1;
  }

  private assign({ lower, upper }: Link | Bounded, dual: number): void {
    this.slotDuals[lower] = dual > 0 ? dual : 0;
    this.slotDuals[upper] = dual > 0 ? 0 : dual;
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
