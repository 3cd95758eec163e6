import { createSolver, ModelBuilder, solveOnce } from "@haulwise/lp";
import type { randomInstance } from "./random-instance.js";

type File = ReturnType<typeof randomInstance>;
type Terms = [number, number][];

/**
 * The optimum by the textbook model, straight from the file: one arc for each shipment of each bid
 * and one balance for each site and period, over the whole tree. It has no states, no pooling and
 * no induced constraints.
 */
export async function plainOptimum(file: File): Promise<number | null> {
  const lp = new ModelBuilder();
  const periods = file.periodsPerStage.reduce((a, b) => a + b);
  const capacities = file.bids.map((bid) => {
    const capacity = lp.variable("y", { cost: bid.rate * bid.departures.length });
    const accepted = lp.variable("x", { upper: 1, integer: true });
    lp.constraint(
      "least",
      [
        [1, capacity],
        [-bid.minCapacity, accepted],
      ],
      ">=",
      0,
    );
    lp.constraint(
      "most",
      [
        [1, capacity],
        [-bid.maxCapacity, accepted],
      ],
      "<=",
      0,
    );
    return capacity;
  });

  type Arc = { from: string; to: string; leaves: number; arrives: number; column: number };
  function branch(
    stage: number,
    first: number,
    reach: number,
    past: Arc[],
    stocks: Map<string, Terms>,
  ) {
    for (const outcome of file.uncertainty.stages[stage] ?? []) {
      const chance = reach * outcome.probability;
      const add = (cost: number, upper = Infinity) =>
        lp.variable("", { cost: chance * cost, upper });
      const arcs = [...past];
      const closing = new Map(stocks);
      for (let k = 0; k < file.periodsPerStage[stage]; k++) {
        const t = first + k;
        for (const { from, to, transitTime, spotRate } of file.lanes) {
          if (!spotRate || t + transitTime >= periods) continue;
          const rate = outcome.spotRates[`${from}-${to}`]?.[k] ?? spotRate[t];
          arcs.push({ from, to, leaves: t, arrives: t + transitTime, column: add(rate) });
        }
        file.bids.forEach(({ from, to, departures, transitTime, shipmentCost }, b) => {
          for (const period of departures) {
            if (period !== t + 1) continue;
            const column = add(shipmentCost);
            lp.constraint(
              "capacity",
              [
                [1, column],
                [-1, capacities[b]],
              ],
              "<=",
              0,
            );
            arcs.push({ from, to, leaves: t, arrives: t + transitTime, column });
          }
        });
        for (const site of [...file.suppliers, ...file.customers]) {
          const stock: Terms = [[1, add(site.holdingCost, site.capacity)]];
          if (site.overflowCost !== undefined) stock.push([1, add(site.overflowCost)]);
          let change = t === 0 ? site.initialStock : 0;
          if ("backlogCost" in site) {
            stock.push([-1, add(site.backlogCost)]);
            change += (site.inTransit[t] ?? 0) - outcome.demand[site.id][k];
          } else change += outcome.supply[site.id][k];
          const terms: Terms = [...stock];
          for (const [sign, column] of closing.get(site.id) ?? []) terms.push([-sign, column]);
          for (const { from, to, leaves, arrives, column } of arcs) {
            if (from === site.id && leaves === t) terms.push([1, column]);
            if (to === site.id && arrives === t) terms.push([-1, column]);
          }
          lp.constraint("balance", terms, "=", change);
          closing.set(site.id, stock);
        }
      }
      branch(stage + 1, first + file.periodsPerStage[stage], chance, arcs, closing);
    }
  }

  branch(0, 0, 1, [], new Map());
  const solution = solveOnce(await createSolver("highs"), lp.model);
  return solution.status === "optimal" ? solution.objective : null;
}
