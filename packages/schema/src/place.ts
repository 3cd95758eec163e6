import { quote } from "@haulwise/core";

/** Keys into parsed data, from its root. */
export type Path = readonly (string | number)[];

const PLAIN_KEY = /^[A-Za-z_]\w*$/;

/** A path as it is written in messages: `sources[2].capacity` or `inflow["Port A"]`. */
export function placeOf(path: Path): string {
  const steps = path.map((key) => {
    if (typeof key === "number") return `[${key}]`;
    return PLAIN_KEY.test(key) ? `.${key}` : `[${quote(key)}]`;
  });
  return steps.join("").replace(/^\./, "");
}

/** `a`, `a or b`, `a, b or c`. Items past the first `most` are only counted. */
export function listWith(word: "and" | "or", items: readonly string[], most = Infinity): string {
  if (items.length > most)
    return listWith(word, [...items.slice(0, most), `${items.length - most} more`]);
  if (items.length < 2) return items.join("");
  return `${items.slice(0, -1).join(", ")} ${word} ${items.at(-1)}`;
}
