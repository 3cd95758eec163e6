import { sumOf } from "@haulwise/core";
import { addAwardRule } from "@haulwise/freight";
import { ModelBuilder, type Row } from "@haulwise/lp";
import { bidsBy, canWin, packagesOf, type Award, type Tender } from "../tender.js";

/** The market's whole cost, in the units of every model here: solvers' tolerances are absolute. */
export const MARKET_UNITS = 1e5;

/** When shares are moved to keep the rules: the costs of adding and of taking. A full lane should stay so. */
export const MOVING_COSTS = { open: { added: 1, taken: 1.2 }, full: { added: -0.2, taken: 2.4 } };

export type Term = readonly [coefficient: number, column: number];

/** The awards that keep every term and rule, as a MILP with no costs. The lists hold columns. */
export interface AwardModel {
  builder: ModelBuilder;
  won: number[];
  share: number[];
  used: number[];
  /** For each carrier, a binary for each of its discounts. */
  earns: number[][];
  /** The rows that tie bids together, apart from each carrier's own limits on its loads. */
  linking: Row[];
  /** Whether a rule, a cost or a lock depends on each carrier's winning anything. */
  counted: boolean[];
}

export function awardModel(tender: Tender): AwardModel {
  const { lanes, carriers, bids, rules } = tender;
  const builder = new ModelBuilder("min");
  const binary = (name: string, lower = 0, upper = 1): number =>
    builder.variable(name, { lower, upper, integer: true });
  const won = bids.map((bid) => binary(`${bid.id} wins`, 0, canWin(tender, bid) ? 1 : 0));
  const share = bids.map(({ id }) => builder.variable(`share of ${id}`, { upper: 1 }));
  const used = carriers.map(({ id, hold }) =>
    binary(`${id} wins`, hold === "locked" ? 1 : 0, hold === "barred" ? 0 : 1),
  );
  const earns = carriers.map(({ id, discounts }) =>
    discounts.map(() => binary(`discount of ${id}`)),
  );
  const counted = carriers.map(
    ({ fixedCost, commitment, hold }) => fixedCost > 0 || !!commitment || !!hold,
  );
  const volume = (b: number): Term[] => [[lanes[bids[b].lane].forecast, share[b]]];
  const ones = (columns: number[], of: readonly number[]): Term[] => of.map((b) => [1, columns[b]]);
  const ofCarrier = bidsBy(tender, "carrier");
  /** Each carrier's bids on each lane. */
  const pairs = ofCarrier.map((own) => {
    const onLane = new Map<number, number[]>();
    for (const b of own) onLane.set(bids[b].lane, [...(onLane.get(bids[b].lane) ?? []), b]);
    return [...onLane.values()];
  });
  const addPairRows = (wanted: (pair: number[]) => boolean): void =>
    pairs.forEach((own, c) => {
      for (const pair of own.filter(wanted))
        builder.constraint("one bid a lane", [...ones(won, pair), [-1, used[c]]], "<=", 0);
    });
  const addUseRow = (c: number): number =>
    builder.constraint(
      `use of ${carriers[c].id}`,
      [...ones(won, ofCarrier[c]), [-1, used[c]]],
      ">=",
      0,
    );

  bidsBy(tender, "lane").forEach((own, lane) => {
    if (sumOf(own, (b) => bids[b].mostShare) > 1)
      builder.constraint(`shares of ${lanes[lane].id}`, ones(share, own), "<=", 1);
  });
  for (const [name, [first, ...others]] of packagesOf(tender)) {
    for (const b of others)
      builder.constraint(
        `package ${name}`,
        [
          [1, won[b]],
          [-1, won[first]],
        ],
        "=",
        0,
      );
  }
  addPairRows((pair) => pair.length > 1);
  for (const rule of rules) {
    const useOf = (c: number): number => {
      counted[c] ||= rule.limits[0].whole === undefined;
      return used[c];
    };
    addAwardRule(builder, rule, tender, {
      won: (b) => won[b],
      volume,
      used: useOf,
      oneBidPerLane: true,
    });
  }
  // Only a lock or a least count gains by calling a carrier used when it has won nothing.
  const someMustWin = rules.some(
    ({ min, limits }) => min > 0 && limits.length === 1 && limits[0].whole === undefined,
  );
  const mayPretend = carriers.map(
    ({ hold }, c) => counted[c] && (someMustWin || hold === "locked"),
  );
  for (const c of carriers.keys()) if (mayPretend[c]) addUseRow(c);
  const linking = [...builder.model.rows];

  addPairRows((pair) => pair.length === 1);
  bids.forEach(({ id, leastShare, mostShare, hold }, b) => {
    if (leastShare > 0)
      builder.constraint(
        `least share of ${id}`,
        [
          [1, share[b]],
          [-leastShare, won[b]],
        ],
        ">=",
        0,
      );
    builder.constraint(
      `capacity of ${id}`,
      [
        [1, share[b]],
        [-mostShare, won[b]],
      ],
      "<=",
      0,
    );
    if (hold === "locked") builder.constraint(`lock on ${id}`, [[1, won[b]]], ">=", 1);
  });
  carriers.forEach(({ id, capacity, discounts, granted }, c) => {
    const most = sumOf(ofCarrier[c], (b) => bids[b].mostShare * lanes[bids[b].lane].forecast);
    const unit = Math.min(most, capacity) || most || 1;
    const loads = ofCarrier[c]
      .flatMap(volume)
      .map(([forecast, column]): Term => [forecast / unit, column]);
    if (capacity < most)
      builder.constraint(`capacity of ${id}`, [...loads, [-capacity / unit, used[c]]], "<=", 0);
    if (granted) builder.constraint(`discount of ${id}`, loads, ">=", granted.loads / unit);
    if (discounts.length === 0) return;
    // A threshold out of reach is as good as one just out of reach, and kinder to a solver.
    const thresholds = discounts.map((discount, k): Term => [
      -Math.min(2, discount.loads / unit),
      earns[c][k],
    ]);
    builder.constraint(`discount of ${id}`, [...loads, ...thresholds], ">=", 0);
    builder.constraint(
      `one discount of ${id}`,
      [...earns[c].map((column): Term => [1, column]), [-1, used[c]]],
      "<=",
      0,
    );
  });
  return { builder, won, share, used, earns, linking, counted };
}

/** The award in a solution. `origins` gives each bid's position in a wider tender. */
export function awardIn(
  tender: Tender,
  model: AwardModel,
  values: ArrayLike<number>,
  origins?: readonly number[],
): Award {
  const award = new Map<number, number>();
  tender.bids.forEach(({ leastShare, mostShare }, b) => {
    if (values[model.won[b]] < 0.5) return;
    award.set(origins?.[b] ?? b, Math.min(mostShare, Math.max(leastShare, values[model.share[b]])));
  });
  return award;
}
