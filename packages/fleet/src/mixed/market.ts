import { sumOf } from "@haulwise/core";
import type { Duty, Mix, Scenario, Terms } from "../fleet.js";

/** What one scenario may draw on. Each list has a value a type. */
export interface Market {
  /** The assets that are leased or owned. */
  own: readonly number[];
  spotCost: readonly number[];
  spotAvailable: readonly number[];
  /** Of all types together. */
  spotInAll: number;
  /** For each asset that works. */
  deploymentCost: number;
}

/** No packing has Σ `weights[type]` × its assets of that type below `least`. */
export interface Cut {
  weights: number[];
  least: number;
}

/** What is proven of the numbers of assets, by type, that can make a scenario's trips. */
export interface Proofs {
  cuts: Cut[];
  /** Numbers that keep to the cuts, and still are too few. */
  refuted: number[][];
  /** By type, enough to make every trip that it may: more are never of use. */
  most: number[];
}

/** A way to make a scenario's trips. */
export interface Packing {
  counts: number[];
  duties: Duty[];
}

/** Whether `a` is nowhere above `b`. */
export function isWithin(a: readonly number[], b: readonly number[]): boolean {
  return a.every((value, type) => value <= b[type]);
}

export function dot(a: readonly number[], b: readonly number[]): number {
  return sumOf(a, (value, k) => value * b[k]);
}

/** By type, the assets that are owned in a period, or leased by these numbers of each lease. */
export function ownIn({ types, leases }: Mix, period: number, leased: readonly number[]): number[] {
  const own = types.map(({ owned }) => owned[period - 1]);
  leases.forEach(({ type, from, to }, l) => {
    if (from <= period && period <= to) own[type] += leased[l];
  });
  return own;
}

/** A period's prices and limits, with no asset of one's own yet. */
export function marketOf(
  { types }: Mix,
  { period, spotAvailable }: Scenario,
  terms: Terms,
): Market {
  return {
    own: [],
    spotCost: types.map(({ spotCost }) => spotCost[period - 1]),
    spotAvailable: types.map((type) => Math.min(spotAvailable, type.spotAvailable[period - 1])),
    spotInAll: spotAvailable,
    deploymentCost: terms.deploymentCosts[0],
  };
}

/** What it costs to put these numbers of assets to work; infinite if spot assets run out. */
export function costOf(counts: readonly number[], market: Market): number {
  let [cost, hired] = [0, 0];
  for (let type = 0; type < counts.length; type++) {
    const spot = Math.max(0, counts[type] - market.own[type]);
    if (spot > market.spotAvailable[type]) return Infinity;
    cost += spot * market.spotCost[type] + counts[type] * market.deploymentCost;
    hired += spot;
  }
  return hired > market.spotInAll ? Infinity : cost;
}

/** The most of Σ `weights[type]` × its spot assets that a market allows. */
export function mostHired(weights: readonly number[], market: Market): number {
  let [sum, left] = [0, market.spotInAll];
  for (const type of [...weights.keys()].sort((a, b) => weights[b] - weights[a])) {
    const taken = Math.min(left, market.spotAvailable[type]);
    if (weights[type] === 0 || taken === 0) continue;
    if (taken === Infinity) return Infinity;
    [sum, left] = [sum + weights[type] * taken, left - taken];
  }
  return sum;
}
