import { sumOf } from "@haulwise/core";
import type { DescentOptions } from "@haulwise/lbfgs";
import type { AwardModel } from "../formulation/award-model.js";
import { bidsBy, canWin, marketCost, meanSpotRates, type Tender } from "../tender.js";
import { FULL_RATE, type Levels } from "./choices.js";

/** The inverse curvature in each kind of price, as a multiple of its natural scale. */
const REACH = { volume: 8, hauls: 4, awarded: 1, row: 8 };
/** A level less likely than this is scaled as if it were this likely, since it may yet come in. */
const LEAST_CHANCE = 0.2;

/** A row of the form `Σ values × columns ≤ limit`. */
interface PricedRow {
  columns: number[];
  values: number[];
  limit: number;
}

/** The money at stake in each of the award's columns, in a period. */
function stakesOf(
  tender: Tender,
  model: AwardModel,
  meanRates: number[],
  ofCarrier: number[][],
): Float64Array {
  const { lanes, carriers, bids, outcomes } = tender;
  const market = sumOf(outcomes, (outcome) => outcome.probability * marketCost(outcome)) || 1;
  const spends = lanes.map(({ forecast }, l) => {
    const volume = Math.max(
      forecast,
      sumOf(outcomes, (o) => o.probability * o.volumes[l]),
    );
    return Math.max(volume * meanRates[l], (1e-3 * market) / lanes.length);
  });
  const stakes = new Float64Array(model.builder.model.columns.length).fill(
    market / Math.max(10, carriers.length),
  );
  bids.forEach(({ lane, mostShare }, b) => {
    stakes[model.won[b]] = spends[lane] * Math.max(0.1, mostShare);
    stakes[model.share[b]] = spends[lane] / Math.max(0.1, mostShare);
  });
  model.used.forEach((used, c) => {
    stakes[used] = Math.min(
      stakes[used],
      sumOf(ofCarrier[c], (b) => stakes[model.won[b]]) || Infinity,
    );
  });
  return stakes;
}

/**
 * Where the Lagrangian's prices lie in their one vector, and how each is scaled. First come the
 * lanes' volumes, by outcome. Then each carrier has a block for each level at which it wins: its
 * capacity by outcome, its commitment by outcome, and the capacity and the threshold on its awarded
 * loads. Last come the rows that link bids.
 */
export class PriceLayout {
  readonly size: number;
  /** By carrier and level, where its block begins. */
  readonly blocks: number[][];
  readonly rows: PricedRow[];
  readonly firstRow: number;
  /** Each carrier's bids that can win. */
  readonly ofCarrier: number[][];
  /** Each carrier's capacity; Infinity where it can never bind. */
  readonly capacities: number[];
  /** By lane and then outcome. */
  readonly volumes: Float64Array;
  readonly meanRates: number[];
  readonly stakes: Float64Array;

  constructor(
    private readonly tender: Tender,
    model: AwardModel,
  ) {
    const { lanes, carriers, bids, outcomes } = tender;
    this.rows = model.linking.flatMap(({ lower, upper, columns, values }) => [
      ...(upper < Infinity ? [{ columns, values, limit: upper }] : []),
      ...(lower > -Infinity
        ? [{ columns, values: values.map((value) => -value), limit: -lower }]
        : []),
    ]);
    let next = lanes.length * outcomes.length;
    const block = 2 * outcomes.length + 2;
    this.blocks = carriers.map(({ discounts }) => [
      -1,
      ...[0, ...discounts].map(() => (next += block) - block),
    ]);
    this.firstRow = next;
    this.size = next + this.rows.length;
    this.ofCarrier = bidsBy(tender, "carrier").map((own) =>
      own.filter((b) => canWin(tender, bids[b])),
    );
    this.volumes = Float64Array.from(
      lanes.flatMap((_, l) => outcomes.map(({ volumes }) => volumes[l])),
    );
    this.meanRates = meanSpotRates(tender);
    this.stakes = stakesOf(tender, model, this.meanRates, this.ofCarrier);
    const peaks = lanes.map(({ forecast }, l) =>
      outcomes.reduce((peak, o) => Math.max(peak, o.volumes[l]), forecast),
    );
    this.capacities = carriers.map(({ capacity }, c) =>
      capacity < sumOf(this.ofCarrier[c], (b) => Math.min(peaks[bids[b].lane], bids[b].capacity))
        ? capacity
        : Infinity,
    );
  }

  /** The range of each price, and about how far it must move to change its gradient by 1. */
  geometry(
    { levels, weights }: { levels: Levels; weights: readonly number[] },
    smoothing: number,
    chances?: number[][],
  ): Pick<DescentOptions, "lower" | "upper" | "inverseCurvature"> {
    const { tender, stakes, meanRates, capacities } = this;
    const count = weights.length;
    const [lower, upper, inverseCurvature] = [0, 1, 2].map(() => new Float64Array(this.size));
    inverseCurvature.fill(1);
    // A price that is not opened stays at 0.
    const open = (at: number, most: number, reach: number): void => {
      if (reach > 0 && reach < Infinity)
        [upper[at], inverseCurvature[at]] = [most, smoothing * reach];
    };
    this.volumes.forEach((volume, at) =>
      open(
        at,
        Infinity,
        (REACH.volume * meanRates[Math.floor(at / count)]) / (weights[at % count] * volume),
      ),
    );
    tender.carriers.forEach(({ commitment }, c) => {
      const own = this.ofCarrier[c].map((b) => tender.bids[b]);
      const reachable = sumOf(
        own,
        ({ lane, mostShare }) => mostShare * tender.lanes[lane].forecast,
      );
      const loads = Math.min(capacities[c] || Infinity, reachable / 2) || commitment?.loads || 1;
      const rate =
        sumOf(own, ({ lane }) => meanRates[lane]) / own.length || commitment?.shortfallCost || 1;
      for (let level = Math.max(FULL_RATE, levels.lowest[c]); level <= levels.highest[c]; level++) {
        const at = this.blocks[c][level];
        const reach = rate / loads / Math.max(LEAST_CHANCE, chances?.[c][level] ?? 0.5);
        weights.forEach((weight, s) => {
          if (capacities[c] < Infinity) open(at + s, Infinity, (REACH.hauls * reach) / weight);
          if (commitment)
            open(at + count + s, commitment.shortfallCost, (REACH.hauls * reach) / weight);
        });
        if (capacities[c] < Infinity) open(at + 2 * count, Infinity, REACH.awarded * reach);
        if (level > FULL_RATE) open(at + 2 * count + 1, Infinity, REACH.awarded * reach);
      }
    });
    this.rows.forEach(({ columns, values }, i) => {
      const curvature = sumOf(columns, (j, k) => values[k] ** 2 / stakes[j]) || 1 / stakes.at(-1)!;
      open(this.firstRow + i, Infinity, REACH.row / curvature);
    });
    return { lower, upper, inverseCurvature };
  }
}
