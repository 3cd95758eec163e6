import { sumOf } from "@haulwise/core";
import { TOLERANCE } from "../award.js";
import { FULL_RATE, type Levels } from "./choices.js";
import type { Lagrangian } from "./lagrangian.js";

/**
 * Whether each linking row can still be kept, from its columns' ranges alone. A dive asks before it
 * settles a bid, since prices take long to show that one winner too many is fatal.
 */
export class Reach {
  private readonly least: Float64Array;
  private readonly most: Float64Array;
  private readonly rowsOf: number[][];

  constructor(
    private readonly lagrangian: Lagrangian,
    { lowest, highest }: Levels,
  ) {
    const { tender, model, layout, values } = lagrangian;
    this.rowsOf = Array.from(values, (): number[] => []);
    layout.rows.forEach(({ columns }, row) => columns.forEach((j) => this.rowsOf[j].push(row)));
    this.least = new Float64Array(values.length);
    this.most = new Float64Array(values.length).fill(1);
    tender.bids.forEach(({ carrier }, b) =>
      this.setRange(b, 0, Number(highest[carrier] >= FULL_RATE)),
    );
    model.used.forEach((column, c) => {
      this.least[column] = Number(lowest[c] >= FULL_RATE);
      this.most[column] = Number(highest[c] >= FULL_RATE);
    });
  }

  /** Makes these open bids win or lose, unless that puts a row out of reach. */
  settle(bids: readonly number[], win: boolean): boolean {
    const { model } = this.lagrangian;
    const before = bids.map((b) => this.most[model.won[b]]);
    for (const b of bids) this.setRange(b, Number(win), Number(win));
    const rows = bids.flatMap((b) =>
      [model.won[b], model.share[b]].flatMap((column) => this.rowsOf[column]),
    );
    const kept = !(win && before.includes(0)) && rows.every((row) => this.canKeep(row));
    if (!kept) bids.forEach((b, k) => this.setRange(b, 0, before[k]));
    return kept;
  }

  private setRange(b: number, leastWon: number, mostWon: number): void {
    const { tender, model } = this.lagrangian;
    [this.least[model.won[b]], this.most[model.won[b]]] = [leastWon, mostWon];
    this.least[model.share[b]] = leastWon * tender.bids[b].leastShare;
    this.most[model.share[b]] = mostWon * tender.bids[b].mostShare;
  }

  private canKeep(row: number): boolean {
    const { columns, values, limit } = this.lagrangian.layout.rows[row];
    return (
      sumOf(values, (value, k) => value * (value > 0 ? this.least : this.most)[columns[k]]) <=
      limit + TOLERANCE
    );
  }
}
