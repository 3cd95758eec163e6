import { quote, InputError } from "@haulwise/core";
import type { DateOrder } from "../cells/dates.js";
import { isNumeric, type Parsed, readNumbers } from "../cells/numbers.js";
import { foldHeading, foldName, type Sheet } from "../sheet.js";
import type { TableOptions } from "../table.js";
import type { Frequency } from "./calendar.js";
import { chooseCandidates, findCandidates, whyNoFlow } from "./candidates.js";
import { findLayout } from "./layout.js";
import { assembleSeries, type HistorySeries } from "./series.js";
import { findClock } from "./clock.js";
import { findTimeline } from "./timeline.js";

/** What `readHistory` is told, where it would otherwise choose or refuse. */
export interface HistoryOptions extends TableOptions {
  /** The series to read, by heading or, in a long table, by label. By default, all that may be flows. */
  columns?: readonly string[];
  /** By default, the sheet with the most rows of numbers among those that have the columns. */
  sheet?: string;
  /** Settles dates such as 01/02/2024 where nothing else in the table does. */
  dateOrder?: DateOrder;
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

  const numbersIn = (column: number): Parsed[] => numbers.columns[columns.indexOf(column)];
  const series = assembleSeries([...chosen], numbersIn, { sheet, layout, timeline });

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
