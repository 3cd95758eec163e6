/** The total of some numbers. */
export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

/** The total of a value of each item. */
export function sumOf<Item>(
  items: Iterable<Item>,
  valueOf: (item: Item, position: number) => number,
): number {
  let total = 0;
  let position = 0;
  for (const item of items) total += valueOf(item, position++);
  return total;
}
