import { hasHardLimit } from "../instance.js";
import type { Procurement } from "../instance.js";
import { valueIndex } from "./layout.js";

/**
 * The most that each of a customer's first `count` positions may be as a stage opens. Freight
 * cannot be called back, so it must fit under a hard capacity even if demand is at its lowest.
 * This is also enough: shipping nothing more is then feasible in every outcome.
 */
export function positionLimits(
  instance: Procurement,
  stage: number,
  customer: number,
  count: number,
): number[] {
  const site = instance.customers[customer];
  const { uncertainty } = instance;
  if (!hasHardLimit(site) || uncertainty.kind === "laws") return new Array(count).fill(Infinity);
  const at = valueIndex(instance);
  const limits: number[] = [];
  for (let later = stage; limits.length < count; later++) {
    const before = limits.at(-1) ?? site.capacity;
    const outcomes = uncertainty.stages[later];
    const totals = outcomes.map(() => 0);
    for (let k = 0; k < instance.stages[later].length && limits.length < count; k++) {
      outcomes.forEach(
        ({ values }, outcome) => (totals[outcome] += values[at.demand(customer, k)]),
      );
      limits.push(before + totals.reduce((a, b) => Math.min(a, b)));
    }
  }
  return limits;
}
