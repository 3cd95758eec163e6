import type { Master, Point } from "./master.js";

// A step's limits, as shares of its column's range, and how it changes when the column goes on or turns back.
const LONGEST = 0.15;
const SHORTEST = 0.01;
const GROWTH = 1.3;
const SHRINKAGE = 0.6;
const MOST_WIDENINGS = 12;

type Range = readonly [lower: number, upper: number];

/**
 * Steps a wide first stage towards its optimum within a box (Marsten, Hogan and Blankenship, 1975).
 * With hundreds of states the cuts say little but the slope at the last point, so each state has a
 * step of its own, which grows while it keeps its direction (Riedmiller and Braun, 1993).
 */
export class Descent {
  private readonly columns: number[];
  private steps: number[];
  private directions: number[];
  /** The integer columns that have been rounded. */
  private rounded = new Map<number, Range>();

  constructor(
    private readonly master: Master,
    public point: Point,
  ) {
    this.columns = Descent.freeColumns(master);
    this.steps = this.columns.map(() => LONGEST);
    this.directions = this.columns.map(() => 0);
  }

  /** The outgoing states' columns that have a range to move in. */
  static freeColumns({ stage }: Master): number[] {
    const { model, outgoing } = stage.subproblem;
    return [...new Set(outgoing)].filter((j): j is number => {
      const { lower = 0, upper = 0, integer } = model.columns[j ?? -1] ?? {};
      return !integer && upper > lower && upper - lower < Infinity;
    });
  }

  copy(): Descent {
    const { steps, directions, rounded } = this;
    const own = { steps: [...steps], directions: [...directions], rounded: new Map(rounded) };
    return Object.assign(new Descent(this.master, this.point), own);
  }

  /** Moves to the cuts' optimum in the box. False if there is none, as after a feasibility cut. */
  step(): boolean {
    const { columns, steps, directions, point } = this;
    if (!this.moveWithin(steps)) return false;
    columns.forEach((j, k) => {
      const change = this.point.decision[j] - point.decision[j];
      const direction =
        Math.abs(change) > 1e-9 * Math.abs(point.decision[j]) ? Math.sign(change) : 0;
      const factor = [SHRINKAGE, 1, GROWTH][1 + direction * directions[k]];
      steps[k] = Math.min(LONGEST, Math.max(SHORTEST, factor * steps[k]));
      directions[k] = direction || directions[k];
    });
    return true;
  }

  /** Rounds the clearest `share` of the open integers, moving only what must move. False if that fails. */
  round(share: number): boolean {
    const { model } = this.master.stage.subproblem;
    const open = this.master.nearestWholes(this.point.decision);
    if (open.length === 0) return this.point.integral;
    const chosen = new Map(open.slice(0, Math.ceil(share * open.length)));
    for (const [j, whole] of chosen) this.rounded.set(j, [whole, whole]);
    const tied = new Set(
      model.rows.flatMap(({ columns }) => (columns.some((j) => chosen.has(j)) ? columns : [])),
    );
    for (let tries = 0; tries < MOST_WIDENINGS; tries++) {
      const reach = SHORTEST * 1.5 ** (tries + 1);
      if (this.moveWithin(this.columns.map((j) => (tied.has(j) ? reach : 0)))) return true;
    }
    // A rule across many columns may need others to give way.
    return [LONGEST, 1].some((reach) => this.moveWithin(this.columns.map(() => reach)));
  }

  /** Keeps every integer column of a whole point where it is. */
  holdIntegers(): void {
    const { decision } = this.point;
    this.master.stage.subproblem.model.columns.forEach(({ integer }, j) => {
      if (integer) this.rounded.set(j, [decision[j], decision[j]]);
    });
  }

  private moveWithin(steps: number[]): boolean {
    const { columns } = this.master.stage.subproblem.model;
    const box = new Map(this.rounded);
    this.columns.forEach((j, k) => {
      const [at, { lower, upper }] = [this.point.decision[j], columns[j]];
      const reach = steps[k] * (upper - lower);
      box.set(j, [Math.max(lower, at - reach), Math.min(upper, at + reach)]);
    });
    const found = this.master.within(box);
    if (found.status !== "optimal" || !found.proven) return false;
    this.point = found;
    return true;
  }
}
