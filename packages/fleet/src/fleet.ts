import { sum, type Fault } from "@haulwise/core";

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
  /** With one type: this period's price, where it is not the terms', and the assets already owned. */
  spotCost?: number;
  owned?: number;
}

/** One type of asset. Each list has a value a period. */
export interface AssetType {
  id: string;
  periodLength: number;
  spotCost: number[];
  /** May be infinite. */
  spotAvailable: number[];
  owned: number[];
}

/** Assets of one type that may be leased from one period to another, both counted from 1. */
export interface Lease {
  id: string;
  /** A position in the types. */
  type: number;
  from: number;
  to: number;
  cost: number;
}

/** The types of asset and their leases. */
export interface Mix {
  types: AssetType[];
  /** First each type's lease for all the periods, under the type's own id. */
  leases: Lease[];
  /** By customer and type, whether it may serve them. */
  serves: boolean[][];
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
  /** Where the file names types or leases. The terms are then those of the first type. */
  mix?: Mix;
  /** What was accepted, but should be looked at. */
  warnings: Fault[];
}

/** A fleet of one type, whose size may be given. */
export interface OneType extends Fleet {
  fixed?: number;
}

/** What the one type of asset is called where the file names none. */
export const UNNAMED = "assets";

/** Whether there is more than one number to choose. */
export function isMixed({ mix }: Fleet): boolean {
  return (mix?.leases.length ?? 1) > 1;
}

export function leaseIds({ mix }: Fleet): string[] {
  return mix?.leases.map(({ id }) => id) ?? [UNNAMED];
}

/** With one type: the price of a spot asset in a scenario. */
export function spotCostOf(scenario: Scenario, terms: Terms): number {
  return scenario.spotCost ?? terms.spotCost;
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
  /** In a mixed fleet, the position of the type that does it. */
  type?: number;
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
  const listed = sum(deploymentCosts.slice(0, assets));
  const last = deploymentCosts.length - 1;
  return listed + Math.max(0, assets - last - 1) * deploymentCosts[last];
}
