import { normalCdf } from "./normal.js";
import type { Distribution } from "./types.js";

/** The first index below `length` that passes a test which stays passed, or `length`. */
function firstPassing(length: number, passes: (index: number) => boolean): number {
  let low = 0;
  let high = length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (passes(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** The law on listed values, with weights that need not add up to 1. */
export function finite(values: readonly number[], weights?: readonly number[]): Distribution {
  const atoms = values
    .map((value, i) => ({ value, weight: weights?.[i] ?? 1 }))
    .filter(({ weight }) => weight > 0)
    .sort((a, b) => a.value - b.value);
  let total = 0;
  const upTo = atoms.map(({ weight }) => (total += weight)).map((sum) => sum / total);
  const expect = (of: (value: number) => number): number =>
    atoms.reduce((sum, { value, weight }) => sum + weight * of(value), 0) / total;
  const mean = expect((value) => value);
  const last = atoms.length - 1;
  const quantile = (probability: number): number =>
    atoms[firstPassing(last, (i) => upTo[i] >= probability)].value;
  return {
    mean,
    variance: expect((value) => (value - mean) ** 2),
    min: atoms[0].value,
    max: atoms[last].value,
    cdf: (value) => upTo[firstPassing(atoms.length, (i) => atoms[i].value > value) - 1] ?? 0,
    quantile,
    atScore: (score) => (last === 0 ? atoms[0].value : quantile(normalCdf(score))),
  };
}
