import { quote, type Fault, InputError } from "@haulwise/core";
import type { DateOrder } from "../cells/dates.js";
import { isNumeric, type Parsed, readNumbers } from "../cells/numbers.js";
import { foldHeading, foldName, isFilled, placeIn, type Sheet, textOf } from "../sheet.js";
import type { TableOptions } from "../table.js";
import type { Frequency } from "./calendar.js";
import { type Candidate, chooseCandidates, findCandidates, whyNoFlow } from "./candidates.js";
import { findLayout, type Layout } from "./layout.js";
import { findClock } from "./time-columns.js";
import { findTimeline, type Timeline } from "./timeline.js";

/** What `readHistory` is told, where it would otherwise choose or refuse. */
export interface HistoryOptions extends TableOptions {
  /** The series to read, by heading or, in a long table, by label. By default, all that may be flows. */
  columns?: readonly string[];
  /** By default, the sheet with the most rows of numbers among those that have the columns. */
  sheet?: string;
  /** Settles dates such as 01/02/2024 where nothing else in the table does. */
  dateOrder?: DateOrder;
}

/** One quantity in consecutive periods. */
export interface HistorySeries {
  name: string;
  /** The index of its first period. Series may begin and end at different times. */
  first: number;
  values: number[];
}

/** Evenly spaced observations, oldest first. */
export interface History {
  frequency: Frequency;
  /** The periods in a week if they are days, else in a year; 1 where that is unknown. */
  seasonLength: number;
  series: HistorySeries[];
  /** What was left out or assumed. */
  notes: string[];
  /** A period's name, such as `2024-03`, by its index from 0. It may lie in the future. */
  label(period: number): string;
}

const ROWS_SAMPLED = 2000;

function chooseSheet(
  sheets: readonly Sheet[],
  { sheet: name, columns = [] }: HistoryOptions,
): Sheet {
  if (name === undefined && sheets.length === 1) return sheets[0];
  const worth = ({ rows }: Sheet): number => {
    const some = rows.slice(0, ROWS_SAMPLED);
    const words = new Set(
      some.flatMap((row) => row.map((cell) => (typeof cell === "string" ? foldHeading(cell) : ""))),
    );
    const held = columns.filter((column) => words.has(foldHeading(column))).length;
    return held * (ROWS_SAMPLED + 1) + some.filter((row) => row.some(isNumeric)).length;
  };
  const chosen =
    name === undefined
      ? sheets.map((sheet) => ({ sheet, worth: worth(sheet) })).sort((a, b) => b.worth - a.worth)[0]
          ?.sheet
      : sheets.find((sheet) => foldName(sheet.name) === foldName(name));
  if (chosen) return chosen;
  throw new InputError(
    `has no sheet called ${quote(name ?? "")}. Choose from ${sheets.map((sheet) => quote(sheet.name)).join(", ")}.`,
  );
}

interface Context {
  sheet: Sheet;
  layout: Layout;
  timeline: Timeline;
  /** By message and place, as series that share their rows would each report the same gap. */
  faults: Map<string, Fault>;
}

/** A candidate's values in order of time, without the blanks at either end. */
function seriesOf(
  candidate: Candidate,
  parsed: readonly Parsed[],
  { sheet, layout, timeline, faults }: Context,
): HistorySeries {
  const { dated, undated, calendar } = timeline;
  const fault = (message: string, row: number, column?: string): void => {
    const place = placeIn(sheet, row, column && quote(column));
    faults.set(`${place} ${message}`, { place, message });
  };
  const ordered = candidate.members.toSorted((a, b) => dated[a].index - dated[b].index);
  const observed = (member: number): boolean => parsed[member] !== null;
  const kept = ordered.slice(
    Math.max(0, ordered.findIndex(observed)),
    ordered.findLastIndex(observed) + 1,
  );
  const whose = candidate.aliases[1] && ` of ${quote(candidate.aliases[1])}`;
  const values = kept.map((member, i) => {
    const { row, index, under = layout.headings[candidate.column] } = dated[member];
    const before = dated[kept[i - 1]];
    if (before?.index === index) {
      fault(
        `${calendar.label(index)}${whose} is also in row ${before.row}. Keep one row for each ${calendar.frequency}, adding them up if both count.`,
        row,
      );
    } else if (before && index > before.index + 1) {
      const [from, to] = [calendar.label(before.index + 1), calendar.label(index - 1)];
      const suspect =
        faults.size < 100 &&
        undated.find(
          (entry) => Math.abs(entry.row - row) === 1 && Math.abs(entry.row - before.row) === 1,
        );
      const mend = suspect
        ? `Mend the date in row ${suspect.row}.`
        : `Add ${from === to ? "it" : "them"}, with 0 if nothing moved.`;
      fault(
        `${from === to ? `${from}${whose} is` : `${from} to ${to}${whose} are`} missing before this row. ${mend}`,
        row,
      );
    }
    const value = parsed[member];
    if (typeof value === "number") return value;
    fault(
      value?.message ??
        `has no value for ${calendar.label(index)}. Fill it in, with 0 if nothing moved.`,
      row,
      under,
    );
    return NaN;
  });
  if (kept.length === 0)
    fault(`${quote(candidate.name)} has no values. Fill it in, or leave it out.`, 0);
  return { name: candidate.name, first: dated[kept[0]]?.index, values };
}

/** In a CSV file, an unquoted 1,234 splits in two and shifts the rest of its row. */
function refuseSplitCells({ sheet, layout, timeline, faults }: Context): void {
  const headed = sheet.rows.find(
    (row) =>
      row.some((cell, i) => isFilled(cell) && textOf(cell) === layout.headings[i]) &&
      row.length > 1,
  );
  if (!sheet.separator || layout.melted || !headed) return;
  const overfull = timeline.dated.filter(({ cells }) => cells.slice(headed.length).some(isNumeric));
  for (const { row } of overfull) {
    const message = `has more cells than there are headings. Add a heading, or put quotation marks around a number that holds ${quote(sheet.separator)}.`;
    faults.set(`${row}`, { place: placeIn(sheet, row), message });
  }
}

/**
 * Reads a table of past flows: a column a series, a row a period and series, or periods across the
 * page. Throws one `InputError` with every missing or repeated period and every unreadable cell.
 */
export function readHistory(sheets: readonly Sheet[], options: HistoryOptions = {}): History {
  const sheet = chooseSheet(sheets, options);
  const nothing = {
    place: sheet.place,
    message:
      "has no column of flows. It needs a row of headings, then a row a period with its date and numbers.",
  };
  const layout = findLayout(sheet);
  if (!layout || layout.entries.length === 0) throw new InputError(nothing);
  const clock = findClock(layout);
  const timeline = findTimeline(sheet, layout, clock, options.dateOrder);
  const { candidates, textColumns } = findCandidates(layout, clock, timeline);
  if (candidates.length === 0) throw new InputError(nothing);

  // Every column is read, wanted or not, since any of them may show the decimal mark.
  const columns = [...new Set(candidates.map(({ column }) => column))];
  const cells = columns.map((column) => timeline.dated.map((entry) => entry.cells[column]));
  const numbers = readNumbers(cells, { ...sheet, ...options });
  const leftOut = new Map<string | null, string[]>([["text", textColumns]]);
  const asked = options.columns?.length
    ? new Set(chooseCandidates(candidates, options.columns, sheet.place))
    : null;
  const reasons = columns.map((column, c) =>
    asked ? "not asked for" : whyNoFlow(layout.headings[column], cells[c], numbers.columns[c]),
  );
  const chosen =
    asked ?? new Set(candidates.filter(({ column }) => reasons[columns.indexOf(column)] === null));
  for (const { name, column } of candidates.filter((candidate) => !chosen.has(candidate))) {
    const reason = reasons[columns.indexOf(column)];
    leftOut
      .set(reason, leftOut.get(reason) ?? [])
      .get(reason)
      ?.push(name);
  }
  const omissions = [...leftOut]
    .filter(([, names]) => names.length > 0)
    .map(([reason, names]) => {
      const more = names.length > 6 ? ` and ${names.length - 6} more` : "";
      return `Left out as ${reason}: ${names.slice(0, 6).map(quote).join(", ")}${more}.`;
    });
  if (chosen.size === 0)
    throw new InputError({
      ...nothing,
      message: `has no column of flows. ${omissions.join(" ")} Ask for a column by name to read it anyway.`,
    });

  const context: Context = { sheet, layout, timeline, faults: new Map() };
  refuseSplitCells(context);
  if (context.faults.size > 0) throw new InputError([...context.faults.values()]);
  const series = [...chosen].map((candidate) =>
    seriesOf(candidate, numbers.columns[columns.indexOf(candidate.column)], context),
  );
  if (context.faults.size > 0) throw new InputError([...context.faults.values()]);

  const { frequency, seasonLength, label } = timeline.calendar;
  const origin = series.reduce((least, { first }) => Math.min(least, first), Infinity);
  const others = sheets
    .filter((other) => other !== sheet && other.rows.length > 0)
    .map(({ name }) => quote(name));
  const sheetNote =
    others.length > 0
      ? [`Read sheet ${quote(sheet.name)}, and left out ${others.join(", ")}.`]
      : [];
  return {
    frequency,
    seasonLength,
    series: series.map((one) => ({ ...one, first: one.first - origin })),
    notes: [
      ...(sheet.notes ?? []),
      ...sheetNote,
      ...layout.notes,
      ...timeline.notes,
      ...omissions,
      ...numbers.notes,
    ],
    label: (period) => label(origin + period),
  };
}
