import { sum, type Run } from "@haulwise/core";
import { ModelBuilder, solveAsync } from "@haulwise/lp";
import type { ColumnWithEntries, LinearModel, Solver } from "@haulwise/lp";
import type { Consolidation } from "../model/instance.js";
import { members } from "../model/visit-costs.js";

/** Like freights on one path. Days count from 0. */
export interface Lot {
  direction: number;
  terminal: number;
  released: number;
  due: number;
  count: number;
}

/** A day's rows: one trip at most, room in each direction, and the calls that it makes. */
interface DayRows {
  trip: number;
  room: number[];
  calls: number[];
}

/** Up to this many trips in all, every set of terminals is listed at once. */
const FEW_TRIPS = 400;
const CONVERGED = 1e-4;

/**
 * The linear relaxation of planning known freights, whose trips are added as they prove worth it.
 * A freight sails only as far as its terminal is called at, which keeps it close to the whole optimum.
 */
export class Foresight {
  /** The sets of terminals that each day's trip may call at to begin with. */
  private readonly firstTrips: number[];

  constructor(
    private readonly instance: Consolidation,
    private readonly solver: Solver,
  ) {
    const { visitCosts, days } = instance;
    const few = visitCosts.length * days <= FEW_TRIPS;
    this.firstTrips = few ? [...visitCosts.keys()].slice(1) : [visitCosts.length - 1];
  }

  /** What no plan for these lots can cost less than. NaN if time runs out. */
  async bound(lots: Lot[], run: Run): Promise<number> {
    const { model, rows } = this.formulate(lots);
    const master = this.solver.load(model);
    const listed = rows.map(() => new Set<number>());
    const list = (day: number, set: number): void => {
      listed[day].add(set);
      master.addColumn(this.tripColumn(rows[day], set));
    };
    try {
      rows.forEach((_, day) => this.firstTrips.forEach((set) => list(day, set)));
      while (!run.stopped) {
        const limits = { ...run.share(), onProgress: undefined };
        const solution = await solveAsync(this.solver, master, limits);
        if (solution.status !== "optimal") break;
        const best = rows.map((day) => this.bestTrip(day, solution.rowDuals));
        // With one trip a day, the best of those left out can save no more than its reduced cost.
        const slack = sum(best.map(({ reducedCost }) => reducedCost));
        const wanting = [...best.keys()].filter(
          (day) => best[day].set > 0 && !listed[day].has(best[day].set),
        );
        if (wanting.length === 0 || -slack <= CONVERGED * Math.abs(solution.objective))
          return solution.objective + slack;
        for (const day of wanting) list(day, best[day].set);
      }
      return NaN;
    } finally {
      master.dispose();
    }
  }

  /** The trip with the least reduced cost on a day; the empty set if none is negative. */
  private bestTrip(
    { trip, room, calls }: DayRows,
    duals: Float64Array,
  ): { set: number; reducedCost: number } {
    const { visitCosts, capacity } = this.instance;
    const worth = new Float64Array(visitCosts.length);
    worth[0] = duals[trip] - capacity[0] * duals[room[0]] - capacity[1] * duals[room[1]];
    let [best, least] = [0, 0];
    for (let set = 1; set < worth.length; set++) {
      const last = 31 - Math.clz32(set);
      worth[set] = worth[set ^ (1 << last)] - duals[calls[last]];
      if (visitCosts[set] - worth[set] < least) [best, least] = [set, visitCosts[set] - worth[set]];
    }
    return { set: best, reducedCost: least };
  }

  private tripColumn({ trip, room, calls }: DayRows, set: number): ColumnWithEntries {
    const { visitCosts, capacity } = this.instance;
    const stops = members(set).map((terminal) => calls[terminal]);
    return {
      ...{ cost: visitCosts[set], lower: 0, upper: Infinity },
      rows: [trip, ...room, ...stops],
      values: [1, -capacity[0], -capacity[1], ...stops.map(() => -1)],
    };
  }

  /** The model without its trips. */
  private formulate(lots: Lot[]): { model: LinearModel; rows: DayRows[] } {
    const { days, terminals } = this.instance;
    const builder = new ModelBuilder();
    const called = Array.from({ length: days }, () =>
      terminals.map(() => builder.variable("call")),
    );
    const aboard = called.map((): [number, number][][] => [[], []]);
    for (const lot of lots) {
      const { direction, terminal, released, due, count } = lot;
      const { handlingCost, truckCost } = terminals[terminal];
      builder.model.offset += count * truckCost;
      const cost = count * (handlingCost - truckCost);
      const shares: [number, number][] = [];
      for (let day = released; day <= due; day++) {
        const share = builder.variable("share", { cost });
        builder.constraint(
          "call",
          [
            [1, share],
            [-1, called[day][terminal]],
          ],
          "<=",
          0,
        );
        aboard[day][direction].push([count, share]);
        shares.push([1, share]);
      }
      builder.constraint("lot", shares, "<=", 1);
    }
    const rows = called.map((calls, day) => ({
      trip: builder.constraint("trip", [], "<=", 1),
      room: aboard[day].map((load) => builder.constraint("room", load, "<=", 0)),
      calls: calls.map((call) => builder.constraint("calls", [[1, call]], "<=", 0)),
    }));
    return { model: builder.model, rows };
  }
}
