import { MersenneTwister19937 } from "random-js";

/** A seeded source of uniform numbers. */
export interface Stream {
  /** Uniform on the open interval (0, 1), so that any quantile function may take it. */
  next(): number;
}

const WORD = 2 ** 32;

/** Each part is tagged and measured, so that no two keys give the same words. */
function keyWords(part: number | string): number[] {
  if (typeof part === "number") return [-1, (part % WORD) | 0, Math.floor(part / WORD) | 0];
  return [part.length, ...Array.from(part, (letter) => letter.codePointAt(0) ?? 0)];
}

/**
 * The stream that a seed and labels name, such as `(seed, "evaluation", pathIndex)`. Streams with
 * different keys are independent, so work may be split among threads without changing its draws.
 */
export function createStream(seed: number, ...labels: (number | string)[]): Stream {
  const engine = MersenneTwister19937.seedWithArray([seed, ...labels].flatMap(keyWords));
  return { next: () => ((engine.next() >>> 6) * 2 ** 26 + (engine.next() >>> 6) + 0.5) / 2 ** 52 };
}
