import { SolverError, sumOf, type Run } from "@haulwise/core";
import { generateColumns } from "@haulwise/cutting-stock";
import type { Solver } from "@haulwise/lp";
import type { Need } from "../fleet.js";
import { inTime } from "../steps.js";
import { stopsOf, type Network, type Route } from "./routes.js";
import { assetsOf, chooseRoutes, insertGreedily, type Timetable } from "./timetable.js";

/** Labels a step: pricing tries the narrow search first, and needs the wide one only to end. */
const NARROW = 200;
const WIDE = 20_000;
const ROUTES_A_ROUND = 20;
/** Routes times days that one MILP may hold. */
const MOST_VARIABLES = 100_000;
/** Well above the error in a sum of 30 duals, and taken off every bound. */
const TOLERANCE = 1e-7;

function needOf(timetable: Timetable, fewest: number, final: boolean): Need {
  const duties = timetable.flatMap((routes, day) =>
    routes.map((items) => ({ assets: 1, items, counts: items.map(() => 1), day })),
  );
  return { fewest, assets: assetsOf(timetable), duties, final };
}

/** Greedy routes, and the bound from the least time that each visit takes. */
export function estimateRoutes(network: Network): Need {
  const { visits, leastTimes, days, dayLength } = network;
  const work = sumOf(visits, (count, stop) => count * leastTimes[stop]);
  const fewest = Math.max(Math.ceil(work / (days * dayLength) - TOLERANCE), work > 0 ? 1 : 0);
  return needOf(insertGreedily(network), fewest, false);
}

/**
 * The fewest routes that make all the visits, whatever their days, by column generation. Adds what
 * it finds to `routes`. Gives duals at which no route is worth more than 1, if it can prove that.
 */
async function relax(
  network: Network,
  routes: Route[],
  solver: Solver,
  run: Run,
): Promise<number[] | null> {
  const rows = network.visits.map((lower) => ({ lower, upper: Infinity, columns: [], values: [] }));
  const master = solver.load({ sense: "min", offset: 0, columns: [], rows });
  const known = new Set<number>();
  const add = (route: Route): void => {
    const column = { rows: [...route], values: route.map(() => 1) };
    master.addColumn({ cost: 1, lower: 0, upper: Infinity, ...column });
    known.add(stopsOf(route));
  };
  let proven: number[] | null = null;
  const steps = generateColumns({
    solve() {
      const solution = master.solve();
      if (solution.status !== "optimal") {
        throw new SolverError(`The solver called a routing master ${solution.status}.`);
      }
      return { duals: solution.rowDuals.map((dual) => Math.max(0, dual)) };
    },
    price(point) {
      const duals = [...point];
      let priced = network.routesWorth(duals, 1 + TOLERANCE, NARROW);
      const fresh = (): Route[] =>
        priced.routes.map(({ route }) => route).filter((route) => !known.has(stopsOf(route)));
      if (!priced.complete && fresh().length === 0)
        priced = network.routesWorth(duals, 1 + TOLERANCE, WIDE);
      const added = fresh().slice(0, ROUTES_A_ROUND);
      added.forEach(add);
      routes.push(...added);
      const worth = priced.routes[0]?.worth ?? 1 + TOLERANCE;
      proven = priced.complete ? duals.map((dual) => dual / worth) : null;
      return { added: added.length };
    },
  });
  try {
    routes.forEach(add);
    return (await inTime(steps, run)) && proven;
  } finally {
    master.dispose();
  }
}

/** A route within another is never needed, since spare visits are dropped afterwards. */
function longest(routes: readonly Route[], stops: number): Route[] {
  const sets = new Map(routes.map((route) => [stopsOf(route), route]));
  const grows = (set: number): boolean =>
    Array.from({ length: stops }, (_, stop) => set | (1 << stop)).some(
      (s) => s !== set && sets.has(s),
    );
  return [...sets].filter(([set]) => !grows(set)).map(([, route]) => route);
}

/**
 * The fewest assets for one scenario's visits. Column generation gives a bound and routes, and a
 * MILP puts those on days. If a gap is left, the duals rule out every route too wasteful for a
 * better timetable, and a MILP over all the others settles it.
 */
export async function solveRoutes(
  network: Network,
  enough: number,
  solver: Solver,
  run: Run,
): Promise<Need> {
  const { visits, days } = network;
  let timetable = insertGreedily(network);
  let { fewest } = estimateRoutes(network);
  const isOpen = (): boolean => assetsOf(timetable) > Math.max(fewest, enough) && !run.stopped;
  const improve = async (routes: readonly Route[]): Promise<number> => {
    const useful = longest(routes, visits.length);
    if (useful.length * days > MOST_VARIABLES) return fewest;
    const range: [number, number] = [fewest, assetsOf(timetable) - 1];
    const chosen = await chooseRoutes(network, useful, range, solver, run);
    timetable = chosen.timetable ?? timetable;
    return chosen.bound;
  };

  const routes = timetable.flat();
  const duals = await relax(network, routes, solver, run);
  const leastRoutes = duals ? sumOf(visits, (count, stop) => count * duals[stop]) : 0;
  fewest = Math.max(fewest, Math.ceil(leastRoutes / days - TOLERANCE));
  if (isOpen()) await improve(routes);
  if (isOpen() && duals) {
    const slack = days * (assetsOf(timetable) - 1) - leastRoutes;
    const listed = network.routesWorth(duals, 1 - slack - TOLERANCE, WIDE);
    const bound = await improve(listed.routes.map(({ route }) => route));
    if (listed.complete) fewest = bound;
  }
  return needOf(timetable, fewest, !run.stopped);
}
