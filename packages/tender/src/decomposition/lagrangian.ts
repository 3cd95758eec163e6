import { sum, sumOf } from "@haulwise/core";
import { awardModel, type AwardModel } from "../formulation/award-model.js";
import { marketCost, type Tender } from "../tender.js";
import { discountAt, LEFT_OUT, type Levels } from "./choices.js";
import { BidPricer, offersOf } from "./offers.js";
import { PriceLayout } from "./prices.js";

/** How far each kind of choice is blurred, as a multiple of the smoothing and of the money at stake. */
const BLUR = { haul: 2, share: 4, bid: 0.25, carrier: 0.5 };
/** A choice this unlikely moves no gradient. */
const UNLIKELY = 1e-4;
/** Past this many temperatures, a choice's weight is below a double's precision. */
const COLD = 36;

/** What the Lagrangian is evaluated on. */
export interface Branch {
  levels: Levels;
  /** The outcomes' probabilities, or any weights that the risk measure allows. */
  weights: readonly number[];
  /** For each bid, 1 if a dive has made it win and -1 if it has made it lose. */
  decided?: Int8Array;
}

/**
 * The tender with a price on everything that ties bids together: the rules, each lane's shares and
 * volumes, and each carrier's capacity, commitment and threshold at each of its levels. What is left
 * is a choice of level for each carrier, and of share for each of its bids. At any prices its least
 * cost is a lower bound. Smoothing blurs each choice, which makes that bound differentiable, never
 * raises it, and turns the choices into a fractional award. Money is a period's.
 */
export class Lagrangian {
  readonly model: AwardModel;
  readonly layout: PriceLayout;
  /** From the last evaluation: each column's value, and each carrier's cost and weight at each level. */
  readonly values: Float64Array;
  readonly levelCosts: number[][];
  readonly chances: number[][];
  private readonly pricer: BidPricer;
  private readonly reducedCosts: Float64Array;
  private readonly carrierLoads: Float64Array;
  private readonly markets: number[];
  private readonly spotRates: Float64Array;
  /** For each level, each bid's chance of winning there and its share if it does. */
  private readonly wins: Float64Array[];
  private readonly shares: Float64Array[];

  constructor(readonly tender: Tender) {
    const { lanes, bids, outcomes } = tender;
    this.model = awardModel(tender);
    const { blocks, stakes } = (this.layout = new PriceLayout(tender, this.model));
    this.pricer = new BidPricer(offersOf(tender), lanes.length, outcomes.length);
    [this.values, this.reducedCosts] = [0, 1].map(() => new Float64Array(stakes.length));
    [this.levelCosts, this.chances] = [0, 1].map(() => blocks.map((own) => own.map(() => 0)));
    this.carrierLoads = new Float64Array(outcomes.length);
    this.markets = outcomes.map(marketCost);
    this.spotRates = Float64Array.from(
      lanes.flatMap((_, l) => outcomes.map(({ spotRates }) => spotRates[l])),
    );
    const length = Math.max(0, ...blocks.map((own) => own.length));
    [this.wins, this.shares] = [0, 1].map(() =>
      Array.from({ length }, () => new Float64Array(bids.length)),
    );
  }

  /** The bound at these prices. With a `gradient`, it also finds that and the fractional award. */
  evaluate(
    prices: Float64Array,
    branch: Branch,
    smoothing: number,
    gradient?: Float64Array,
  ): number {
    const { pricer, reducedCosts, values, spotRates } = this;
    const { rows, firstRow, volumes } = this.layout;
    const { weights, laneMargins } = pricer;
    const count = weights.length;
    weights.set(branch.weights);
    gradient?.fill(0);
    values.fill(0);
    reducedCosts.fill(0);
    let bound = sumOf(this.markets, (market, s) => weights[s] * market);
    for (let row = 0; row < volumes.length; row += count) {
      for (let s = 0, at = row; s < count; s++, at++) {
        laneMargins[at] = prices[at] - spotRates[at];
        bound -= weights[s] * prices[at] * volumes[at];
      }
    }
    rows.forEach((row, i) => {
      const price = prices[firstRow + i];
      if (price === 0) return;
      bound -= price * row.limit;
      for (let k = 0; k < row.columns.length; k++)
        reducedCosts[row.columns[k]] += price * row.values[k];
    });
    for (let c = 0; c < this.chances.length; c++)
      bound += this.chooseLevel(c, prices, branch, smoothing, gradient);
    // What follows the discounts' columns are the rules' own binaries.
    const { used, earns } = this.model;
    for (
      let j = 2 * this.tender.bids.length + used.length + earns.flat().length;
      j < values.length;
      j++
    ) {
      bound += chooseBinary(
        reducedCosts[j],
        smoothing * BLUR.bid * this.layout.stakes[j],
        values,
        j,
      );
    }
    if (!gradient) return bound;
    for (let row = 0; row < volumes.length; row += count) {
      for (let s = 0, at = row; s < count; s++, at++)
        gradient[at] = weights[s] * (gradient[at] - volumes[at]);
    }
    rows.forEach((row, i) => {
      let excess = -row.limit;
      for (let k = 0; k < row.columns.length; k++) excess += row.values[k] * values[row.columns[k]];
      gradient[firstRow + i] = excess;
    });
    return bound;
  }

  private chooseLevel(
    c: number,
    prices: Float64Array,
    branch: Branch,
    smoothing: number,
    gradient?: Float64Array,
  ): number {
    const [costs, chances] = [this.levelCosts[c].fill(Infinity), this.chances[c]];
    for (let level = branch.levels.lowest[c]; level <= branch.levels.highest[c]; level++) {
      costs[level] = this.costAt(c, level, prices, branch, smoothing);
    }
    const least = Math.min(...costs);
    if (least === Infinity) return least;
    const temperature = smoothing * BLUR.carrier * this.layout.stakes[this.model.used[c]];
    costs.forEach(
      (cost, level) =>
        (chances[level] = cost === least ? 1 : Math.exp((least - cost) / temperature)),
    );
    const total = sum(chances);
    for (let level = 0; level < costs.length; level++) {
      chances[level] /= total;
      if (gradient && level !== LEFT_OUT && chances[level] > UNLIKELY)
        this.addUse(c, level, prices, smoothing, gradient);
    }
    return least - temperature * Math.log(total);
  }

  private loadCarrierPrices(at: number, prices: Float64Array): void {
    const { carrierPrices } = this.pricer;
    const count = carrierPrices.length;
    for (let s = 0; s < count; s++) carrierPrices[s] = prices[at + s] - prices[at + count + s];
  }

  /** The least that a carrier costs at one level, with each of its bids at its best. */
  private costAt(
    c: number,
    level: number,
    prices: Float64Array,
    { decided }: Branch,
    smoothing: number,
  ): number {
    const { tender, pricer, reducedCosts, model } = this;
    const { ofCarrier, blocks, capacities, meanRates, stakes } = this.layout;
    const mustWin = (b: number): boolean => tender.bids[b].hold === "locked" || decided?.[b] === 1;
    if (level === LEFT_OUT) return ofCarrier[c].some(mustWin) ? Infinity : 0;
    const { fixedCost, commitment } = tender.carriers[c];
    const discount = discountAt(tender, c, level);
    const [at, count] = [blocks[c][level], pricer.weights.length];
    const capacity = capacities[c] < Infinity ? capacities[c] : 0;
    const [onCapacity, onThreshold] = [prices[at + 2 * count], prices[at + 2 * count + 1]];
    let cost = fixedCost / tender.periods + reducedCosts[model.used[c]];
    cost += onThreshold * (discount?.loads ?? 0) - onCapacity * capacity;
    for (let s = 0; s < count; s++) {
      cost +=
        pricer.weights[s] *
        (prices[at + count + s] * (commitment?.loads ?? 0) - prices[at + s] * capacity);
    }
    this.loadCarrierPrices(at, prices);
    const [wins, shares] = [this.wins[level], this.shares[level]];
    for (const b of ofCarrier[c]) {
      wins[b] = 0;
      if (decided?.[b] === -1) continue;
      const { lane, rate, leastShare, mostShare } = tender.bids[b];
      const slope =
        reducedCosts[model.share[b]] + (onCapacity - onThreshold) * tender.lanes[lane].forecast;
      const blur = smoothing * BLUR.haul * meanRates[lane];
      const pull = smoothing * BLUR.share * stakes[model.share[b]];
      const paid = rate * (1 - (discount?.fraction ?? 0));
      const own =
        reducedCosts[model.won[b]] +
        pricer.cheapest(b, lane, paid, blur, leastShare, mostShare, slope, pull);
      shares[b] = pricer.share;
      wins[b] = 1;
      cost += mustWin(b)
        ? own
        : chooseBinary(own, smoothing * BLUR.bid * stakes[model.won[b]], wins, b);
    }
    return cost;
  }

  /** Adds what a carrier wins and hauls at one level, times that level's chance. */
  private addUse(
    c: number,
    level: number,
    prices: Float64Array,
    smoothing: number,
    gradient: Float64Array,
  ): void {
    const { tender, pricer, values, model, carrierLoads } = this;
    const { ofCarrier, blocks, capacities, meanRates } = this.layout;
    const discount = discountAt(tender, c, level);
    const [at, count, chance] = [blocks[c][level], pricer.weights.length, this.chances[c][level]];
    this.loadCarrierPrices(at, prices);
    carrierLoads.fill(0);
    values[model.used[c]] += chance;
    let awarded = 0;
    for (const b of ofCarrier[c]) {
      const wins = chance * this.wins[level][b];
      if (wins < UNLIKELY) continue;
      const { lane, rate } = tender.bids[b];
      const share = this.shares[level][b];
      values[model.won[b]] += wins;
      values[model.share[b]] += wins * share;
      awarded += wins * share * tender.lanes[lane].forecast;
      const blur = smoothing * BLUR.haul * meanRates[lane];
      pricer.addHauls(
        b,
        lane,
        rate * (1 - (discount?.fraction ?? 0)),
        blur,
        share,
        wins,
        gradient,
        carrierLoads,
      );
    }
    const capacity = capacities[c] < Infinity ? capacities[c] : 0;
    const committed = tender.carriers[c].commitment?.loads ?? 0;
    for (let s = 0; s < count; s++) {
      gradient[at + s] = pricer.weights[s] * (carrierLoads[s] - chance * capacity);
      gradient[at + count + s] = pricer.weights[s] * (chance * committed - carrierLoads[s]);
    }
    gradient[at + 2 * count] = awarded - chance * capacity;
    gradient[at + 2 * count + 1] = chance * (discount?.loads ?? 0) - awarded;
  }
}

/** The soft minimum of 0 and `cost`. The chance of taking the cost goes to `chances[at]`. */
function chooseBinary(
  cost: number,
  temperature: number,
  chances: Float64Array,
  at: number,
): number {
  if (Math.abs(cost) >= COLD * temperature) {
    chances[at] = cost < 0 ? 1 : 0;
    return Math.min(0, cost);
  }
  const odds = Math.exp(-cost / temperature);
  chances[at] = odds / (1 + odds);
  return -temperature * Math.log1p(odds);
}
