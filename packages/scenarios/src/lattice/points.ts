export type Point = readonly number[];

/** One way in which things may turn out. */
export interface Outcome {
  probability: number;
  values: number[];
}

export function squaredDistance(a: Point, b: Point): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += (a[i] - b[i]) ** 2;
  return sum;
}

/** The index of the first of the lowest of `count` scores. */
export function lowestOf(count: number, score: (index: number) => number): number {
  let best = 0;
  for (let index = 0, lowest = Infinity; index < count; index++) {
    const value = score(index);
    if (value >= lowest) continue;
    lowest = value;
    best = index;
  }
  return best;
}

export function nearestOf(centres: readonly Point[], point: Point): number {
  return lowestOf(centres.length, (index) => squaredDistance(centres[index], point));
}

export function centroid(points: readonly Point[]): number[] {
  const sums = points[0].map(() => 0);
  for (const point of points) for (let i = 0; i < sums.length; i++) sums[i] += point[i];
  return sums.map((sum) => sum / points.length);
}

/** The points with mean 0 and variance 1 in each coordinate that varies, so that units do not count. */
export function standardize(points: readonly Point[]): number[][] {
  const mean = centroid(points);
  const centred = points.map((point) => point.map((x, i) => x - mean[i]));
  const spread = centroid(centred.map((point) => point.map((x) => x * x))).map(Math.sqrt);
  return centred.map((point) => point.map((x, i) => (spread[i] > 0 ? x / spread[i] : 0)));
}

/** Equally likely points as outcomes, with equal ones merged. */
export function asOutcomes(points: readonly number[][]): Outcome[] {
  const counts = new Map<string, { values: number[]; count: number }>();
  for (const values of points) {
    const key = values.join();
    counts.set(key, { values, count: (counts.get(key)?.count ?? 0) + 1 });
  }
  return Array.from(counts.values(), ({ values, count }) => ({
    probability: count / points.length,
    values,
  }));
}
