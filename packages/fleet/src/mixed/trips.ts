import { sumOf } from "@haulwise/core";
import { binProblem, toWholeUnits } from "@haulwise/cutting-stock";
import type { Bin, BinProblem, Use } from "@haulwise/cutting-stock";
import type { Duty, Mix, Request } from "../fleet.js";
import { isWithin, type Cut, type Market, type Packing } from "./market.js";

/** Taken off a cut's limit: far above the error in a sum of duals, far below one asset. */
const ROUNDING = 1e-10;
/** A smaller weight would trouble the solver, and raising one only weakens its cut. */
const LEAST_WEIGHT = 1e-6;

/** Adds a cut, and the whole number of assets that follows from it, unless others imply them. */
export function addCut(cuts: Cut[], { weights: raw, least: limit }: Cut): void {
  const largest = Math.max(...raw);
  if (!(largest > 0 && limit > 0)) return;
  const weights = raw.map((weight) => (weight > 0 ? Math.max(LEAST_WEIGHT, weight / largest) : 0));
  const least = (limit / largest) * (1 - ROUNDING);
  for (const cut of [
    { weights: weights.map(Math.ceil), least: Math.ceil(least) },
    { weights, least },
  ]) {
    const loose = cut.weights.map((weight) => weight * (1 + ROUNDING));
    const implies = (old: Cut): boolean =>
      old.least >= cut.least * (1 - ROUNDING) && isWithin(old.weights, loose);
    if (!cuts.some(implies)) cuts.push(cut);
  }
}

/** A scenario's trips as items, and each type of asset as a bin. */
export class Trips {
  /** The requests' positions, longest trip first. */
  private readonly order: number[];
  private readonly demands: number[];
  private readonly bins: Omit<Bin, "cost">[];

  constructor(requests: readonly Request[], mix: Mix) {
    this.order = [...requests.keys()].sort((a, b) => requests[b].duration - requests[a].duration);
    const sorted = this.order.map((r) => requests[r]);
    this.demands = sorted.map(({ trips }) => trips);
    this.bins = mix.types.map(({ periodLength }, type) => ({
      units: toWholeUnits(
        periodLength,
        sorted.map(({ duration }) => duration),
      ),
      accepts: sorted.map(({ customer }) => mix.serves[customer][type]),
    }));
  }

  /** Making the trips with no more than these numbers of assets. */
  within(counts: readonly number[]): BinProblem {
    const bins = this.bins.map((bin, type) => ({ ...bin, cost: 1, available: counts[type] }));
    return { ...binProblem(bins, this.demands), costStep: 1 };
  }

  /** Making them at the least cost, with each type's own assets and then its spot assets as kinds. */
  inMarket({ own, spotCost, spotAvailable, deploymentCost: cost }: Market): BinProblem {
    const bins = [
      ...this.bins.map((bin, k) => ({ ...bin, cost, available: own[k] })),
      ...this.bins.map((bin, k) => ({
        ...bin,
        cost: cost + spotCost[k],
        available: spotAvailable[k],
      })),
    ];
    return binProblem(bins, this.demands);
  }

  packingOf(plan: readonly Use[]): Packing {
    const counts = this.bins.map(() => 0);
    const duties = new Map<string, Duty>();
    for (const { column, count } of plan) {
      const type = column.kind % counts.length;
      const key = `${type} ${column.items} ${column.counts}`;
      const items = column.items.map((item) => this.order[item]);
      const assets = count + (duties.get(key)?.assets ?? 0);
      duties.set(key, { assets, items, counts: column.counts, type });
      counts[type] += count;
    }
    return { counts, duties: [...duties.values()] };
  }

  /** At any duals, the assets must carry all that the trips are worth. */
  cutAt(duals: Float64Array, problem: BinProblem): Cut {
    const { demands } = this;
    const weights = this.bins.map(
      (_, kind) => problem.price({ kind, duals, demands, least: 0, isBarred: () => false }).worth,
    );
    return { weights, least: sumOf(demands, (trips, item) => trips * duals[item]) };
  }

  /** For each set of types that some request is kept to, and for all, their hours must cover its work. */
  static firstCuts(requests: readonly Request[], mix: Mix): Cut[] {
    const able = requests.map((request) => ableTypes(mix, request));
    const cuts: Cut[] = [];
    const sets = new Map([mix.types.map(() => 1), ...able].map((set) => [set.join(), set]));
    for (const set of sets.values()) {
      const least = sumOf(requests, ({ trips, duration }, r) =>
        isWithin(able[r], set) ? trips * duration : 0,
      );
      addCut(cuts, { weights: mix.types.map((type, k) => set[k] * type.periodLength), least });
    }
    return cuts;
  }
}

/** For each type, 1 if it may make a request's trips and has the time for one, and else 0. */
export function ableTypes({ types, serves }: Mix, { customer, duration }: Request): number[] {
  return types.map(({ periodLength }, k) =>
    Number(serves[customer][k] && duration <= periodLength),
  );
}
