const row = (method, periods, seed) => ({
  key: `${method} ${periods} ${seed}`,
  model: "fleet",
  levels: { instance: "<b>year", method, periods },
  seed,
  status: "evaluated",
  sense: "min",
  objective: 1000 * periods + 300 * seed + (method === "first-fit" ? 70 : 0),
  halfWidth: 0,
  bound: null,
  boundKind: null,
  gap: null,
  seconds: (periods ** 2 * (method === "first-fit" ? 1 : 9)) / 1000,
  size: periods,
  measures: { "plan.regularAssets": periods + seed },
  message: null,
});

const rows = ["column-generation", "first-fit"].flatMap((method) =>
  [2, 4, 8, 52].flatMap((periods) => [1, 2, 3].map((seed) => row(method, periods, seed))),
);

/** A sweep in which first-fit always costs 70 more, and one run failed. */
export const sweep = {
  version: 1,
  kind: "experiment",
  name: "Fleets by horizon",
  factors: ["instance", "method", "periods"],
  sizeLabel: "periods",
  machines: [],
  rows: [
    ...rows,
    { ...row("compact", 52, 1), status: "failed", objective: null, message: "<b>No" },
  ],
};
