import type { Stream } from "../stream.js";
import {
  centroid,
  lowestOf,
  nearestOf,
  type Point,
  squaredDistance,
  standardize,
} from "./points.js";

const LLOYD_ROUNDS = 15;

/** Arthur and Vassilvitskii's start: each new centre is drawn by its squared distance from the rest. */
function spreadCentres(points: readonly Point[], count: number, stream: Stream): Point[] {
  const centres = [points[0]];
  let gaps = points.map(() => Infinity);
  while (centres.length < count) {
    gaps = gaps.map((gap, i) =>
      Math.min(gap, squaredDistance(points[i], centres[centres.length - 1])),
    );
    let left = stream.next() * gaps.reduce((sum, gap) => sum + gap, 0);
    const next = gaps.findIndex((gap) => (left -= gap) < 0);
    if (next < 0) break;
    centres.push(points[next]);
  }
  return centres;
}

/** At most `count` k-means centres, each with the indices of the points nearest to it. */
export function cluster(
  points: readonly Point[],
  count: number,
  stream: Stream,
): { centre: Point; members: number[] }[] {
  let centres = spreadCentres(points, count, stream);
  for (let round = 0; ; round++) {
    const all = centres.map((centre) => ({ centre, members: [] as number[] }));
    points.forEach((point, i) => all[nearestOf(centres, point)].members.push(i));
    const clusters = all.filter(({ members }) => members.length > 0);
    if (round === LLOYD_ROUNDS) return clusters;
    centres = clusters.map(({ members }) => centroid(members.map((i) => points[i])));
  }
}

/**
 * `count` of the points, to stand for all with equal weights: one from each slice of the points'
 * total, chosen so that every coordinate keeps its mean and its variance as nearly as can be.
 */
export function representatives(points: readonly number[][], count: number): number[][] {
  if (points.length <= count) return [...points];
  const ranked = standardize(points)
    .map((scores, index) => ({
      index,
      total: scores.reduce((sum, score) => sum + score, 0),
      // An error in a mean matters more to a plan than one in a variance.
      moments: [...scores, ...scores.map((score) => (score * score) / 3)],
    }))
    .sort((a, b) => a.total - b.total);
  const edge = (slice: number): number => Math.floor((slice * ranked.length) / count);
  const slices = Array.from({ length: count }, (_, s) => ranked.slice(edge(s), edge(s + 1)));
  const chosen = slices.map((slice) => slice[slice.length >> 1]);
  const target = centroid(ranked.map(({ moments }) => moments));
  const lacking = centroid(chosen.map(({ moments }) => moments)).map(
    (x, i) => (target[i] - x) * count,
  );
  for (let pass = 0; pass < 3; pass++) {
    slices.forEach((slice, s) => {
      const ideal = lacking.map((x, i) => x + chosen[s].moments[i]);
      chosen[s] = slice[lowestOf(slice.length, (k) => squaredDistance(slice[k].moments, ideal))];
      ideal.forEach((x, i) => (lacking[i] = x - chosen[s].moments[i]));
    });
  }
  return chosen.map(({ index }) => points[index]);
}
