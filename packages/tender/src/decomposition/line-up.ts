import { sumOf } from "@haulwise/core";
import { createSolver, solveOnce, type Row } from "@haulwise/lp";
import { TOLERANCE } from "../award.js";
import { FULL_RATE, LEFT_OUT, type Levels } from "./choices.js";
import type { Lagrangian } from "./lagrangian.js";

/** The MILP has a column a carrier, and takes milliseconds. */
const MOST_SECONDS = 1;

/** The linking rows as rows on which carriers are in, with each carrier's bids at their most helpful. */
export function lineUpRows({ tender, model, layout }: Lagrangian): Row[] {
  const owners = new Map<number, { carrier: number; lane: number; most: number }>();
  tender.bids.forEach(({ carrier, lane, mostShare }, b) => {
    owners
      .set(model.won[b], { carrier, lane, most: 1 })
      .set(model.share[b], { carrier, lane, most: mostShare });
  });
  const carrierOf = new Map(model.used.map((column, c) => [column, c]));
  return layout.rows.flatMap(({ columns, values, limit }) => {
    const terms = new Map<number, number>();
    const add = (carrier: number, value: number): void =>
      void terms.set(carrier, (terms.get(carrier) ?? 0) + value);
    // A carrier wins one bid a lane, so only its best there counts.
    const counted = new Map<string, number>();
    let upper = limit;
    columns.forEach((column, k) => {
      const owner = owners.get(column);
      if (carrierOf.has(column)) add(carrierOf.get(column)!, values[k]);
      else if (!owner) upper -= Math.min(0, values[k]);
      else {
        const key = `${owner.carrier} ${owner.lane}`;
        const before = counted.get(key) ?? 0;
        counted.set(key, Math.min(before, values[k] * owner.most));
        add(owner.carrier, counted.get(key)! - before);
      }
    });
    const canBreak = sumOf(terms.values(), (value) => Math.max(0, value)) > upper;
    return canBreak
      ? [{ lower: -Infinity, upper, columns: [...terms.keys()], values: [...terms.values()] }]
      : [];
  });
}

/**
 * Whether each carrier is in, in the likeliest line-up that can keep those rows; null if none can.
 * A dive follows it, since prices take long to show that a small lane is losing its second carrier.
 */
export async function likeliestLineUp(
  rows: Row[],
  { lowest, highest }: Levels,
  chances: readonly number[][],
): Promise<boolean[] | null> {
  const columns = chances.map((own, c) => ({
    cost: 2 * own[LEFT_OUT] - 1,
    lower: Number(lowest[c] >= FULL_RATE),
    upper: Number(highest[c] >= FULL_RATE),
    integer: true,
  }));
  const likely = columns.map(({ cost, lower, upper }) => (cost < 0 ? upper : lower));
  const keeps = (row: Row): boolean =>
    sumOf(row.columns, (c, k) => row.values[k] * likely[c]) <= row.upper + TOLERANCE;
  if (rows.every(keeps)) return likely.map(Boolean);
  if (columns.length === 0) return null;
  const model = { sense: "min", offset: 0, columns, rows } as const;
  const solution = solveOnce(await createSolver(), model, { timeLimit: MOST_SECONDS, gap: 0.01 });
  return "values" in solution && solution.values
    ? Array.from(solution.values, (value) => value > 0.5)
    : null;
}
