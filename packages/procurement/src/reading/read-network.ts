import { quote } from "@haulwise/core";
import { listWith, placeOf } from "@haulwise/schema";
import type { Checks, Ids, Path } from "@haulwise/schema";
import type { Bid, Lane, Site } from "../instance.js";
import type { ParsedFile } from "./schema.js";

type Ends = { from: string; to: string };

/** The ids that other parts of a file refer to. */
export interface Names {
  suppliers: Ids;
  customers: Ids;
}

const DEAD_BIDS_NAMED = 5;

export function readSite(site: ParsedFile["suppliers"][number], path: Path, checks: Checks): Site {
  const { id, initialStock, capacity = Infinity, holdingCost } = site;
  const overflowCost = capacity === Infinity ? null : (site.overflowCost ?? null);
  if (overflowCost !== null && overflowCost < holdingCost) {
    checks.warn(
      [...path, "overflowCost"],
      "is below holdingCost, so all stock is charged at the cheaper overflowCost. " +
        "It is paid in place of holdingCost, not on top.",
    );
  }
  return { id, initialStock, capacity, holdingCost, overflowCost };
}

const pairKey = ({ from, to }: Ends): string => JSON.stringify([from, to]);

export function readLanes(file: ParsedFile, periods: number, names: Names, checks: Checks): Lane[] {
  const seen = new Map<string, number>();
  return file.lanes.map((lane, index) => {
    const path = ["lanes", index];
    const twin = seen.get(pairKey(lane));
    if (twin === undefined) seen.set(pairKey(lane), index);
    else checks.fault(path, `joins the same sites as ${placeOf(["lanes", twin])}. Keep one.`);
    return {
      id: lane.id ?? `${lane.from}-${lane.to}`,
      supplier: names.suppliers.find(lane.from, [...path, "from"]),
      customer: names.customers.find(lane.to, [...path, "to"]),
      transitTime: lane.transitTime,
      spotRate:
        lane.spotRate === undefined
          ? null
          : checks.perPeriod(lane.spotRate, periods, [...path, "spotRate"]),
    };
  });
}

function parseShipments(
  bid: ParsedFile["bids"][number],
  transitTime: number | number[],
  periods: number,
  path: Path,
  checks: Checks,
): Bid["shipments"] {
  let { departures } = bid;
  if (!Array.isArray(departures)) {
    const slowest = [transitTime].flat().reduce((a, b) => Math.max(a, b), 0);
    const { first, every, last = periods - slowest } = departures;
    const length = Math.max(0, Math.floor((last - first) / every) + 1);
    departures = Array.from({ length }, (_, index) => first + index * every);
  }
  const times = checks.perPeriod(
    transitTime,
    departures.length,
    [...path, "transitTime"],
    "departure",
  );
  const shipments = departures.map((period, index) => ({
    departure: period - 1,
    arrival: period - 1 + times[index],
  }));
  const late = shipments.find(({ arrival }) => arrival >= periods);
  if (late) {
    checks.fault(
      [...path, "departures"],
      `the shipment of period ${late.departure + 1} arrives in period ${late.arrival + 1}, ` +
        `but the last period is ${periods}. Remove that departure, or add a stage.`,
    );
  }
  return shipments;
}

/** Says once which bids can never be accepted, and leaves them out. */
function withoutDeadBids(bids: Bid[], checks: Checks): Bid[] {
  const dropping = (dead: (bid: Bid) => boolean, fault: string): void => {
    const ids = bids.filter(dead).map(({ id }) => quote(id));
    if (ids.length === 0) return;
    checks.warn(
      ["bids"],
      `${listWith("and", ids, DEAD_BIDS_NAMED)} can never be accepted: ${fault}.`,
    );
    bids = bids.filter((bid) => !dead(bid));
  };
  dropping((bid) => bid.minCapacity > bid.maxCapacity, "the least capacity is above the most");
  dropping((bid) => bid.shipments.length === 0, "no shipment leaves and arrives in time");
  return bids;
}

export function readBids(file: ParsedFile, periods: number, names: Names, checks: Checks): Bid[] {
  checks.ids(file.bids, ["bids"], "bid");
  const lanes = new Map(file.lanes.map((lane, index) => [pairKey(lane), index]));
  const bids = file.bids.map((bid, index): Bid => {
    const path = ["bids", index];
    const supplier = names.suppliers.find(bid.from, [...path, "from"]);
    const customer = names.customers.find(bid.to, [...path, "to"]);
    const lane = lanes.get(pairKey(bid)) ?? -1;
    if (lane < 0 && supplier >= 0 && customer >= 0) {
      checks.fault(path, `no lane goes from ${quote(bid.from)} to ${quote(bid.to)}. Add one.`);
    }
    const transitTime = bid.transitTime ?? file.lanes[lane]?.transitTime ?? 0;
    const { id, carrier = id, rate, shipmentCost, minCapacity, maxCapacity } = bid;
    const shipments = parseShipments(bid, transitTime, periods, path, checks);
    return { id, carrier, lane, rate, shipmentCost, minCapacity, maxCapacity, shipments };
  });
  return withoutDeadBids(bids, checks);
}
