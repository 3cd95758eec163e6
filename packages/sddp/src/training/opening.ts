import { Descent, InOut, type Master, type Point } from "@haulwise/cuts";

// With fewer states, the search tree and its dives find a good plan as soon.
const FEWEST_STATES = 100;
// Rounding a part at a time lets the rest make up for it.
const ROUNDING_STEPS = 25;
const WEIGHT_OF_LATEST = 0.3;
// A descent proves nothing of whole plans, so the search tree takes over in the end.
const MOST_PASSES = 300;
const MOST_IDLE_ROUNDS = 10;

/**
 * How training begins where the first stage is wide. A descent follows the relaxation, which raises
 * the bound. Later a copy of it is rounded bit by bit, and the two take turns.
 */
export class Opening {
  private free?: Descent;
  private whole: Descent | null = null;
  /** The mean of the latest whole points, all with the same integers. */
  private readonly settled = new InOut();
  private plan: Point | null = null;
  private stepsLeft = ROUNDING_STEPS;
  private resumed = false;
  private cutsSeen = -1;
  private idleRounds = 0;
  private passes = 0;

  constructor(private readonly master: Master) {}

  static suits(master: Master): boolean {
    return Descent.freeColumns(master).length >= FEWEST_STATES;
  }

  get started(): boolean {
    return this.free !== undefined;
  }

  get relaxed(): Point {
    return (this.free as Descent).point;
  }

  /** A `resumed` point is a plan that stands until a new one has settled. */
  startAt(point: Point, resumed = false): void {
    this.resumed = resumed;
    this.free = new Descent(this.master, point);
  }

  /** The points for so many passes, or null if the opening is over. */
  trials(count: number, rounding: boolean): Point[] | null {
    const free = this.free as Descent;
    const turns = Array.from({ length: count }, () =>
      rounding && this.passes++ % 2 === 0 ? (this.whole ??= free.copy()) : free,
    );
    const { cutsAdded } = this.master.stage;
    this.idleRounds = cutsAdded === this.cutsSeen ? this.idleRounds + 1 : 0;
    this.cutsSeen = cutsAdded;
    if (this.passes > MOST_PASSES || this.idleRounds > MOST_IDLE_ROUNDS) return null;
    for (const descent of new Set(turns)) {
      if (!descent.step() || (descent === this.whole && !this.round(descent))) return null;
    }
    this.plan = null;
    return turns.map(({ point }) => point);
  }

  /** The best whole plan as things stand, or null if it has none to offer. */
  wholePlan(): Point | null {
    if (this.plan) return this.plan;
    const { centre } = this.settled;
    const mean = centre && this.master.at([...centre.decision]);
    if (mean?.status === "optimal" && mean.integral) return (this.plan = mean);
    if (this.resumed) return null;
    const descent = (this.whole ?? this.free)?.copy();
    while (descent && !descent.point.integral) if (!descent.round(1)) return null;
    return (this.plan = descent?.point ?? null);
  }

  private round(descent: Descent): boolean {
    if (!this.settled.centre) {
      if (!descent.round(1 / Math.max(1, this.stepsLeft--))) return false;
      if (this.stepsLeft > 0 || !descent.point.integral) return true;
      descent.holdIntegers();
    }
    this.settled.toward(descent.point, WEIGHT_OF_LATEST);
    return true;
  }
}
