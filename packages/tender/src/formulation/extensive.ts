import { sumOf, type RunOptions } from "@haulwise/core";
import type { RiskSpec } from "@haulwise/cuts";
import { solveAsync, type Solver } from "@haulwise/lp";
import { haulRange, marketCost, type Award, type Outcome, type Tender } from "../tender.js";
import { awardIn, awardModel, MARKET_UNITS, type AwardModel, type Term } from "./award-model.js";

/** Some hauls added up, and the most that they can come to. */
class Total {
  readonly terms: Term[] = [];
  most = 0;

  add([loads, column]: Term, most: number, weight = 1): void {
    this.terms.push([loads * weight, column]);
    this.most += most * weight;
  }

  over(unit: number): Term[] {
    return this.terms.map(([value, column]) => [value / unit, column]);
  }
}

/** Adds one outcome's hauls, each as a part of its ceiling. Gives their cost beyond the market's. */
function addOutcome(tender: Tender, model: AwardModel, outcome: Outcome): Term[] {
  const { builder, won, share, used, earns } = model;
  const costs: Term[] = [];
  const onLane = tender.lanes.map(() => new Total());
  const [ofCarrier, bills] = [0, 1].map(() => tender.carriers.map(() => new Total()));
  tender.bids.forEach((bid, b) => {
    const { least, most, ceiling } = haulRange(tender, bid, outcome);
    if (ceiling === 0) return;
    const { commitment, discounts, granted } = tender.carriers[bid.carrier];
    const spot = outcome.spotRates[bid.lane];
    const rate = bid.rate * (1 - (granted?.fraction ?? 0));
    const cheapest =
      rate * (1 - (discounts.at(-1)?.fraction ?? 0)) - (commitment?.shortfallCost ?? 0);
    // A bid that cannot beat the market hauls what it is owed, and needs no column.
    let haul: Term = [least, share[b]];
    if (cheapest < spot && least < most) {
      haul = [ceiling, builder.variable("haul", { upper: 1 })];
      const part: Term = [1, haul[1]];
      builder.constraint("owed", [part, [-least / ceiling, share[b]]], ">=", 0);
      builder.constraint("secured", [part, [-most / ceiling, share[b]]], "<=", 0);
      if (most * bid.mostShare > ceiling)
        builder.constraint("ceiling", [part, [-1, won[b]]], "<=", 0);
    }
    const highest = Math.min(ceiling, most * bid.mostShare);
    costs.push([(rate - spot) * haul[0], haul[1]]);
    onLane[bid.lane].add(haul, highest);
    ofCarrier[bid.carrier].add(haul, highest);
    bills[bid.carrier].add(haul, highest, bid.rate);
  });
  onLane.forEach((hauls, lane) => {
    const volume = outcome.volumes[lane];
    if (hauls.most > volume) builder.constraint("volume", hauls.over(volume), "<=", 1);
  });
  tender.carriers.forEach(({ capacity, commitment, discounts }, c) => {
    const [hauls, bill] = [ofCarrier[c], bills[c]];
    if (hauls.most > capacity) {
      builder.constraint(
        "capacity",
        [...hauls.over(hauls.most), [-capacity / hauls.most, used[c]]],
        "<=",
        0,
      );
    }
    if (commitment) {
      const short = builder.variable("shortfall", { upper: 1 });
      builder.constraint(
        "commitment",
        [...hauls.over(commitment.loads), [1, short], [-1, used[c]]],
        ">=",
        0,
      );
      costs.push([commitment.loads * commitment.shortfallCost, short]);
    }
    if (discounts.length === 0 || bill.most === 0) return;
    // A discount is a rebate on the carrier's whole bill.
    const rebated = discounts.map(({ fraction }, k): Term => {
      const part = builder.variable("rebated", { upper: 1 });
      builder.constraint(
        "earned",
        [
          [1, part],
          [-1, earns[c][k]],
        ],
        "<=",
        0,
      );
      costs.push([-fraction * bill.most, part]);
      return [-1, part];
    });
    builder.constraint("rebate", [...bill.over(bill.most), ...rebated], ">=", 0);
  });
  return costs;
}

/** The whole tender as one MILP, whose objective times `unit` is money. */
function extensiveForm(
  tender: Tender,
  risk: RiskSpec = { kind: "expectation" },
): AwardModel & { unit: number } {
  const model = awardModel(tender);
  const { builder } = model;
  const { periods, outcomes } = tender;
  const unit =
    (periods * sumOf(outcomes, (o) => o.probability * marketCost(o))) / MARKET_UNITS || 1;
  const charge = (terms: Term[], weight: number): void => {
    for (const [cost, column] of terms) builder.model.columns[column].cost += weight * cost;
  };
  charge(
    tender.carriers.map(({ fixedCost }, c) => [fixedCost, model.used[c]]),
    1 / unit,
  );
  const riskWeight =
    risk.kind === "expectation" ? 0 : risk.kind === "cvar" ? (risk.weight ?? 1) : 1;
  // Rockafellar and Uryasev: CVaR is the least of a threshold plus the mean excess over it.
  const threshold = riskWeight > 0 ? builder.variable("threshold", { cost: riskWeight }) : -1;
  for (const outcome of outcomes) {
    const costs = addOutcome(tender, model, outcome).map(([cost, column]): Term => [
      (cost * periods) / unit,
      column,
    ]);
    const market = (marketCost(outcome) * periods) / unit;
    charge(costs, (1 - riskWeight) * outcome.probability);
    builder.model.offset += (1 - riskWeight) * outcome.probability * market;
    if (riskWeight === 0) continue;
    costs.push([-1, threshold]);
    if (risk.kind === "cvar") {
      costs.push([
        -1,
        builder.variable("excess", { cost: (riskWeight * outcome.probability) / risk.tail }),
      ]);
    }
    builder.constraint("risk", costs, "<=", -market);
  }
  return { ...model, unit };
}

/** What a search for an award ended with. An infinite bound proves that there is none. */
export interface Found {
  award: Award | null;
  bound: number;
}

export async function solveExtensive(
  tender: Tender,
  solver: Solver,
  options: RunOptions & { gap: number; risk?: RiskSpec },
): Promise<Found> {
  const { risk, onProgress, ...limits } = options;
  const form = extensiveForm(tender, risk);
  const money = (value?: number): number | undefined =>
    value === undefined ? value : value * form.unit;
  const solution = await solveAsync(solver, form.builder.model, {
    ...limits,
    onProgress: (at) =>
      onProgress?.({ ...at, objective: money(at.objective), bound: money(at.bound) }),
  });
  if (solution.status !== "optimal" && solution.status !== "time-limit")
    return { award: null, bound: Infinity };
  return {
    award: solution.values && awardIn(tender, form, solution.values),
    bound: (solution.bound ?? -Infinity) * form.unit,
  };
}
