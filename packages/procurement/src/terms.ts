import { sum } from "@haulwise/core";
import { meanTotal, readTerms, signingOf, Terms } from "@haulwise/freight";
import type { TermData } from "@haulwise/freight";
import type { NodeBuilder, Variable } from "@haulwise/multistage";
import { suggest, type Checks } from "@haulwise/schema";
import { valueIndex, type Shipment } from "./formulation/layout.js";
import { carriersOf, type Procurement } from "./instance.js";
import type { ParsedFile } from "./reading/schema.js";

// Procurement as the contract terms see it: a bid is a contract, and the sites are the suppliers,
// then the customers.

/** The terms of a file whose network has been read. */
export function termsIn(
  file: ParsedFile,
  instance: Procurement,
  checks: Checks,
): { terms?: TermData } {
  const { bids, lanes, suppliers, customers, uncertainty, periods } = instance;
  const { carriers: listed = [] } = file;
  const known = checks.ids(listed, ["carriers"], "carrier");
  const bidding = new Set(file.bids.map(({ id, carrier = id }) => carrier));
  listed.forEach(({ id }, k) => {
    if (bidding.has(id)) return;
    checks.warn(
      ["carriers", k, "id"],
      `has no bid, so its terms do nothing. ${suggest(id, bidding)}`,
    );
  });
  const { ids, ofBid } = carriersOf(instance);
  // A rule may name a carrier none of whose bids can be accepted.
  const carriers = [...new Set([...ids, ...bidding, ...known.all])].map((id) => {
    const k = known.indexOf(id);
    return { id, path: ["carriers", k], given: listed[k] ?? {} };
  });
  const inFile = new Map(file.bids.map(({ id }, k) => [id, k]));
  const source = uncertainty.kind === "laws" ? uncertainty.process : uncertainty.stages;
  const at = valueIndex(instance);
  const leadingTo = customers.map(() => 0);
  for (const { customer } of lanes) leadingTo[customer]++;
  const demands = customers.map((_, j) => meanTotal(source, at.demand(j, 0), at.width));
  return readTerms(
    {
      given: file,
      periods,
      carriers,
      contracts: bids.map(({ id, lane }, b) => {
        const k = inFile.get(id)!;
        return { id, path: ["bids", k], given: file.bids[k], carrier: ofBid[b], lanes: [lane] };
      }),
      lanes: lanes.map(({ id, customer }, k) => ({
        ...{ id, path: ["lanes", k], given: file.lanes[k] },
        demand: demands[customer] / leadingTo[customer],
      })),
      sites: [
        ...suppliers.map(({ id }, k) => ({ id, path: ["suppliers", k], given: file.suppliers[k] })),
        ...customers.map(({ id }, k) => ({ id, path: ["customers", k], given: file.customers[k] })),
      ],
    },
    checks,
  );
}

/** Adds the terms to the node that chooses the bids. `accepted` has the binaries that exist. */
export function signTerms(
  instance: Procurement,
  node: NodeBuilder,
  choice: { capacities: Variable[]; accepted: (Variable | undefined)[]; limits: number[] },
  opened: readonly Variable[],
): void {
  const { capacities, accepted, limits } = choice;
  const contracts = instance.bids.map(({ id, shipments: { length }, locked }, b) => ({
    id,
    volume: [[length, capacities[b]] as const],
    least: length * Math.min(1, limits[b]),
    most: length * limits[b],
    won: accepted[b] ?? (locked || undefined),
  }));
  Terms.of(instance).sign(signingOf(node, capacities, contracts), opened);
}

/** What each bid reserves over the horizon, at these capacities. */
export function reservedVolumes({ bids }: Procurement, capacities: readonly number[]): number[] {
  return bids.map(({ shipments }, b) => shipments.length * capacities[b]);
}

/** The terms' states once these capacities are signed. */
export function openingTerms(instance: Procurement, capacities: readonly number[]): number[] {
  return Terms.of(instance).opening(reservedVolumes(instance, capacities));
}

/** A sentence on each rule or package that these capacities break. */
export function termsBroken(instance: Procurement, capacities: readonly number[]): string[] {
  return Terms.of(instance).broken(reservedVolumes(instance, capacities));
}

/** What a carrier hauls of these shipments. One whose loads are counted shares no shipment. */
export function hauledBy(
  shipments: readonly Shipment[],
  volumes: ArrayLike<number>,
): (carrier: number) => number {
  return (wanted) => sum(shipments.map(({ carrier }, k) => (carrier === wanted ? volumes[k] : 0)));
}
