import { InputError, quote } from "@haulwise/core";
import type { DateOrder, Moment } from "../cells/dates.js";
import { isNumeric } from "../cells/numbers.js";
import { listRows, placeIn, type Sheet, textOf } from "../sheet.js";
import { type Calendar, calendarOf } from "./calendar.js";
import type { Entry, Layout } from "./layout.js";
import type { Clock } from "./clock.js";

/** The entries that are observations, each with its period. */
export interface Timeline {
  calendar: Calendar;
  dated: (Entry & { index: number })[];
  /** The entries with numbers that belong to no single period, such as yearly totals. */
  undated: Entry[];
  notes: string[];
}

const UNITS = ["day", "month", "quarter", "year", "period"] as const;

interface Attempt {
  moments: (Moment | null)[];
  read: number;
  calendar: Calendar | null;
  gapless: boolean;
}

function attempt(all: (Moment | null)[]): Attempt {
  const tally = (unit: Moment["unit"]): number =>
    all.reduce((sum, moment) => sum + Number(moment?.unit === unit), 0);
  const tallies = UNITS.map(tally);
  // The finest unit that is more than a stray: a long run of yearly totals may precede the months.
  const unit = UNITS[tallies.findIndex((count) => 3 * count >= Math.max(...tallies))];
  const moments = all.map((moment) => (moment?.unit === unit ? moment : null));
  const seen = new Set<number>();
  for (const moment of moments) if (moment) seen.add(moment.count);
  const counts = [...seen].sort((a, b) => a - b);
  if (counts.length === 0) return { moments, read: 0, calendar: null, gapless: false };
  const calendar = calendarOf(unit, counts);
  const span = calendar.indexOf(counts[counts.length - 1]) - calendar.indexOf(counts[0]) + 1;
  return { moments, read: tallies[UNITS.indexOf(unit)], calendar, gapless: span === counts.length };
}

/** Dates that read both ways are settled only by one that does not, or by one way leaving gaps. */
function settleOrder(sheet: Sheet, layout: Layout, clock: Clock, notes: string[]): Attempt {
  const [days, months] = [attempt(clock.read("day-first")), attempt(clock.read("month-first"))];
  const differing = days.moments.findIndex(
    (moment, i) => moment?.count !== months.moments[i]?.count,
  );
  if (differing < 0) return days;
  if (days.read !== months.read) return days.read > months.read ? days : months;
  const { row, cells } = layout.entries[differing];
  const example = quote(textOf(cells[clock.column as number]));
  if (days.gapless !== months.gapless) {
    const first = days.gapless ? "day" : "month";
    notes.push(
      `Dates such as ${example} were read with the ${first} first, as the other way leaves gaps.`,
    );
    return days.gapless ? days : months;
  }
  const gaps = days.gapless ? "" : " Read either way, some periods are missing.";
  throw new InputError({
    place: placeIn(sheet, row, quote(layout.headings[clock.column as number])),
    message: `day and month cannot be told apart in ${example}.${gaps} Write dates as 2024-12-31, or give the date order: day-first or month-first.`,
  });
}

export function findTimeline(
  sheet: Sheet,
  layout: Layout,
  clock: Clock,
  order?: DateOrder,
): Timeline {
  const notes =
    clock.column === undefined
      ? ["No column holds dates, so the rows were taken as periods in order."]
      : [];
  if (clock.note) notes.push(clock.note);
  const { moments, calendar } = order
    ? attempt(clock.read(order))
    : settleOrder(sheet, layout, clock, notes);
  if (!calendar) {
    const column = clock.column ?? 0;
    const [{ row, cells }] = layout.entries;
    throw new InputError({
      place: placeIn(sheet, row, quote(layout.headings[column])),
      message: `${quote(textOf(cells[column]))} is not a date with its year. Write dates as 2024-12-31 or 2024-12, or add a column "Year".`,
    });
  }
  const dated: Timeline["dated"] = [];
  layout.entries.forEach(({ row, cells, under }, i) => {
    // Spelt out, as objects made by spreading are several times slower to make and to read.
    if (moments[i]) dated.push({ row, cells, under, index: calendar.indexOf(moments[i].count) });
  });
  const rest = layout.entries.filter((_, i) => !moments[i]);
  const undated = rest.filter(({ cells }) =>
    cells.some((cell, column) => !clock.columns.has(column) && isNumeric(cell)),
  );
  const totals = new Set(undated.map(({ row }) => row));
  const remarks = rest.map(({ row }) => row).filter((row) => !totals.has(row));
  if (totals.size > 0) {
    const words = [...clock.columns]
      .sort((a, b) => a - b)
      .map((column) => textOf(undated[0].cells[column]))
      .join(" ")
      .trim();
    const count = `${totals.size} ${totals.size === 1 ? "row that is" : "rows that are"}`;
    notes.push(
      `Left out ${count} not for one ${calendar.frequency}${words && `, such as ${quote(words)}`}: ${listRows([...totals])}.`,
    );
  }
  if (remarks.length > 0) notes.push(`Left out as notes: ${listRows(remarks)}.`);
  return { calendar, dated, undated, notes };
}
