import { sum } from "@haulwise/core";
import { listWith } from "@haulwise/schema";
import { playDay } from "./model/day.js";
import { freightsOf, type Consolidation } from "./model/instance.js";
import type { Counts, Load } from "./model/layout.js";
import type { Freight } from "./model/schema.js";
import { members } from "./model/visit-costs.js";

/** What to do on one day. Releases and windows count from that day. */
export interface DayPlan {
  /** The terminals that the barge calls at; none if it stays at home. */
  calls: string[];
  sail: Freight[];
  truck: Freight[];
  /** With those that are not yet released. */
  wait: Freight[];
  /** That day's own cost. */
  cost: number;
}

/** Today's plan; or, for the mean over all states, how many they are. */
export type ConsolidationPlan = DayPlan | { states: number };

// A longer sentence says less than the table under it.
const MOST_NAMED = 6;

export function planOf(instance: Consolidation, counts: Counts, load: Load): DayPlan {
  const { calls, cost } = playDay(instance, counts, load);
  const left = (due: boolean): Freight[] =>
    freightsOf(
      instance,
      counts.map((count, cell) =>
        instance.layout.tomorrow[cell] < 0 === due ? count - load[cell] : 0,
      ),
    );
  return {
    calls: members(calls).map((terminal) => instance.terminals[terminal].id),
    sail: freightsOf(instance, load),
    truck: left(true),
    wait: left(false),
    cost,
  };
}

export function countOf(freights: readonly Freight[]): number {
  return sum(freights.map(({ count }) => count));
}

function counted(count: number, direction: Freight["direction"]): string {
  if (direction === "pickup") return `${count} ${count === 1 ? "pickup" : "pickups"}`;
  return `${count} ${count === 1 ? "delivery" : "deliveries"}`;
}

/** `2 deliveries to North and 1 pickup from South`, or only the totals where that would be long. */
function inWords(freights: readonly Freight[], mostNamed = MOST_NAMED): string {
  const sides = (["delivery", "pickup"] as const)
    .map((direction) => ({
      direction,
      own: freights.filter((freight) => freight.direction === direction),
    }))
    .filter(({ own }) => own.length > 0);
  const byTerminal = sides.flatMap(({ direction, own }) =>
    [...new Set(own.map(({ terminal }) => terminal))].map((id) => {
      const count = countOf(own.filter(({ terminal }) => terminal === id));
      return `${counted(count, direction)} ${direction === "pickup" ? "from" : "to"} ${id}`;
    }),
  );
  if (byTerminal.length <= mostNamed) return listWith("and", byTerminal);
  return listWith(
    "and",
    sides.map(({ direction, own }) => counted(countOf(own), direction)),
  );
}

/** Whether the barge sails, with what, and where. */
export function describeTrip({ calls, sail }: DayPlan, mostNamed = MOST_NAMED): string {
  if (sail.length === 0) return "Keep the barge at home today.";
  const cargo = inWords(sail, mostNamed);
  const named =
    new Set(sail.map(({ direction, terminal }) => direction + terminal)).size <= mostNamed;
  return `Sail today with ${cargo}${named ? "" : `, calling at ${listWith("and", calls)}`}.`;
}

/** A plan in a planner's sentences. The first says whether the barge sails. */
export function describeConsolidationPlan(plan: ConsolidationPlan): string[] {
  if ("states" in plan) {
    const states = plan.states.toLocaleString("en-US");
    return [
      `The policy is priced from each of the ${states} reachable states, and the cost is their mean.`,
    ];
  }
  const { truck, wait } = plan;
  const held = wait.filter(({ release }) => release === 0);
  const unreleased = wait.filter(({ release }) => release > 0);
  return [
    describeTrip(plan),
    truck.length > 0 ? `Send ${inWords(truck)} by truck.` : "Send nothing by truck.",
    ...(held.length > 0 ? [`Hold ${inWords(held)} for a later trip.`] : []),
    ...(unreleased.length > 0 ? [`Not yet released: ${inWords(unreleased)}.`] : []),
  ];
}
