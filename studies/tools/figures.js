/** A table figure, whose columns are plain labels. */
export function table(title, labels, rows) {
  return { kind: "table", title, columns: labels.map((label) => ({ label })), rows };
}
