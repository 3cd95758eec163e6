export function distinct<T>(values: readonly T[]): T[] {
  return [...new Set(values)];
}

/** The least and the greatest finite value, or [0, 1] without any. */
export function extent(values: readonly number[]): [number, number] {
  const finite = values.filter(Number.isFinite);
  if (finite.length === 0) return [0, 1];
  return [finite.reduce((a, b) => Math.min(a, b)), finite.reduce((a, b) => Math.max(a, b))];
}

export function largestFirst<T>(items: Iterable<T>, sizeOf: (item: T) => number): T[] {
  return Array.from(items, (item) => ({ item, size: sizeOf(item) }))
    .sort((a, b) => b.size - a.size)
    .map(({ item }) => item);
}

export function chunks<T>(items: readonly T[], size: number): T[][] {
  const count = Math.ceil(items.length / size);
  return Array.from({ length: count }, (_, i) => items.slice(i * size, (i + 1) * size));
}

/** At most `most` items, evenly spaced, with the first and the last among them. */
export function thin<T>(items: readonly T[], most: number): T[] {
  if (items.length <= most) return [...items];
  const step = (items.length - 1) / (most - 1);
  return Array.from({ length: most }, (_, i) => items[Math.round(i * step)]);
}
