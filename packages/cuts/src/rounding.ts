import { sum } from "@haulwise/core";
import type { LinearModel } from "@haulwise/lp";

const INTEGRAL = 1e-6;
const LARGEST_SHIFT = 1e-3;
const FEASIBLE = 1e-7;
// The solvers' own rounding, which no branch could remove.
const NOISE = 1e-11;

/** Finds the integer columns that a relaxed decision really leaves open. */
export class Rounding {
  readonly integers: number[];
  /** The rows and coefficients of each integer column. */
  private readonly entries = new Map<number, [row: number, value: number][]>();
  /** Those that cost nothing and are no state. */
  private readonly harmless = new Set<number>();
  /** How near a whole number each column must be, so that rounding it moves no row by much. */
  private readonly tolerances: Float64Array;

  constructor(
    private readonly model: LinearModel,
    outgoing: readonly (number | null)[],
  ) {
    const states = new Set(outgoing);
    this.integers = [...model.columns.keys()].filter((j) => model.columns[j].integer);
    for (const j of this.integers) {
      this.entries.set(j, []);
      if (model.columns[j].cost === 0 && !states.has(j)) this.harmless.add(j);
    }
    this.tolerances = new Float64Array(model.columns.length).fill(INTEGRAL);
    model.rows.forEach(({ columns, values }, i) =>
      columns.forEach((j, k) => {
        this.entries.get(j)?.push([i, values[k]]);
        this.tolerances[j] = Math.min(this.tolerances[j], LARGEST_SHIFT / Math.abs(values[k]));
      }),
    );
  }

  /** Rounds, in place, every column that can be rounded at no cost, and gives the others. */
  round(decision: Float64Array): number[] {
    return this.integers.filter((j) => {
      const nearest = Math.round(decision[j]);
      const other = nearest + (decision[j] > nearest ? 1 : -1);
      const close = Math.abs(decision[j] - nearest) <= Math.max(NOISE, this.tolerances[j]);
      const whole = close ? nearest : [nearest, other].find((x) => this.allows(decision, j, x));
      if (whole !== undefined) decision[j] = whole + 0;
      return whole === undefined;
    });
  }

  /** For each open column, the whole number that breaks its rows least. The clearest choices come first. */
  nearestWholes(decision: Float64Array): [column: number, whole: number][] {
    const choices = this.round(decision.slice()).map((column) => {
      const below = Math.floor(decision[column]);
      const [down, up] = [below, below + 1].map(
        (whole) => sum(this.breaches(decision, column, whole)) + Math.abs(whole - decision[column]),
      );
      return { column, whole: below + Number(up < down), doubt: Math.min(down, up) / (down + up) };
    });
    return choices.sort((a, b) => a.doubt - b.doubt).map(({ column, whole }) => [column, whole]);
  }

  private allows(decision: Float64Array, column: number, value: number): boolean {
    const { lower, upper } = this.model.columns[column];
    if (!this.harmless.has(column) || value < lower || value > upper) return false;
    return this.breaches(decision, column, value).every((breach) => breach <= FEASIBLE);
  }

  /** By how much each of a column's rows would be broken, if it alone took this value. */
  private breaches(decision: Float64Array, column: number, value: number): number[] {
    return (this.entries.get(column) ?? []).map(([i, coefficient]) => {
      const row = this.model.rows[i];
      let activity = coefficient * (value - decision[column]);
      row.columns.forEach((j, k) => (activity += row.values[k] * decision[j]));
      return Math.max(0, row.lower - activity, activity - row.upper);
    });
  }
}
