import { InputError, SolverError, sum } from "@haulwise/core";
import { ModelBuilder, solveOnce, type LinearModel, type Solver } from "@haulwise/lp";
import { playDay } from "../model/day.js";
import type { Consolidation } from "../model/instance.js";
import type { Counts, Load } from "../model/layout.js";
import { classOf, PATTERNS, Terms } from "./terms.js";

/** A column for the freights of one cell that sail. */
interface Aboard {
  cell: number;
  column: number;
}

const ROUNDING = 1e-9;

/** The prices of "this terminal has must-go freight" and of "it has may-go freight". */
function indicatorPrices(terms: Terms, prices: Float64Array, terminal: number): [number, number] {
  const at = (must: number, may: number, future: number): number =>
    prices[terms.pattern(terminal, must, may, future)] -
    prices[terms.pattern(terminal, 0, 0, future)];
  const [must, may] = [at(1, 0, 0), at(0, 1, 0)];
  const scale = PATTERNS.reduce(
    (sum, has) => sum + Math.abs(prices[terms.pattern(terminal, has.must, has.may, has.future)]),
    0,
  );
  for (const has of PATTERNS) {
    const linear = must * Math.sign(has.must) + may * Math.sign(has.may);
    if (Math.abs(at(has.must, has.may, has.future) - linear) > ROUNDING * scale) refuseNonlinear();
  }
  return [must, may];
}

function refuseNonlinear(): never {
  throw new InputError("The MILP needs linear features: use vfa2 or vfa3, or the exact search.", {
    code: "unsupported",
  });
}

/** Appendices B and C of the paper, with what stays written in terms of what sails. */
class DayModel {
  readonly builder = new ModelBuilder();
  readonly aboard: Aboard[] = [];
  private readonly terms: Terms;
  /** What would stay if nothing sailed. */
  private readonly staying: Counts;

  constructor(
    private readonly instance: Consolidation,
    private readonly counts: Counts,
    private readonly prices: Float64Array,
  ) {
    const { layout, capacity } = instance;
    this.terms = new Terms(layout);
    this.staying = playDay(instance, counts, layout.empty()).state;
    const curved = [
      this.terms.product(0),
      this.terms.product(1),
      ...counts.map((_, cell) => this.terms.square(cell)),
    ];
    if (curved.some((term) => prices[term] !== 0)) refuseNonlinear();

    const calls = instance.terminals.flatMap((_, terminal) => this.addTerminal(terminal));
    capacity.forEach((limit, direction) => {
      const columns = this.aboard.filter(({ cell }) => layout.kinds[cell].direction === direction);
      this.builder.constraint(`capacity_${direction}`, ones(columns), "<=", limit);
    });
    this.addRoutes(calls);
  }

  private addTerminal(terminal: number): { terminal: number; column: number }[] {
    const { builder, counts, prices, terms } = this;
    const { layout, terminals } = this.instance;
    const { handlingCost, truckCost } = terminals[terminal];
    const own = layout.kinds.flatMap((kind, cell): Aboard[] => {
      if (kind.terminal !== terminal || kind.release > 0 || counts[cell] === 0) return [];
      const avoided = kind.window === 0 ? truckCost : prices[terms.count(layout.tomorrow[cell])];
      const options = { cost: handlingCost - avoided, upper: counts[cell], integer: true };
      return [{ cell, column: builder.variable(`aboard_${cell}`, options) }];
    });
    indicatorPrices(terms, prices, terminal).forEach((price, freightClass) => {
      const inClass = (cell: number): boolean =>
        cell >= 0 &&
        layout.kinds[cell].terminal === terminal &&
        classOf(layout.kinds[cell]) === freightClass;
      const most = sum(this.staying.filter((_, cell) => inClass(cell)));
      const sailing = ones(own.filter(({ cell }) => inClass(layout.tomorrow[cell])));
      const name = `waits_${terminal}_${freightClass}`;
      const waits = builder.variable(name, { cost: price, upper: 1, integer: true });
      // The indicator is forced both ways, since its price may be negative.
      builder.constraint(`${name}_up`, [...sailing, [most, waits]], ">=", most);
      builder.constraint(`${name}_down`, [...sailing, [1, waits]], "<=", most);
    });
    if (own.length === 0) return [];
    this.aboard.push(...own);
    const column = builder.variable(`call_${terminal}`, { upper: 1, integer: true });
    for (const { cell, column: sails } of own) {
      builder.constraint(
        `needs_call_${cell}`,
        [
          [1, sails],
          [-counts[cell], column],
        ],
        "<=",
        0,
      );
    }
    // A larger visit may be cheaper, so a call must carry something.
    builder.constraint(`carries_${terminal}`, [...ones(own), [-1, column]], ">=", 0);
    return [{ terminal, column }];
  }

  /** One route is taken, and a terminal is called at exactly if it lies on it. */
  private addRoutes(calls: readonly { terminal: number; column: number }[]): void {
    const { builder } = this;
    const sets = calls.reduce(
      (all, { terminal }) => [...all, ...all.map((set) => set | (1 << terminal))],
      [0],
    );
    const routes = sets.map((set) => ({
      set,
      column: builder.variable(`route_${set}`, { cost: this.instance.visitCosts[set], upper: 1 }),
    }));
    builder.constraint("one_route", ones(routes), "=", 1);
    for (const { terminal, column } of calls) {
      const through = ones(routes.filter(({ set }) => (set >> terminal) & 1));
      builder.constraint(`route_through_${terminal}`, [...through, [-1, column]], "=", 0);
    }
  }
}

function ones(columns: readonly { column: number }[]): [number, number][] {
  return columns.map(({ column }) => [1, column]);
}

function optimum(solver: Solver, model: LinearModel): { objective: number; values: Float64Array } {
  const solution = solveOnce(solver, model);
  if (solution.status === "optimal") return solution;
  throw new SolverError(
    `The day's MILP, which always has an optimum, came out ${solution.status}.`,
  );
}

/** The load with the least cost today plus the price of what stays, and of those the fullest. */
export function bestLoadByMilp(
  instance: Consolidation,
  counts: Counts,
  prices: Float64Array,
  solver: Solver,
): Load {
  const { builder, aboard } = new DayModel(instance, counts, prices);
  const { columns } = builder.model;
  const { objective } = optimum(solver, builder.model);

  const costs = columns.map(({ cost }, column) => [cost, column] as const);
  const paid = columns.map(({ cost }) => Math.abs(cost)).filter(Boolean);
  const least = paid.reduce((a, b) => Math.min(a, b), paid[0] ?? 0);
  builder.constraint(
    "least_cost",
    costs,
    "<=",
    objective + ROUNDING * (least + Math.abs(objective)),
  );
  for (const column of columns) column.cost = 0;
  for (const { column } of aboard) columns[column].cost = -1;
  const { values } = optimum(solver, builder.model);

  const load = instance.layout.empty();
  for (const { cell, column } of aboard) load[cell] = Math.max(0, Math.round(values[column]));
  return load;
}
