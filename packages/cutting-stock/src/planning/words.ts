import { amount, counted, percent } from "@haulwise/figures";
import type { Table } from "@haulwise/model-kit";
import { listWith } from "@haulwise/schema";
import { toNumber } from "../fractions.js";
import { costsOf, offcutOf, stockOf } from "../plan.js";
import type { CuttingPattern, CuttingPlan, PatternItem } from "../plan.js";
import { stocksOf, type CuttingStockProblem } from "../problem.js";

/** A length as it was written, or else as a number. */
function lengthInWords({ written, unit }: CuttingStockProblem, length: number): string {
  return written?.[length] ?? (unit ? `${length} ${unit}` : String(length));
}

/** The offcut to the digits that a saw could tell apart. */
export function offcutLength(problem: CuttingStockProblem, pattern: CuttingPattern): number {
  return Number(toNumber(offcutOf(problem, pattern)).toPrecision(6));
}

function sumOver({ patterns }: CuttingPlan, valueOf: (pattern: CuttingPattern) => number): number {
  return patterns.reduce((sum, pattern) => sum + pattern.count * valueOf(pattern), 0);
}

/** The bars that are cut, and the shares of their length that are kept and wasted. */
export function totalsOf(
  problem: CuttingStockProblem,
  plan: CuttingPlan,
): { bars: number; kept: number; waste: number } {
  const length = sumOver(plan, (pattern) => stockOf(problem, pattern).length);
  const used = sumOver(plan, ({ items }) => items.reduce((sum, i) => sum + i.size * i.count, 0));
  const kept = length && sumOver(plan, (pattern) => pattern.kept ?? 0) / length;
  const waste = length && 1 - used / length - kept;
  return { bars: sumOver(plan, () => 1), kept, waste: waste < 1e-12 ? 0 : waste };
}

function barsOf(plan: CuttingPlan, id: string): number {
  return sumOver(plan, ({ stock }) => Number(stock === id));
}

export function describe(problem: CuttingStockProblem, plan: CuttingPlan): string[] {
  const { bars, kept, waste } = totalsOf(problem, plan);
  const { stocks, stockLength, written, unit } = problem;
  if (plan.uncut) {
    const left = plan.uncut.reduce((sum, { count }) => sum + count, 0);
    return [`The stock runs out with ${counted(left, "piece")} uncut.`];
  }
  if (bars === 0) return ["Nothing is asked for, so cut nothing."];
  const each = stocks?.filter(({ id }) => barsOf(plan, id) > 0) ?? [];
  const length = written || unit ? lengthInWords(problem, stockLength) : amount(stockLength);
  const what = stocks
    ? `${counted(bars, "bar")} (${listWith(
        "and",
        each.map(({ id }) => `${amount(barsOf(plan, id))} of ${id}`),
      )})`
    : `${counted(bars, "stock length")} of ${length}`;
  const offcuts = sumOver(plan, (pattern) => Number(pattern.kept !== undefined));
  return [
    `Cut ${what}, in ${counted(plan.patterns.length, "pattern")}.`,
    waste === 0 ? "Nothing is wasted." : `${percent(waste)} of the stock is wasted.`,
    ...(offcuts > 0
      ? [`Keep ${counted(offcuts, "offcut")}, which is ${percent(kept)} of the stock.`]
      : []),
  ];
}

function withUnit({ unit }: CuttingStockProblem, heading: string): string {
  return unit ? `${heading} (${unit})` : heading;
}

/** A row a pattern, with every piece and its label. */
export function sawSheet(problem: CuttingStockProblem, { patterns }: CuttingPlan): Table {
  const { stocks, offcuts, written } = problem;
  const piece = ({ id, size, count }: PatternItem): string =>
    `${count} × ${written?.[size] ?? size}${id ? ` (${id})` : ""}`;
  return {
    name: "patterns",
    complete: true,
    columns: [
      ...["Pattern", "Times", ...(stocks ? ["Stock"] : []), "Pieces", withUnit(problem, "Offcut")],
      ...(offcuts ? ["Keep it"] : []),
    ],
    rows: patterns.map((pattern, p) => [
      ...[p + 1, pattern.count, ...(stocks ? [pattern.stock!] : [])],
      ...[pattern.items.map(piece).join(", "), offcutLength(problem, pattern)],
      ...(offcuts ? [pattern.kept === undefined ? null : "keep"] : []),
    ]),
  };
}

/** What each stock costs, what the kept offcuts give back, and the total. */
export function stockTable(problem: CuttingStockProblem, plan: CuttingPlan): Table {
  const { stock, kept } = costsOf(problem, plan);
  const rows: Table["rows"] = stocksOf(problem).map(({ id, length, cost, available = null }) => {
    const bars = problem.stocks ? barsOf(plan, id) : sumOver(plan, () => 1);
    return [id, length, available, bars, bars * cost];
  });
  if (kept > 0) rows.push(["Offcuts kept", null, null, null, -kept]);
  return {
    name: "stock",
    columns: ["Stock", withUnit(problem, "Length"), "Available", "Cut", "Cost"],
    rows: [...rows, ["Total", null, null, sumOver(plan, () => 1), stock - kept]],
  };
}

export function uncutTable(problem: CuttingStockProblem, uncut: readonly PatternItem[]): Table {
  return {
    name: "uncut",
    complete: true,
    columns: ["Item", withUnit(problem, "Size"), "Not cut"],
    rows: uncut.map(({ id = null, size, count }) => [id, size, count]),
  };
}

export function tables(problem: CuttingStockProblem, plan: CuttingPlan): Table[] {
  return [
    ...(plan.uncut ? [uncutTable(problem, plan.uncut)] : []),
    sawSheet(problem, plan),
    {
      name: "pieces",
      columns: ["Pattern", "Times", "Item", withUnit(problem, "Size"), "Count"],
      rows: plan.patterns.flatMap(({ count: times, items }, p) =>
        items.map(({ id = null, size, count }) => [p + 1, times, id, size, count]),
      ),
    },
    ...(problem.stocks ? [stockTable(problem, plan)] : []),
  ];
}
