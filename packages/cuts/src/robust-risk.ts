import { InputError, sum } from "@haulwise/core";
import type { RiskMeasure } from "./risk.js";

function checkSize(name: string, size: number): void {
  if (size >= 0 && size < Infinity) return;
  throw new InputError({ place: `risk.${name}`, message: "must be a number, 0 or more." });
}

/** Its cuts follow Dowson, Morton and Pagnoncelli: tilted probabilities, less their relative entropy. */
export function entropic(aversion: number): RiskMeasure {
  checkSize("aversion", aversion);
  const reweight: RiskMeasure["reweight"] = (probabilities, costs) => {
    // Counted down from the worst cost, so that nothing overflows.
    const worst = probabilities.reduce((most, _, k) => Math.max(most, costs[k]), -Infinity);
    const tilted = probabilities.map((p, k) => p * Math.exp(aversion * (costs[k] - worst)));
    const total = sum(tilted);
    return tilted.map((weight) => weight / total);
  };
  return {
    reweight,
    penalty(probabilities, costs) {
      // Each term is at least 0 in this form, so a tiny aversion does not magnify their rounding.
      const terms = reweight(probabilities, costs).map((weight, k) => {
        const [p, excess] = [probabilities[k], weight / probabilities[k] - 1];
        return excess > -1 ? weight * Math.log1p(excess) - p * excess : p;
      });
      return aversion === 0 ? 0 : sum(terms) / aversion;
    },
  };
}

/**
 * Philpott, de Matos and Kapelevich's ball (2018). Probability flows from the cheap outcomes to the
 * dear ones in a straight line, which bends each time that an outcome has none left.
 */
export function modifiedChiSquared(radius: number): RiskMeasure {
  checkSize("radius", radius);
  return {
    reweight(probabilities, costs) {
      const weights = [...probabilities];
      for (let left = [...weights.keys()]; ;) {
        const rises = left.map((k) => costs[k] - costs[left[0]]);
        const mean = sum(rises) / left.length;
        const length = Math.sqrt(sum(rises.map((rise) => (rise - mean) ** 2)));
        if (length === 0) return weights;
        const direction = rises.map((rise) => (rise - mean) / length);
        const along = sum(left.map((k, i) => (weights[k] - probabilities[k]) * direction[i]));
        const room =
          radius ** 2 - sum(weights.map((weight, k) => (weight - probabilities[k]) ** 2));
        let step = Math.sqrt(Math.max(0, along ** 2 + room)) - along;
        let emptied = -1;
        left.forEach((k, i) => {
          if (weights[k] + step * direction[i] < 0)
            [step, emptied] = [-weights[k] / direction[i], k];
        });
        left.forEach((k, i) => (weights[k] = Math.max(0, weights[k] + step * direction[i])));
        if (emptied < 0) return weights;
        left = left.filter((k) => k !== emptied);
      }
    },
  };
}

/** Moving one outcome's probability on, from where it is to a dearer and farther outcome. */
interface Move {
  from: number;
  to: number;
  /** The budget that it takes, and the cost that it gains for each unit of that. */
  length: number;
  rate: number;
}

/** The moves that are worth making from one outcome, in their order: its upper concave hull. */
function movesFrom(
  origin: number,
  mass: number,
  costs: ArrayLike<number>,
  distances: number[],
): Move[] {
  const moves: Move[] = [];
  for (let from = origin, lastRate = Infinity; ;) {
    let best: Move | undefined;
    distances.forEach((distance, to) => {
      const further = Math.max(0, distance - distances[from]);
      const rate = (costs[to] - costs[from]) / further;
      if (rate > (best?.rate ?? 0)) best = { from, to, length: mass * further, rate };
    });
    if (!best) return moves;
    lastRate = Math.min(lastRate, best.rate);
    moves.push({ ...best, rate: lastRate });
    from = best.to;
  }
}

/** The worst transport plan is a knapsack with one budget, so the best moves are taken first. */
export function wasserstein(radius: number, norm: number): RiskMeasure {
  checkSize("radius", radius);
  if (norm !== 1 && norm !== 2)
    throw new InputError({ place: "risk.norm", message: "must be 1 or 2." });
  const distance = (a: readonly number[], b: readonly number[]): number => {
    let total = 0;
    for (let k = 0; k < Math.max(a.length, b.length); k++)
      total += Math.abs((a[k] ?? 0) - (b[k] ?? 0)) ** norm;
    return total ** (1 / norm);
  };
  return {
    reweight(probabilities, costs, outcomes = []) {
      const moves = outcomes.flatMap((own, origin) => {
        const mass = probabilities[origin];
        const distances = outcomes.map((other) => distance(own, other));
        return movesFrom(origin, mass, costs, distances).map((move) => ({ ...move, mass }));
      });
      const weights = [...probabilities];
      let budget = radius;
      for (const { from, to, length, mass } of moves.sort((a, b) => b.rate - a.rate || 0)) {
        const share = length <= budget ? 1 : budget / length;
        weights[from] -= share * mass;
        weights[to] += share * mass;
        if (share < 1) break;
        budget -= length;
      }
      return weights.map((weight) => Math.max(0, weight));
    },
  };
}
