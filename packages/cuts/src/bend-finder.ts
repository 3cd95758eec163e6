import type { OptimalSolution } from "@haulwise/lp";
import { balancesOf, firstKnot, levelOf, type Grid } from "./grid.js";
import type { Layout } from "./layout.js";
import type { StageData } from "./stage-data.js";

/** A stock's balance in the LP. */
interface Line {
  grid: Grid;
  /** Where its knots begin among all. */
  first: number;
  columns: Int32Array;
  /** How much more incoming stock a unit of each column takes up. */
  rates: Float64Array;
}

/** The ways to take up a change of stock in one direction, cheapest first. */
class Ladder {
  private count = 0;
  /** The price of the cheapest way that has no end. */
  private ceiling = Infinity;
  private readonly prices: Float64Array;
  private readonly rooms: Float64Array;

  constructor(size: number) {
    this.prices = new Float64Array(size);
    this.rooms = new Float64Array(size);
  }

  clear(): void {
    this.count = 0;
    this.ceiling = Infinity;
  }

  add(price: number, room: number): void {
    if (!(room > 0) || price >= this.ceiling) return;
    if (room === Infinity) this.ceiling = price;
    const { prices, rooms } = this;
    let at = this.count++;
    for (; at > 0 && prices[at - 1] > price; at--) {
      prices[at] = prices[at - 1];
      rooms[at] = rooms[at - 1];
    }
    prices[at] = price;
    rooms[at] = room;
  }

  /** Gives each rise in price to the first knot at or past it, going one `way` from a level. */
  addBends(bends: Float64Array, { grid, first }: Line, level: number, way: number): void {
    const { knots } = grid;
    let k = firstKnot(knots, level, way);
    for (let at = 0, reached = 0, before = 0; at < this.count; at++) {
      while (way * (knots[k] - level) < reached) k += way;
      if (k < 0 || k >= knots.length) return;
      const rise = this.prices[at] - before;
      bends[2 * (first + k)] += rise;
      bends[2 * (first + k) + 1] += rise * (way * (knots[k] - level) - reached);
      before = this.prices[at];
      reached += this.rooms[at];
    }
  }
}

/**
 * Finds how far a stage's value lies above its tangent as each stock moves. With every other row
 * priced at its dual, the stage falls into one knapsack for each balance, so these rises add up, and
 * the sum is a Lagrangian bound.
 */
export class BendFinder {
  private readonly lines: Line[] = [];
  private readonly count: number;
  private readonly more: Ladder;
  private readonly less: Ladder;

  constructor(
    private readonly layout: Layout,
    private readonly data: StageData,
    grids: readonly Grid[],
  ) {
    const balances = new Map(
      balancesOf(layout.subproblem).map((balance) => [balance.states.join(), balance]),
    );
    this.count = 0;
    for (const grid of grids) {
      const states = grid.backlog === null ? [grid.state] : [grid.state, grid.backlog];
      const balance = balances.get(states.join()) ?? balances.get(states.toReversed().join());
      const row = balance && layout.model.rows[layout.rows[balance.row]?.row ?? -1];
      if (row) {
        const weight = balance.states[0] === grid.state ? balance.weight : -balance.weight;
        const rates = Float64Array.from(row.values, (value) => -value / weight);
        this.lines.push({ grid, first: this.count, columns: Int32Array.from(row.columns), rates });
      }
      this.count += grid.knots.length;
    }
    const longest = this.lines.reduce((most, { columns }) => Math.max(most, columns.length), 0);
    [this.more, this.less] = [new Ladder(longest), new Ladder(longest)];
  }

  /** For each knot: how much the slope rises on the way there from the knot before, and what that adds up to. */
  find(solution: OptimalSolution, state: ArrayLike<number>): Float64Array {
    const bends = new Float64Array(2 * this.count);
    for (const line of this.lines) {
      this.fillLadders(line, solution);
      const level = levelOf(line.grid, state);
      this.more.addBends(bends, line, level, 1);
      this.less.addBends(bends, line, level, -1);
    }
    return bends;
  }

  private fillLadders({ columns, rates }: Line, { values, reducedCosts }: OptimalSolution): void {
    const { data, more, less } = this;
    const { numbers } = data;
    more.clear();
    less.clear();
    for (let k = 0; k < columns.length; k++) {
      const column = columns[k];
      const { lower, upper, links } = this.layout.columns[column];
      const dual = reducedCosts[column];
      // A bound that stands for a row is priced as one, which uses up the reduced cost.
      const cost = links.length > 0 && data.isRowsDual(column, dual) ? 0 : dual;
      const size = Math.abs(rates[k]);
      const price = cost / size;
      (rates[k] > 0 ? more : less).add(
        price > 0 ? price : 0,
        size * (numbers[upper] - values[column]),
      );
      (rates[k] > 0 ? less : more).add(
        price < 0 ? -price : 0,
        size * (values[column] - numbers[lower]),
      );
    }
  }
}
