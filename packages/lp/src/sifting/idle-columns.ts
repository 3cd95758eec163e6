import type { LinearModel } from "../model.js";
import type { ColumnWithEntries } from "../solver.js";

/** Columns that rest at 0 outside the LP, packed so that pricing them all takes less than a pivot. */
export class IdleColumns {
  /** Those that the last `price` or `priceRay` found useful, best first. */
  readonly attractive: number[] = [];
  /** Each column's place in the packing, or -1 once it is not idle. */
  private readonly places: Int32Array;
  private readonly columns: Int32Array;
  private readonly costs: Float64Array;
  private readonly starts: Int32Array;
  private readonly rows: Int32Array;
  private readonly values: Float64Array;
  /** The rows in which some column was idle at first. */
  private readonly crossed = new Set<number>();

  constructor(
    private readonly model: LinearModel,
    idle: readonly number[],
  ) {
    this.columns = Int32Array.from(idle);
    this.costs = Float64Array.from(idle, (j) => model.columns[j].cost);
    const places = (this.places = new Int32Array(model.columns.length).fill(-1));
    idle.forEach((j, place) => (places[j] = place));
    const starts = (this.starts = new Int32Array(idle.length + 1));
    for (const { columns } of model.rows) {
      for (const j of columns) if (places[j] >= 0) starts[places[j] + 1]++;
    }
    for (let place = 0; place < idle.length; place++) starts[place + 1] += starts[place];
    this.rows = new Int32Array(starts[idle.length]);
    this.values = new Float64Array(starts[idle.length]);
    const next = starts.slice();
    model.rows.forEach(({ columns, values }, i) =>
      columns.forEach((j, k) => {
        if (places[j] < 0) return;
        this.crossed.add(i);
        this.rows[next[places[j]]] = i;
        this.values[next[places[j]]++] = values[k];
      }),
    );
  }

  has(column: number): boolean {
    return this.places[column] >= 0;
  }

  mayCross(row: number): boolean {
    return this.crossed.has(row);
  }

  setCost(column: number, cost: number): void {
    this.costs[this.places[column]] = cost;
  }

  /** Gives up an idle column. */
  take(column: number): ColumnWithEntries {
    const place = this.places[column];
    const [from, to] = [this.starts[place], this.starts[place + 1]];
    this.places[column] = -1;
    const [rows, values] = [this.rows, this.values].map((list) => [...list.subarray(from, to)]);
    return { ...this.model.columns[column], rows, values };
  }

  /** Works out each idle column's reduced cost from the data alone, and lists the attractive ones. */
  price(rowDuals: Float64Array, reducedCosts: Float64Array): void {
    this.list(this.costs, rowDuals, this.model.sense === "min" ? 1 : -1, reducedCosts);
  }

  /** Lists the columns that a proof of infeasibility does not cover. */
  priceRay(ray: Float64Array): void {
    this.list(new Float64Array(this.costs.length), ray, 1, new Float64Array(this.places.length));
  }

  private list(
    costs: Float64Array,
    rowDuals: Float64Array,
    sign: number,
    reducedCosts: Float64Array,
  ): void {
    const { columns, places, starts, rows, values, attractive } = this;
    attractive.length = 0;
    for (let place = 0, at = 0; place < columns.length; place++) {
      let cost = costs[place];
      for (const end = starts[place + 1]; at < end; at++) cost -= rowDuals[rows[at]] * values[at];
      const j = columns[place];
      reducedCosts[j] = cost;
      if (sign * cost < 0 && places[j] >= 0) attractive.push(j);
    }
    if (attractive.length > 1)
      attractive.sort((a, b) => sign * (reducedCosts[a] - reducedCosts[b]));
  }
}
