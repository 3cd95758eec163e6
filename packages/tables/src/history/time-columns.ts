import {
  type DateOrder,
  dayOf,
  isYear,
  type Moment,
  partOf,
  readMoment,
  readPart,
} from "../cells/dates.js";
import { isNumeric } from "../cells/numbers.js";
import { type Cell, foldHeading, isFilled, textOf } from "../sheet.js";
import type { Layout } from "./layout.js";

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

// Whole headings only: "Maritime" and "TEU per month" head flows.
const HEADINGS = {
  year: /^(year|yr|fy|yyyy|jahr|annee|an|ano|anno|jaar|ar|rok|年|年份)$/,
  month: /^(month|mon|mo|mm|monat|mois|mes|mese|maand|ma?an[ae]d|月|月份)$/,
  quarter: /^(quarter|qtr|q|quartal|trimestre|kwartaal)$/,
  week: /^(week|wk|kw|woche|semaine|semana)$/,
  day: /^(day|dd|tag|jour|dia|dag|日)$/,
  date: /^(date(time)?|datum|fecha|data|ds|t|time(stamp|period)?|period[eo]?|zeit(raum)?|yearmonth|monthyear|yyyymm(dd)?|日期)$/,
};
const QUALIFIERS =
  /^(fiscal|financial|calendar|kalender|iso|report(ing)?|ref(erence)?|start|end)|(name|no|num|number|id|key|code|of|(start|end|beginn)(ing|date)?)$/g;
const TOTAL = /^((grand|sub)[ -]?)?(totals?|all|sum|summe|gesamt|totaal|average|mean)\b/i;
const ENTRIES_SAMPLED = 400;
// A spreadsheet counts days from the end of 1899; these are 1954 and 2119.
const SERIALS = { from: 20_000, to: 80_000, of1970: 25_569 };

type Part = "month" | "quarter" | "week";

function yearOf(cell: Cell | undefined): number | null {
  const year = Number(/^(?:[CF]Y ?)?(\d{4})(?:\.0+|年| ?[*#]| ?\(\w\))?$/i.exec(textOf(cell))?.[1]);
  return isYear(year) ? year : null;
}

function wholeOf(cell: Cell | undefined): number | null {
  const digits = /^(?:\p{L}+ ?)?(\d+)(?:\.0+)?$/u.exec(textOf(cell))?.[1];
  return digits === undefined ? null : Number(digits);
}

class Columns {
  readonly all: number[];
  private readonly names: string[];
  private readonly samples: Cell[][];

  constructor(readonly layout: Layout) {
    const { headings, entries, melted } = layout;
    const stride = Math.ceil(entries.length / ENTRIES_SAMPLED);
    const some = entries.filter(
      ({ cells }, i) => (i < 50 || i % stride === 0) && cells.some(isNumeric),
    );
    this.all = [...headings.keys()].slice(0, melted ? -1 : undefined);
    this.names = headings
      .map((heading) => foldHeading(heading.replace(/\(.*\)/, "")))
      .map((name) =>
        Object.values(HEADINGS).some((pattern) => pattern.test(name))
          ? name
          : name.replace(QUALIFIERS, ""),
      );
    this.samples = this.all.map((column) =>
      some.map(({ cells }) => cells[column]).filter(isFilled),
    );
  }

  headed(column: number, kind: keyof typeof HEADINGS): boolean {
    return HEADINGS[kind].test(this.names[column]);
  }

  timeHeaded(column: number): boolean {
    return Object.values(HEADINGS).some((pattern) => pattern.test(this.names[column]));
  }

  mostly(column: number, test: (cell: Cell) => unknown): boolean {
    const cells = this.samples[column];
    return 2 * cells.filter(test).length > cells.length;
  }

  /** Years that are headed as such, or that stand first and change by 1 at most. */
  holdsYears(column: number): boolean {
    if (!this.mostly(column, yearOf)) return false;
    const years = this.samples[column].map(yearOf).filter((year) => year !== null);
    const steady = years.filter((year, i) => i === 0 || Math.abs(year - years[i - 1]) <= 1).length;
    return this.timeHeaded(column) || (column < 2 && steady > 0.9 * years.length);
  }

  usualPart(column: number): Part | undefined {
    return (["month", "quarter", "week"] as const).find((part) => this.headed(column, part));
  }

  /** Bare numbers count as dates only under a heading that says so, as 202401 may be a flow. */
  dateReader(column: number): (cell: Cell, order: DateOrder) => Moment | null {
    const headed =
      this.timeHeaded(column) ||
      (column === 0 && this.mostly(0, (cell) => /^(19|20)\d{4}(\d\d)?$/.test(textOf(cell))));
    const read = (cell: Cell, order: DateOrder): Moment | null => {
      if (!headed && isNumeric(cell)) return null;
      const serial = cell instanceof Date ? NaN : Number(cell);
      if (serial > SERIALS.from && serial < SERIALS.to)
        return { unit: "day", count: Math.floor(serial) - SERIALS.of1970 };
      // As a number, October 2024.10 has lost its last digit.
      return readMoment(
        typeof cell === "number" && !Number.isInteger(cell) ? cell.toFixed(2) : cell,
        order,
      );
    };
    // A long table repeats each date for every series.
    let last: { cell?: Cell; order?: DateOrder; moment: Moment | null } = { moment: null };
    return (cell, order) => {
      if (cell !== last.cell || order !== last.order)
        last = { cell, order, moment: read(cell, order) };
      return last.moment;
    };
  }

  holdsDates(column: number): boolean {
    const read = this.dateReader(column);
    return this.mostly(
      column,
      (cell) => ((read(cell, "day-first") ?? read(cell, "month-first"))?.unit ?? "year") !== "year",
    );
  }
}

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
