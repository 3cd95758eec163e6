import { type DateOrder, dayOf, type Moment, partOf, readPart } from "../cells/dates.js";
import { isNumeric } from "../cells/numbers.js";
import { type Cell, isFilled, textOf } from "../sheet.js";
import type { Layout } from "./layout.js";
import { Columns, wholeOf, yearOf } from "./time-columns.js";

/** How a table tells the time. */
export interface Clock {
  /** The column to name in messages; none where the rows are simply taken in order. */
  column?: number;
  /** Every column that tells time, used or not. */
  columns: Set<number>;
  /** What had to be assumed. */
  note?: string;
  /** The moment of each entry, or null where it has none. */
  read(order: DateOrder): (Moment | null)[];
}

const TOTAL = /^((grand|sub)[ -]?)?(totals?|all|sum|summe|gesamt|totaal|average|mean)\b/i;

/** The month in which the rows' years begin, where they run on through December within one year. */
function firstMonthOfYear(moments: readonly (Moment | null)[]): number {
  const months = moments.flatMap((moment) => (moment?.unit === "month" ? moment.count : []));
  const jump = (size: number): number =>
    months.findIndex((month, i) => Math.abs(month - months[i - 1]) === size);
  const [turn, wrap] = [jump(13), jump(11)];
  if (turn < 0 || wrap < 0 || Math.min(months[wrap], months[wrap - 1]) % 12 !== 0) return 0;
  return Math.max(months[turn], months[turn - 1]) % 12;
}

/** A year and a part of it. The year may be written once, on the first of its rows. */
function splitClock(
  columns: Columns,
  year: number,
  part: number,
  day?: number,
): Pick<Clock, "read" | "note"> {
  const usual = columns.usualPart(part);
  let current: number | null = null;
  const moments = columns.layout.entries.map(({ cells }) => {
    const found = readPart(cells[part] ?? null, usual);
    if (isFilled(cells[year]) && (found || yearOf(cells[year]))) current = yearOf(cells[year]);
    if (!found || current === null) return null;
    if (day === undefined) return partOf(current, found.part, found.number);
    return dayOf(current, found.number, wholeOf(cells[day]) ?? NaN);
  });
  const first = firstMonthOfYear(moments);
  if (first === 0) return { read: () => moments };
  const moved = moments.map((moment) =>
    moment && moment.count % 12 >= first ? { ...moment, count: moment.count - 12 } : moment,
  );
  return {
    read: () => moved,
    note: `The years begin in month ${first + 1}, and were taken to be named after the year in which they end.`,
  };
}

/** Finds the dates: in one column, as a year with a month, quarter or week, or as period numbers. */
export function findClock(layout: Layout): Clock {
  const columns = new Columns(layout);
  const { all } = columns;
  const each =
    (read: (cells: Cell[], order: DateOrder) => Moment | null): Clock["read"] =>
    (order) =>
      layout.entries.map(({ cells }) => read(cells, order));
  const dates = all.filter((column) => columns.holdsDates(column));
  const years = all.filter((column) => !dates.includes(column) && columns.holdsYears(column));
  const year =
    years.find((column) => !/fiscal|financial/i.test(layout.headings[column])) ?? years.at(0);
  const partLike = all.filter(
    (column) =>
      !years.includes(column) &&
      columns.mostly(column, (cell) => readPart(cell, columns.usualPart(column))),
  );
  // Terminals may be called T1 and T2, which are quarters only for want of anything better.
  const sure = partLike.filter(
    (column) =>
      columns.timeHeaded(column) ||
      columns.mostly(column, (cell) => readPart(cell)?.part === "month"),
  );
  const parts = sure.length + dates.length > 0 ? sure : partLike;
  const day = all.find(
    (column) => columns.headed(column, "day") && columns.mostly(column, wholeOf),
  );
  const counters = all.filter(
    (column) =>
      (columns.usualPart(column) ||
        column === day ||
        /^(period|t|time)$/i.test(layout.headings[column])) &&
      columns.mostly(column, wholeOf),
  );
  const used = new Set([
    ...dates,
    ...parts,
    ...counters,
    ...years.filter((column) => column === year || columns.timeHeaded(column)),
  ]);

  if (dates.length > 0) {
    const column = dates.find((one) => columns.timeHeaded(one)) ?? dates[0];
    const read = columns.dateReader(column);
    const isTotal = (cells: Cell[]): boolean =>
      parts.some((part) => TOTAL.test(textOf(cells[part])));
    return {
      column,
      columns: used,
      read: each((cells, order) => (isTotal(cells) ? null : read(cells[column] ?? null, order))),
    };
  }
  if (year !== undefined && parts.length > 0) {
    const rank = (column: number): number =>
      ["week", "month", undefined, "quarter"].indexOf(columns.usualPart(column));
    const candidates = day === undefined ? parts : parts.filter((column) => rank(column) > 0);
    const [column = parts[0]] = candidates.toSorted((a, b) => rank(a) - rank(b));
    return {
      column,
      columns: used,
      ...splitClock(columns, year, column, rank(column) > 0 ? day : undefined),
    };
  }
  const column = year ?? counters[0];
  if (column !== undefined) {
    const [unit, countOf] =
      year === undefined ? (["period", wholeOf] as const) : (["year", yearOf] as const);
    const read = (cells: Cell[]): Moment | null => {
      const count = countOf(cells[column]);
      return count === null ? null : { unit, count };
    };
    return { column, columns: used, read: each(read) };
  }
  let count = 0;
  const isObserved = (cells: Cell[]): boolean =>
    cells.some(isNumeric) && !TOTAL.test(textOf(cells.find(isFilled)));
  const moments = layout.entries.map(({ cells }): Moment | null =>
    isObserved(cells) ? { unit: "period", count: ++count } : null,
  );
  // A column headed as dates that cannot be read must not pass for no dates at all.
  const unread =
    all.find((one) => columns.timeHeaded(one) && !columns.mostly(one, isNumeric)) ?? parts[0];
  return {
    column: unread,
    columns: used,
    read: () => (unread === undefined ? moments : moments.map(() => null)),
  };
}
