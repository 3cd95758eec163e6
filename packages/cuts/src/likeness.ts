import type { Outcome } from "@haulwise/multistage";

// The tour compares every pair within a block, so blocks keep its cost linear.
const BLOCK = 256;

/** An order in which each outcome is like the one before, so that warm starts have less to do. */
export function orderByLikeness(outcomes: readonly Outcome[]): number[] {
  const width = outcomes[0]?.values.length ?? 0;
  const scales = Array.from({ length: width }, (_, k) => {
    let [least, most] = [Infinity, -Infinity];
    for (const { values } of outcomes)
      [least, most] = [Math.min(least, values[k]), Math.max(most, values[k])];
    return most > least ? 1 / (most - least) : 0;
  });
  const distance = (a: number[], b: number[]): number => {
    let total = 0;
    for (let k = 0; k < width; k++) total += Math.abs(a[k] - b[k]) * scales[k];
    return total;
  };
  const totals = outcomes.map(({ values }) => values.reduce((sum, x, k) => sum + x * scales[k], 0));
  const order = [...outcomes.keys()].sort((a, b) => totals[a] - totals[b]);
  for (let at = 1; at < order.length; at++) {
    const last = outcomes[order[at - 1]].values;
    const end = Math.min(order.length, (Math.floor(at / BLOCK) + 1) * BLOCK);
    let [nearest, least] = [at, Infinity];
    for (let other = at; other < end; other++) {
      const apart = distance(last, outcomes[order[other]].values);
      if (apart < least) [nearest, least] = [other, apart];
    }
    [order[at], order[nearest]] = [order[nearest], order[at]];
  }
  return order;
}
