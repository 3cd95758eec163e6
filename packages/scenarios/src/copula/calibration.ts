import { normalCdf, normalDensity, normalQuantile } from "../laws/normal.js";
import type { Distribution } from "../laws/types.js";

const REACH = 7;
const CELLS = 400;
const TERMS = 200;

/** A law as a standardised staircase function of a normal score, and its Hermite coefficients. */
export interface Shape {
  /** The probability up to the end of each stair. */
  ends: number[];
  heights: number[];
  coefficients: Float64Array;
}

/** The shape of a law, or null if it does not vary and so has no correlation with anything. */
export function shapeOf(law: Distribution): Shape | null {
  const scores: number[] = [];
  const values = [law.atScore(-REACH)];
  const width = (2 * REACH) / CELLS;
  for (let cell = 1; cell <= CELLS; cell++) {
    const end = cell * width - REACH;
    const [before, value] = [values[values.length - 1], law.atScore(end)];
    if (value === before) continue;
    const step = normalQuantile(law.cdf((before + value) / 2));
    scores.push(Math.max(end - width, Math.min(end, step)));
    values.push(value);
  }
  if (scores.length === 0) return null;

  const ends = [...scores.map(normalCdf), 1];
  const expect = (of: (value: number) => number): number =>
    values.reduce((sum, value, i) => sum + of(value) * (ends[i] - (ends[i - 1] ?? 0)), 0);
  const mean = expect((value) => value);
  const deviation = Math.sqrt(expect((value) => (value - mean) ** 2));
  const heights = values.map((value) => (value - mean) / deviation);

  const coefficients = new Float64Array(TERMS);
  scores.forEach((score, i) => {
    let previous = 0;
    let hermite = (heights[i + 1] - heights[i]) * normalDensity(score);
    for (let k = 0; k < TERMS; k++) {
      const root = Math.sqrt(k + 1);
      coefficients[k] += hermite / root;
      const next = (score * hermite - Math.sqrt(k) * previous) / root;
      previous = hermite;
      hermite = next;
    }
  });
  return { ends, heights, coefficients };
}

/** The correlation of two staircases that rise together. */
function together(a: Omit<Shape, "coefficients">, b: Omit<Shape, "coefficients">): number {
  let sum = 0;
  for (let i = 0, j = 0, done = 0; i < a.ends.length && j < b.ends.length;) {
    const end = Math.min(a.ends[i], b.ends[j]);
    sum += (end - done) * a.heights[i] * b.heights[j];
    done = end;
    if (a.ends[i] === end) i++;
    else j++;
  }
  return sum;
}

/** How the correlation of two values follows from that of their normal scores, and back. */
export interface Link {
  ofValues(ofScores: number): number;
  /** Gives −1 or 1 for a correlation out of reach. */
  ofScores(ofValues: number): number;
}

/** Mehler's series, made exact at ±1, where it converges slowly for small counts. */
export function linkShapes(a: Shape | null, b: Shape | null): Link {
  if (!a || !b) return { ofValues: (same) => same, ofScores: (same) => same };
  const series = (x: number): number => {
    let sum = 0;
    for (let k = TERMS - 1; k >= 0; k--) sum = (sum + a.coefficients[k] * b.coefficients[k]) * x;
    return sum;
  };
  const mirrored = {
    ends: [0, ...b.ends.slice(0, -1)].map((start) => 1 - start).reverse(),
    heights: b.heights.toReversed(),
  };
  const [lowest, highest] = [together(a, mirrored), together(a, b)];
  const [lowRest, highRest] = [lowest - series(-1), highest - series(1)];
  const ofValues = (x: number): number =>
    series(x) + (x < 0 ? lowRest : highRest) * Math.abs(x) ** (3 * TERMS);
  const ofScores = (wanted: number): number => {
    if (wanted === 0) return 0;
    if (wanted >= highest - 1e-9) return 1;
    if (wanted <= lowest + 1e-9) return -1;
    let x = 0;
    for (let step = 0.5; step > 1e-8; step /= 2) x += ofValues(x) < wanted ? step : -step;
    return x;
  };
  return { ofValues, ofScores };
}
