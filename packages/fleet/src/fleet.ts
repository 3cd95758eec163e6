import type { Fault } from "@haulwise/core";

/** Round trips of one length to one customer, who is given by position. */
export interface Request {
  customer: number;
  trips: number;
  duration: number;
}

/** One scenario of one period: a subproblem. Both are counted from 1. */
export interface Scenario {
  period: number;
  scenario: number;
  probability: number;
  /** May be infinite. */
  spotAvailable: number;
  /** None has 0 trips. */
  requests: Request[];
}

/** Spot assets that charge alike. */
export interface SpotClass {
  /** Infinite for the last class. */
  count: number;
  /** The price of a trip to each customer. */
  tripCosts: number[];
  /** The assets' places in the file's lists, from 1; empty for those past the lists' end. */
  listed: number[];
}

/** Where customers are, for routes. */
export interface Routing {
  days: number;
  /** The quickest time between two places. The depot is 0, and customer c is c + 1. */
  travelTimes: number[][];
}

/** What holds in every scenario. */
export interface Terms {
  periodLength: number;
  regularCost: number;
  spotCost: number;
  /** Ascending. The last one holds for all further assets. */
  deploymentCosts: number[];
  /** Empty where no trip is charged for. */
  spotClasses: SpotClass[];
  routing: Routing | null;
}

/** A valid fleet-sizing problem, from `readFleet`. */
export interface Fleet {
  terms: Terms;
  customers: string[];
  periods: number;
  scenarios: Scenario[];
  /** What was accepted, but should be looked at. */
  warnings: Fault[];
}

/** Work that each of some assets does. With routing it is one route, in the order of its visits. */
export interface Duty {
  assets: number;
  /** Positions in the scenario's requests, and the trips made for each. */
  items: readonly number[];
  counts: readonly number[];
  /** With routing, from 0. */
  day?: number;
  /** With outsourcing, the class of the spot assets that do it. */
  spotClass?: number;
}

/** What is known of the fewest assets that a scenario needs. */
export interface Need {
  /** Proven. */
  fewest: number;
  /** What `duties` use. */
  assets: number;
  duties: Duty[];
  /** More effort cannot narrow it. */
  final: boolean;
}

/** The cost of deploying the cheapest `assets` assets for a period. */
export function deploymentCost({ deploymentCosts }: Terms, assets: number): number {
  const listed = deploymentCosts.slice(0, assets).reduce((sum, cost) => sum + cost, 0);
  const last = deploymentCosts.length - 1;
  return listed + Math.max(0, assets - last - 1) * deploymentCosts[last];
}

export function sumOf<Each>(
  list: readonly Each[],
  valueOf: (each: Each, at: number) => number,
): number {
  return list.reduce((sum, each, at) => sum + valueOf(each, at), 0);
}
