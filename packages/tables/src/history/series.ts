import { type Fault, InputError, quote } from "@haulwise/core";
import { isNumeric, type Parsed } from "../cells/numbers.js";
import { isFilled, placeIn, type Sheet, textOf } from "../sheet.js";
import type { Candidate } from "./candidates.js";
import type { Layout } from "./layout.js";
import type { Timeline } from "./timeline.js";

/** One quantity in consecutive periods. */
export interface HistorySeries {
  name: string;
  /** The index of its first period. Series may begin and end at different times. */
  first: number;
  values: number[];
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

/** The candidates as series. Throws one `InputError` with every gap, repeat and unreadable cell. */
export function assembleSeries(
  candidates: readonly Candidate[],
  numbersIn: (column: number) => readonly Parsed[],
  table: Omit<Context, "faults">,
): HistorySeries[] {
  const context: Context = { ...table, faults: new Map() };
  refuseSplitCells(context);
  if (context.faults.size > 0) throw new InputError([...context.faults.values()]);
  const series = candidates.map((one) => seriesOf(one, numbersIn(one.column), context));
  if (context.faults.size > 0) throw new InputError([...context.faults.values()]);
  return series;
}
