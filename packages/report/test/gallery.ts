import { costDistribution, costSplit, fanSteps } from "@haulwise/figures";

export const HOSTILE = ["<b>", "=1+1", "__proto__", '"><img src=x>&amp;', "</title></svg><script>"];

export const result = {
  version: 1,
  model: "drayage",
  method: "sddp",
  seed: 1,
  seconds: 2,
  sense: "min",
  status: "gap-reached",
  objective: 125_400,
  halfWidth: 310,
  bound: 124_900,
  boundKind: "proven",
  gap: 0.00646,
  plan: {},
};

const range = (count) => Array.from({ length: count }, (_, i) => i);
const wobble = (i) => Math.abs(Math.sin(i * 12.9898) * 43758.5453) % 1;

export const carriers = (count) =>
  range(count).map((i) =>
    i % 7 ? `Carrier ${i}` : `Internationale Spedition Müller & Söhne GmbH ${i}`,
  );

/** A figure of every kind, about these names. */
export function gallery(names) {
  const volume = { label: "Volume", unit: "containers" };
  const period = { label: "Period" };
  const cost = { label: "Cost" };
  const few = names.slice(0, 5);
  const each = (make) => names.map(make);
  const stock = (i) =>
    range(40).map((p) => range(8).map((t) => i + t * 9 * (wobble(p + t + i) - 0.3)));
  const line = (i) =>
    range(9).map((x) => ({ x, y: 9e5 + 3e4 * (x - 4 - (i % 3)) ** 2, halfWidth: 2e4 }));
  const bars = each((label, i) => ({
    label,
    value: 900 * wobble(i + 1),
    series: i % 3 ? "left" : "taken",
  }));
  const days = range(30).flatMap((t) =>
    few.map((series, i) => ({ label: `${t + 1}`, series, value: 9 * wobble(t + i + 1) })),
  );
  const pairs = names.flatMap((a, i) => few.map((b, j) => [a, b, wobble(7 * i + j + 1)]));
  return [
    { kind: "bars", title: "Bids", category: "Carrier", value: volume, bars },
    {
      kind: "bars",
      title: "Loads",
      category: "Day",
      value: volume,
      bars: days,
      sequence: true,
      limit: { at: 40, label: "capacity" },
    },
    {
      kind: "intervals",
      title: "Means",
      category: "Carrier",
      value: cost,
      intervals: each((label, i) => ({ label, mean: 1e5 + 9e3 * wobble(i), halfWidth: 800 })),
    },
    {
      kind: "lines",
      title: "Curves",
      x: period,
      y: cost,
      series: each((name, i) => ({ name, points: line(i) })),
      markers: [{ at: 4, label: names[0] }],
    },
    {
      kind: "fans",
      title: "Stock",
      x: period,
      y: volume,
      fans: each((name, i) => ({ name, steps: fanSteps(stock(i)), limit: i + 60 })),
    },
    {
      kind: "flows",
      title: "Flows",
      value: volume,
      links: pairs.map(([from, to, x]) => ({ from, to, value: 90 * x })),
    },
    {
      kind: "usage",
      title: "Use",
      category: "Carrier",
      x: period,
      y: volume,
      rows: each((name, i) => ({
        name,
        capacity: range(8).map(() => (i % 2 ? null : 20)),
        used: range(8).map((t) => 20 * wobble(i + t)),
      })),
    },
    {
      kind: "patterns",
      title: "Patterns",
      size: { label: "Time", unit: "minutes" },
      capacity: 480,
      patterns: each((label, i) => ({
        count: 1 + (i % 9),
        items: [
          { size: 70 + (i % 50), count: 3, label },
          { size: 4, count: 25, label: names[0] },
        ],
      })),
    },
    {
      kind: "heatmap",
      title: "Correlation",
      row: "Carrier",
      column: "Site",
      value: { label: "Correlation" },
      cells: pairs.map(([row, column, x]) => ({ row, column, value: 2 * x - 1 })),
    },
    {
      kind: "table",
      title: "Rates",
      columns: [{ label: names[0] }, volume, { label: "Share", unit: "%" }],
      rows: each((name, i) => [name, 1e4 * wobble(i), i ? wobble(i) : null]),
    },
    costSplit([
      ["Transport", 98_000],
      ["Holding", 21_000],
      ["Shortage", 6400],
    ]),
    costDistribution(
      range(1000).map((i) => 1e5 + 2e4 * (wobble(i) + wobble(2 * i) + wobble(3 * i) ** 4)),
    ),
  ];
}
