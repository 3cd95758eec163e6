import { quote } from "@haulwise/core";
import type { HistorySeries } from "@haulwise/tables";

// Every pair is tried against every series.
const MOST_SEARCHED = 60;

function isSum(total: HistorySeries, parts: readonly HistorySeries[]): boolean {
  let compared = 0;
  const agrees = total.values.every((value, t) => {
    const sum = parts.reduce((all, { first, values }) => all + values[total.first + t - first], 0);
    compared += Number(sum > 0);
    // Published parts are rounded one by one.
    return !(Math.abs(sum - value) > Math.min(parts.length, value / 100));
  });
  return agrees && compared > 5;
}

/** A note on the series that only add up others, as a plan must not count both. */
export function totalsAmong(series: readonly HistorySeries[]): string[] {
  if (series.length < 3 || series.length > MOST_SEARCHED) return [];
  const moving = series.filter(({ values }) => values.some((value) => value > 0));
  const totals = moving.filter((total) => {
    const others = moving.filter((other) => other !== total);
    return (
      others.some((a, i) => others.slice(i + 1).some((b) => isSum(total, [a, b]))) ||
      (others.length > 2 && isSum(total, others))
    );
  });
  if (totals.length === 0) return [];
  const names = totals
    .slice(0, 4)
    .map(({ name }) => quote(name))
    .join(", ");
  const more = totals.length > 4 ? ` and ${totals.length - 4} more` : "";
  return [
    `Fitted, but the sum of other series: ${names}${more}. Use a total or its parts in a plan, never both.`,
  ];
}
