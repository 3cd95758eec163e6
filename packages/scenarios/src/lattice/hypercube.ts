import type { Stream } from "../stream.js";

/**
 * `count` streams whose first `dimensions` numbers form a Latin hypercube: in each dimension, one
 * falls in each of `count` equal slices. Each stream alone is as random as any other.
 */
export function latinHypercube(count: number, dimensions: number, stream: Stream): Stream[] {
  const points = new Float64Array(count * dimensions);
  for (let dimension = 0; dimension < dimensions; dimension++) {
    const column = points.subarray(dimension * count, (dimension + 1) * count);
    for (let slice = 0; slice < count; slice++) {
      const other = Math.floor(stream.next() * (slice + 1));
      column[slice] = column[other];
      column[other] = Math.min((slice + stream.next()) / count, 1 - Number.EPSILON);
    }
  }
  return Array.from({ length: count }, (_, point) => {
    let dimension = 0;
    return {
      next: () => (dimension < dimensions ? points[dimension++ * count + point] : stream.next()),
    };
  });
}
