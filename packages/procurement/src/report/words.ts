import { sum } from "@haulwise/core";
import { amount, counted } from "@haulwise/figures";
import { reservationCost } from "../instance.js";
import type { Procurement } from "../instance.js";
import { capacitiesOf } from "../plan.js";
import type { ProcurementPlan } from "../plan.js";
import { reservedVolumes } from "../terms.js";

/** Plain rows under plain headings. */
export interface Listing {
  columns: string[];
  rows: (string | number)[][];
}

const hundredths = (value: number): number => Math.round(100 * value) / 100;

/** A plan in a planner's sentences. The first says what to accept, and any `total` cost in words. */
export function describeProcurementPlan(
  instance: Procurement,
  plan: ProcurementPlan,
  total?: string,
): string[] {
  const { bids } = instance;
  const cost = total ? `, for an expected total cost of ${total}` : "";
  if (plan.bids.length === 0) return [`Accept no bid, and ship on the spot market${cost}.`];
  const units = sum(reservedVolumes(instance, capacitiesOf(instance, plan)));
  return [
    `Accept ${amount(plan.bids.length)} of ${counted(bids.length, "bid")}, ` +
      `which reserves room for ${counted(Math.round(units), "unit")}${cost}.`,
  ];
}

/** The accepted bids, with their lanes and what each commits to. */
export function listAcceptedBids(instance: Procurement, plan: ProcurementPlan): Listing {
  const capacities = capacitiesOf(instance, plan);
  const rows = instance.bids.flatMap((bid, b) => {
    if (capacities[b] === 0) return [];
    const { supplier, customer } = instance.lanes[bid.lane];
    const ends = [instance.suppliers[supplier].id, instance.customers[customer].id];
    const fee = hundredths(reservationCost(bid) * capacities[b]);
    return [[bid.id, ...ends, hundredths(capacities[b]), bid.shipments.length, bid.rate, fee]];
  });
  return { columns: ["Bid", "From", "To", "Capacity", "Departures", "Rate", "Cost"], rows };
}
