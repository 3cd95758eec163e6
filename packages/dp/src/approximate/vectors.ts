/** Adds `factor` times a run of `source` to a run of `target`, four at a time: training's hot loop. */
export function addMultiple(
  target: Float64Array,
  to: number,
  factor: number,
  source: Float64Array,
  from: number,
  length: number,
): void {
  const end = to + length;
  for (; to + 3 < end; to += 4, from += 4) {
    target[to] += factor * source[from];
    target[to + 1] += factor * source[from + 1];
    target[to + 2] += factor * source[from + 2];
    target[to + 3] += factor * source[from + 3];
  }
  for (; to < end; to++, from++) target[to] += factor * source[from];
}

export function dot(left: Float64Array, right: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < left.length; i++) sum += left[i] * right[i];
  return sum;
}
