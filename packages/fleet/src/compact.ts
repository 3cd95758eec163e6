import { InputError, SolverError, sumOf, type Run } from "@haulwise/core";
import { toWholeUnits } from "@haulwise/cutting-stock";
import { createSolver, ModelBuilder, solveAsync, type Solver, type SolverName } from "@haulwise/lp";
import { FleetCosts } from "./costs.js";
import { spotCostOf } from "./fleet.js";
import type { Duty, Need, OneType, Scenario, Terms } from "./fleet.js";
import { outsourcedRoster } from "./roster.js";

/** HiGHS needs about 2 kB a variable on these models. */
const MOST_VARIABLES = 300_000;

/** One asset that a scenario may use: the columns of its trips for each request. */
interface Slot {
  used: number;
  trips: number[];
  spotClass?: number;
}

/** The class of each asset that a scenario could need, given a packing that uses `assets`. */
function slotClasses(
  assets: number,
  { spotAvailable }: Scenario,
  terms: Terms,
): [number | undefined, number][] {
  const hired = terms.spotClasses.map(({ count }, c): [number, number] => [
    c,
    Math.min(count, assets, spotAvailable),
  ]);
  return [[undefined, assets], ...hired];
}

function addScenario(
  milp: ModelBuilder,
  regular: number,
  assets: number,
  scenario: Scenario,
  terms: Terms,
): Slot[] {
  const { probability, requests, spotAvailable, owned = 0 } = scenario;
  const name = `${scenario.period}.${scenario.scenario}`;
  const integer = (what: string, cost: number, upper: number): number =>
    milp.variable(`${what} ${name}`, { cost: probability * cost, upper, integer: true });
  const ones = (columns: number[], sign = 1): [number, number][] => columns.map((j) => [sign, j]);

  const slots = slotClasses(assets, scenario, terms).flatMap(([spotClass, count]) =>
    Array.from({ length: count }, (): Slot => {
      const prices = spotClass === undefined ? [] : terms.spotClasses[spotClass].tripCosts;
      const used = integer("used", 0, 1);
      const trips = requests.map((request) =>
        integer("trips", prices[request.customer] ?? 0, request.trips),
      );
      const time = trips.map((j, r) => [requests[r].duration / terms.periodLength, j] as const);
      milp.constraint(`time ${name}`, [...time, [-1, used]], "<=", 0);
      return { used, trips, spotClass };
    }),
  );
  requests.forEach(({ trips }, r) => {
    milp.constraint(`trips ${name}`, ones(slots.map((slot) => slot.trips[r])), "=", trips);
  });

  const spot = integer("spot", spotCostOf(scenario, terms), Math.min(spotAvailable, slots.length));
  const used = (hired: boolean): [number, number][] =>
    ones(
      slots.filter(({ spotClass }) => hired === (spotClass !== undefined)).map((slot) => slot.used),
    );
  if (terms.spotClasses.length === 0) {
    milp.constraint(`assets ${name}`, [...used(false), [-1, regular], [-1, spot]], "<=", owned);
  } else {
    milp.constraint(`regular ${name}`, [...used(false), [-1, regular]], "<=", owned);
    milp.constraint(`hired ${name}`, [...used(true), [-1, spot]], "<=", 0);
  }
  const deployed = terms.deploymentCosts.map((cost, k, all) =>
    integer("deployed", cost, k < all.length - 1 ? 1 : slots.length),
  );
  milp.constraint(
    `deployed ${name}`,
    [...used(false), ...used(true), ...ones(deployed, -1)],
    "<=",
    0,
  );
  return slots;
}

/** Null where the solver's tolerance has let an asset run over, or go unpaid. */
function dutiesOf(
  slots: readonly Slot[],
  values: Float64Array,
  { requests }: Scenario,
  terms: Terms,
): Duty[] | null {
  const { fits } = toWholeUnits(
    terms.periodLength,
    requests.map(({ duration }) => duration),
  );
  const duties: Duty[] = [];
  for (const { used, trips, spotClass } of slots) {
    const all = trips.map((j) => Math.round(values[j]));
    const [items, counts] = [[...all.keys()].filter((r) => all[r] > 0), all.filter((n) => n > 0)];
    if (items.length === 0) continue;
    if (values[used] < 0.5 || !fits(items, counts)) return null;
    duties.push({ assets: 1, items, counts, spotClass });
  }
  return duties;
}

/** The whole problem as one MILP, with a variable for each asset, request and scenario. */
export async function solveCompact(
  fleet: OneType,
  estimates: readonly Need[],
  options: { solver?: SolverName | Solver; gap?: number },
  run: Run,
): Promise<{ costs: FleetCosts; bound: number; timedOut: boolean }> {
  const { terms, scenarios } = fleet;
  const variables = sumOf(scenarios, (scenario, k) => {
    const slots = sumOf(slotClasses(estimates[k].assets, scenario, terms), ([, count]) => count);
    return slots * (scenario.requests.length + 1) + terms.deploymentCosts.length;
  });
  if (variables > MOST_VARIABLES) {
    throw new InputError(
      `The compact model would have ${variables} variables, and takes at most ${MOST_VARIABLES}. ` +
        "Use the method column-generation.",
      { code: "limit-exceeded" },
    );
  }
  const milp = new ModelBuilder();
  const upper = fleet.fixed ?? estimates.reduce((most, { assets }) => Math.max(most, assets), 0);
  const regular = milp.variable("regular", {
    cost: terms.regularCost,
    lower: fleet.fixed,
    upper,
    integer: true,
  });
  const slots = scenarios.map((scenario, k) =>
    addScenario(milp, regular, estimates[k].assets, scenario, terms),
  );

  const solver = await createSolver(options.solver);
  const solution = await solveAsync(solver, milp.model, { ...run.share(), gap: options.gap });
  if (solution.status === "infeasible" || solution.status === "unbounded") {
    throw new SolverError(`The solver called a compact fleet model ${solution.status}.`);
  }
  const { values } = solution;
  const found = scenarios.map(
    (scenario, k) => values && dutiesOf(slots[k], values, scenario, terms),
  );
  const needs = estimates.map((need, k) => {
    const duties = found[k]?.map((duty) => ({ ...duty, spotClass: undefined }));
    return duties && duties.length < need.assets
      ? { ...need, assets: duties.length, duties }
      : need;
  });
  const costs = new FleetCosts(fleet, needs);
  found.forEach((duties, k) => {
    if (!values || !duties || terms.spotClasses.length === 0) return;
    const roster = outsourcedRoster(duties, scenarios[k], terms);
    costs.record(Math.round(values[regular]), k, { line: null, bound: 0, roster, final: true });
  });
  // A baseline that ends keeps to the MILP's own bound, so that it checks the other methods.
  const timedOut = solution.status === "time-limit";
  const bound = Math.max(timedOut ? costs.frontier().bound : 0, solution.bound ?? 0);
  return { costs, bound, timedOut };
}
