import { sumOf } from "@haulwise/core";
import { amount, counted } from "@haulwise/figures";
import type { Checks } from "@haulwise/schema";
import { median, ODD_RATIO } from "../reading/bids.js";
import { nameOf } from "../reading/lane-names.js";
import { findLane, type Parties } from "../reading/parties.js";
import type { Shipment } from "../schema.js";

const DAY = 86_400_000;
// 1 January 1970 was a Thursday, and weeks begin on Monday.
const DAYS_SINCE_MONDAY = 3;

/** A shipment on one of the tender's lanes, in one of the log's whole weeks. */
export interface Load extends Pick<Shipment, "carrier" | "rate" | "rejectedBy"> {
  week: number;
  lane: number;
  loads: number;
  status: NonNullable<Shipment["status"]>;
}

/** A log by week. A week with no row at all is missing, not idle, and is not among them. */
export interface Weeks {
  /** Each week's Monday. */
  dates: string[];
  loads: Load[];
}

/** The items under each key from 0 to `count`. */
export function groupBy<Item>(
  items: readonly Item[],
  count: number,
  keyOf: (item: Item) => number,
): Item[][] {
  const groups = Array.from({ length: count }, (): Item[] => []);
  for (const item of items) groups[keyOf(item)].push(item);
  return groups;
}

/** The log's weeks, less a first or last one that has fewer working days than the rest. */
function wholeWeeks(days: readonly number[], note: (message: string) => void): number[] {
  const daysOf = new Map<number, number[]>();
  for (const day of new Set(days)) {
    const week = Math.floor((day + DAYS_SINCE_MONDAY) / 7);
    daysOf.set(week, [...(daysOf.get(week) ?? []), (((day + DAYS_SINCE_MONDAY) % 7) + 7) % 7]);
  }
  const weeks = [...daysOf.keys()].sort((a, b) => a - b);
  if (weeks.length < 3) return weeks;
  const span = (week: number, end: (...days: number[]) => number): number =>
    end(...daysOf.get(week)!);
  const usual = (end: (...days: number[]) => number): number =>
    median(weeks.map((week) => span(week, end)));
  const FRIDAY = 4;
  const lateStart = span(weeks[0], Math.min) > usual(Math.min);
  const earlyEnd = span(weeks.at(-1)!, Math.max) < Math.min(FRIDAY, usual(Math.max));
  if (lateStart) note(`The week of ${mondayOf(weeks.shift()!)} is incomplete, and is left out.`);
  if (earlyEnd) note(`The week of ${mondayOf(weeks.pop()!)} is incomplete, and is left out.`);
  const missing = weeks.at(-1)! - weeks[0] + 1 - weeks.length;
  if (missing > 0)
    note(
      `It has no row at all in ${counted(missing, "week")} between its first and last, which do not count as idle.`,
    );
  return weeks;
}

function mondayOf(week: number): string {
  return new Date((7 * week - DAYS_SINCE_MONDAY) * DAY).toISOString().slice(0, 10);
}

export function readWeeks(shipments: readonly Shipment[], parties: Parties, checks: Checks): Weeks {
  const note = (message: string): void => checks.warn(["shipments"], message);
  const days = shipments.map(({ date }) => Date.parse(date) / DAY);
  const weeks = wholeWeeks(days, note);
  const positions = new Map(weeks.map((week, position) => [week, position]));
  const elsewhere = new Map<string, number>();
  const loads: Load[] = [];
  shipments.forEach((shipment, row) => {
    const { carrier, rate, rejectedBy, loads: count = 1, status = "contract" } = shipment;
    const [name, lane] = [nameOf(shipment), findLane(parties.laneNames, shipment)];
    const week = positions.get(Math.floor((days[row] + DAYS_SINCE_MONDAY) / 7));
    if (name === undefined)
      checks.fault(["shipments", row], "names no lane. Give its id, or both of its ends.");
    else if (lane < 0) elsewhere.set(name, (elsewhere.get(name) ?? 0) + 1);
    else if (week !== undefined && count > 0)
      loads.push({ week, lane, carrier, rate, rejectedBy, loads: count, status });
  });
  if (elsewhere.size > 0) {
    const [[busiest]] = [...elsewhere].sort((a, b) => b[1] - a[1]);
    const rows = counted(
      sumOf(elsewhere.values(), (count) => count),
      "row",
    );
    note(
      `Left out ${rows} on ${counted(elsewhere.size, "lane")} outside the tender, most of all ${JSON.stringify(busiest)}.`,
    );
  }
  // A load at an absurd price still moved, so it loses only its price.
  let odd = 0;
  for (const own of groupBy(loads, parties.lanes.length, ({ lane }) => lane)) {
    const usual = median(own.flatMap(({ rate }) => rate ?? []));
    for (const load of own) {
      if (!(load.rate! >= ODD_RATIO * usual || ODD_RATIO * load.rate! <= usual)) continue;
      load.rate = undefined;
      odd++;
    }
  }
  if (odd > 0)
    note(
      `The price is ignored in ${counted(odd, "row")}, being ${amount(ODD_RATIO)} times above or below its lane's usual one.`,
    );
  return { dates: weeks.map(mondayOf), loads };
}
