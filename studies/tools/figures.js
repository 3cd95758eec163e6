/** A table figure, whose columns are plain labels. */
export function table(title, labels, rows) {
  return { kind: "table", title, columns: labels.map((label) => ({ label })), rows };
}

/** A saving as a share of the rival's cost, to a tenth of a percent. Its interval is rounded up. */
export function shareOf(cost, saving, halfWidth) {
  return {
    mean: Math.round((1000 * saving) / cost) / 1000,
    halfWidth: Math.ceil((1000 * halfWidth) / cost) / 1000,
  };
}
