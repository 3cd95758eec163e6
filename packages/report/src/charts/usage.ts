import { sum } from "@haulwise/core";
import type { UsageFigure } from "@haulwise/figures";
import * as Plot from "@observablehq/plot";
import { formatNumber, formatQuantity } from "../format.js";
import { markup, type Markup } from "../html.js";
import { extent, largestFirst } from "../lists.js";
import { legend, MAIN, PALE } from "./colours.js";
import { panels, type Panel } from "./panels.js";

type Holder = UsageFigure["rows"][number];

// Capacity further above its use than this, as a spot market's often is, would flatten the bars.
const FARTHEST_CAPACITY = 20;

function usagePanel({ x, y }: UsageFigure, row: Holder): Panel {
  const periods = row.used.map((used, i) => ({ at: i + 1, used, capacity: row.capacity[i] }));
  const limited = periods.filter(({ capacity }) => Number.isFinite(capacity));
  const capacities = limited.map(({ capacity }) => capacity as number);
  const top = FARTHEST_CAPACITY * extent(row.used)[1] || Infinity;
  const inView = extent(capacities)[1] <= top;
  const bar = {
    x1: ({ at }: { at: number }) => at - 0.4,
    x2: ({ at }: { at: number }) => at + 0.4,
    title: ({ at, used, capacity }: (typeof periods)[number]) =>
      `${x.label} ${at}: ${formatQuantity(used, y.unit)}` +
      (Number.isFinite(capacity) ? ` of ${formatNumber(capacity)}` : ""),
  };
  const share = sum(limited.map(({ used }) => used)) / sum(capacities);
  const remark = Number.isFinite(share) ? `${formatNumber(share, "%")} used` : "no capacity";
  return {
    name: row.name,
    remark: limited.length === 0 ? "no limit" : remark,
    xs: periods.map(({ at }) => at),
    ys: [...row.used, ...(inView ? capacities : [])],
    marks: [
      inView ? Plot.rectY(limited, { ...bar, y: "capacity", fill: PALE }) : null,
      Plot.rectY(periods, { ...bar, y: "used", fill: MAIN }),
      Plot.ruleY([0]),
    ],
  };
}

export function usageChart(figure: UsageFigure): Markup | null {
  if (figure.rows.length === 0) return null;
  const rows = largestFirst(figure.rows, ({ used }) => sum(used));
  const key = legend([
    ["used", MAIN],
    ["capacity left", PALE],
  ]);
  return markup`${key}${panels(rows, figure, (row) => usagePanel(figure, row))}`;
}
