function valueSurface(rows) {
  const cells = rows
    .filter(({ levels }) => levels.firstPeriod === 1)
    .map(({ levels, objective }) => ({
      column: String(levels["instance.entries.port.initialStock"]),
      row: String(levels["instance.exits.hub.initialStock"]),
      value: Math.round(objective),
    }));
  return {
    kind: "heatmap",
    title: "Cost by opening stock, in period 1",
    note: "Without reservations. A negative stock is a backlog.",
    column: "Stock at the entry",
    row: "Stock at the exit",
    value: { label: "Cost to the end" },
    cells,
  };
}

export default ({ experiment }) => ({
  values: valueSurface(experiment("drayage-capacity-values-full")),
});
