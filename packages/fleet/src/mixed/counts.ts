import type { LoadedModel, Solver } from "@haulwise/lp";
import { costOf, dot, isWithin, type Cut, type Market, type Proofs } from "./market.js";

/** The least cost with fractional assets, and its change for each own asset more; or why there is none. */
export type Relaxed = { value: number; slopes: number[] } | { broken: Cut | null };

/** Numbers of assets that no proof rules out, at the least cost that any could have. */
export interface Cheapest {
  counts: number[] | null;
  bound: number;
}

const INTEGRALITY = 1e-6;
/** As a share of the cost: what counts as no improvement. */
const TOLERANCE = 1e-9;
/** Types that nearly tie can make the search long, and the bound then stays where it is. */
const MOST_NODES = 200;

/**
 * One scenario with its packing left out: the cheapest numbers of assets that its proofs allow. The
 * columns are each type's assets and then its spot assets.
 */
export class CountModel {
  private lp?: LoadedModel;
  private loadedCuts = 0;

  constructor(
    private readonly proofs: Proofs,
    private readonly solver: Solver,
  ) {}

  /** Whether own assets alone keep to every cut, at no cost. */
  private ownSuffice({ own, deploymentCost }: Market): boolean {
    return (
      deploymentCost === 0 &&
      this.proofs.cuts.every(({ weights, least }) => dot(weights, own) >= least)
    );
  }

  relax(market: Market): Relaxed {
    const { own, deploymentCost } = market;
    if (this.ownSuffice(market)) return { value: 0, slopes: own.map(() => 0) };
    const solution = this.moveTo(market).solve();
    if (solution.status === "optimal") {
      const { objective, rowDuals, reducedCosts } = solution;
      const slopes = own.map((_, k) => rowDuals[k] + (deploymentCost > 0 ? 0 : reducedCosts[k]));
      return { value: objective, slopes };
    }
    const ray = solution.status === "infeasible" && solution.ray;
    if (!ray) return { broken: null };
    // Any sum of cuts is a cut, so an inexact ray does no harm.
    const shares = this.proofs.cuts.map((_, c) => Math.max(0, ray[own.length + 1 + c]));
    const summed = (of: (cut: Cut) => number): number => dot(shares, this.proofs.cuts.map(of));
    const weights = own.map((_, k) => summed((cut) => cut.weights[k]));
    return { broken: { weights, least: summed((cut) => cut.least) } };
  }

  /** Branch-and-bound for counts that cost less than `ceiling`, and are within none of `barred`. */
  cheapest(market: Market, ceiling: number, barred: readonly number[][] = []): Cheapest {
    const { own, deploymentCost } = market;
    const ruledOut = [...this.proofs.refuted, ...barred];
    const refuting = (counts: readonly number[]): number[] | undefined =>
      ruledOut.find((few) => isWithin(counts, few));
    if (ceiling <= 0) return { counts: null, bound: ceiling };
    if (this.ownSuffice(market) && !refuting(own)) return { counts: [...own], bound: 0 };

    const lp = this.moveTo(market);
    let best: number[] | null = null;
    const open = [
      {
        low: own.map((n) => (deploymentCost > 0 ? 0 : n)),
        high: own.map((n, k) => Math.max(n, this.proofs.most[k])),
        bound: 0,
      },
    ];
    const beats = (cost: number): boolean => cost < ceiling * (1 - TOLERANCE);
    for (let nodes = 0; open.length > 0 && nodes < MOST_NODES;) {
      const { low, high, bound } = open.pop()!;
      if (!beats(bound) || !isWithin(low, high)) continue;
      nodes++;
      low.forEach((least, k) => lp.setColumnBounds(k, least, high[k]));
      const solution = lp.solve();
      if (solution.status !== "optimal" || !beats(solution.objective)) continue;
      const { objective, values } = solution;
      const counts = own.map((_, k) => Math.ceil(values[k] - INTEGRALITY) + 0);
      const few = refuting(counts);
      if (!few && beats(costOf(counts, market))) [best, ceiling] = [counts, costOf(counts, market)];
      const child = (k: number, least: number, most = high[k]): (typeof open)[number] => ({
        ...{ low: low.with(k, least), high: high.with(k, most), bound: objective },
      });
      const k = counts.findIndex((count, type) => count - values[type] > INTEGRALITY);
      if (k >= 0) open.push(child(k, counts[k]), child(k, low[k], counts[k] - 1));
      else if (few) open.push(...few.map((count, type) => child(type, count + 1)));
    }
    return {
      counts: best,
      bound: open.reduce((least, { bound }) => Math.min(least, bound), ceiling),
    };
  }

  /** Frees the solver's model. It is loaded again if it is needed. */
  dispose(): void {
    this.lp?.dispose();
    [this.lp, this.loadedCuts] = [undefined, 0];
  }

  private moveTo(market: Market): LoadedModel {
    const { own, spotCost, spotAvailable, spotInAll, deploymentCost } = market;
    const types = [...own.keys()];
    const lp = (this.lp ??= this.solver.load({
      sense: "min",
      offset: 0,
      columns: [
        ...types.map(() => ({ cost: deploymentCost, lower: 0, upper: Infinity })),
        ...types.map((k) => ({ cost: spotCost[k], lower: 0, upper: spotAvailable[k] })),
      ],
      rows: [
        ...types.map((k) => ({
          lower: -Infinity,
          upper: own[k],
          columns: [k, own.length + k],
          values: [1, -1],
        })),
        {
          lower: -Infinity,
          upper: spotInAll,
          columns: types.map((k) => own.length + k),
          values: types.map(() => 1),
        },
      ],
    }));
    for (const { weights, least } of this.proofs.cuts.slice(this.loadedCuts)) {
      const columns = types.filter((k) => weights[k] > 0);
      lp.addRow({ lower: least, upper: Infinity, columns, values: columns.map((k) => weights[k]) });
    }
    this.loadedCuts = this.proofs.cuts.length;
    for (const k of types) {
      lp.setRowBounds(k, -Infinity, own[k]);
      // Where work costs nothing, every own asset may as well be counted.
      lp.setColumnBounds(k, deploymentCost > 0 ? 0 : own[k], Infinity);
    }
    return lp;
  }
}
