import { sum } from "@haulwise/core";
import { addPipeline, addSurcharges, costOf, Terms } from "@haulwise/freight";
import type { ConvexCost, Weighted } from "@haulwise/freight";
import type { NodeBuilder, StateVariable, Term, Variable } from "@haulwise/multistage";
import type { CapacityChoice } from "../capacity/profile.js";
import { chargesStock, rateFactors, valueNames, type Drayage, type Hub } from "../instance.js";
import { carrierSources, signTerms } from "../terms.js";
import { lowestOutflowsAfter } from "../transit.js";

/** A hub's stock on hand and, at an exit, its backlog. */
export interface Stock<Item> {
  held: Item;
  short: Item | null;
}

/** What every stage is built from. */
export interface Frame {
  instance: Drayage;
  choice: CapacityChoice;
  stocks: Stock<StateVariable>[];
  /** By hub, what is on its way there. */
  pipelines: StateVariable[][];
  terms: StateVariable[];
  knots: StateVariable[];
}

/** The stock that a stage leaves at a hub, which is the next period's opening stock. */
function addClosingStock(
  node: NodeBuilder,
  hub: Hub,
  states: Stock<StateVariable>,
  { charged, fixed }: { charged: boolean; fixed?: number },
): Stock<Variable> {
  const add = (state: StateVariable, cost: ConvexCost, sign: number, limit: number): Variable => {
    const lower = Math.max(0, sign * (fixed ?? 0));
    const upper = fixed === undefined ? limit : lower;
    const variable = node.outgoing(state, { lower, upper, cost: charged ? cost.rate : 0 });
    if (charged) addSurcharges(node, state.name, [[1, variable]], cost);
    return variable;
  };
  return {
    held: add(states.held, hub.holding, 1, hub.limit),
    short: states.short && hub.shortage && add(states.short, hub.shortage, -1, Infinity),
  };
}

/** The stage before any period: capacity is reserved, and a free initial stock is chosen. */
export function buildStart(node: NodeBuilder, frame: Frame, choosing: boolean): void {
  const { instance, choice, stocks, knots } = frame;
  instance.hubs.forEach((hub, position) => {
    const fixed = hub.initialStock === "free" ? undefined : hub.initialStock;
    addClosingStock(node, hub, stocks[position], { charged: true, fixed });
  });
  const prices = knots.map(() => 0);
  instance.sources.forEach(({ reservation }, source) =>
    choice.rules[source].forEach(({ terms }, period) => {
      for (const [weight, knot] of terms) prices[knot] += weight * reservation[period].rate;
    }),
  );
  const chosen = choice.knots.map(({ lower, upper }, knot) =>
    node.outgoing(knots[knot], { lower, upper, cost: prices[knot] }),
  );
  instance.sources.forEach(({ id, reservation, maxCapacity }, source) =>
    choice.rules[source].forEach(({ fixed, terms }, period) => {
      if (terms.length === 0) return node.fixedCost(costOf(reservation[period], fixed));
      const name = `capacity ${id} in period ${period + 1}`;
      const capacity = terms.map(([weight, knot]): Weighted => [weight, chosen[knot]]);
      addSurcharges(node, name, capacity, reservation[period]);
      if (terms.length === 1) return;
      node.constraint(`least ${name}`, capacity, ">=", 0);
      node.constraint(`most ${name}`, capacity, "<=", maxCapacity[period]);
    }),
  );
  const volumes = choice.rules.map((rules, source) => {
    const weights = new Map<number, number>();
    for (const [weight, knot] of rules.flatMap(({ terms }) => terms)) {
      weights.set(knot, (weights.get(knot) ?? 0) + weight);
    }
    if (weights.size === 0) return sum(rules.map(({ fixed }) => fixed));
    if (!choosing) return sum(instance.sources[source].capacity);
    return [...weights].map(([knot, weight]): Weighted => [weight, chosen[knot]]);
  });
  signTerms(instance, node, { chosen: choosing ? chosen : null, volumes }, frame.terms);
}

/** Freight cannot be called back, so it must fit at an exit even if outflow is at its lowest. */
function addRoomAhead(
  node: NodeBuilder,
  { id, limit }: Hub,
  { stock, due }: { stock: Weighted[]; due: Variable[] },
  lowestOutflows: number[],
): void {
  lowestOutflows.forEach((_, k) => {
    const name = `room at ${id} in ${k + 1}`;
    const room = limit + sum(lowestOutflows.slice(0, k));
    node.constraint(name, [...stock, ...due.slice(0, k + 1)], "<=", room);
    node.constraint(name, [due[k]], "<=", limit);
  });
}

/** One period's moves. They are its first columns, in the order of the instance's lanes. */
export function buildPeriod(node: NodeBuilder, frame: Frame, period: number): void {
  const { instance, choice, stocks, knots } = frame;
  const { hubs, sources, lanes } = instance;
  const seen = valueNames(instance).map((name) => node.parameter(name));
  const randomRate = new Map(
    rateFactors(instance, period).map(({ lane, value, factor }) => [
      lane,
      seen[value].times(factor),
    ]),
  );
  const atHub = hubs.map((): Term[] => []);
  const sentTo = hubs.map((): Variable[][] => []);
  const bySource = sources.map((): Weighted[] => []);
  lanes.forEach(({ source, from, to, rate, transitTime = 0 }, lane) => {
    const name = `move ${sources[source].id} from ${hubs[from].id} to ${hubs[to].id}`;
    const move = node.variable(name, { cost: randomRate.get(lane) ?? rate[period] });
    atHub[from].push(move);
    (sentTo[to][transitTime] ??= []).push(move);
    bySource[source].push([1, move]);
  });

  const closing = hubs.map((hub, position): Weighted[] => {
    const states = stocks[position];
    const flow = seen[position];
    const charged = chargesStock(instance, period);
    const { held, short } = addClosingStock(node, hub, states, { charged });
    const change: Term[] = [held, [-1, node.incoming(states.held)], ...atHub[position]];
    if (!short || !states.short) {
      node.constraint(`balance ${hub.id}`, change, "=", flow);
      return [[1, held]];
    }
    const { arriving, due } = addPipeline(node, frame.pipelines[position], sentTo[position]);
    for (const [, arrival] of arriving) change.push([-1, arrival]);
    const backlog = node.incoming(states.short);
    node.constraint(`balance ${hub.id}`, [...change, [-1, short], backlog], "=", flow.times(-1));
    const stock: Weighted[] = [
      [1, held],
      [-1, short],
    ];
    if (hub.limit < Infinity) {
      // Stock on hand plus arrivals, written through the balance so that no move enters the row.
      const room = flow.times(-1).plus(hub.limit);
      node.constraint(`room at ${hub.id}`, [...stock, backlog], "<=", room);
      addRoomAhead(node, hub, { stock, due }, lowestOutflowsAfter(instance, position, period));
    }
    return [...stock, ...due.map((slot): Weighted => [1, slot])];
  });

  sources.forEach(({ id }, source) => {
    const { fixed, terms } = choice.rules[source][period];
    const part = Terms.of(instance).usable(source);
    const reserved = terms.map(([weight, knot]): Term => [
      -part * weight,
      node.incoming(knots[knot]),
    ]);
    node.constraint(`capacity ${id}`, [...bySource[source], ...reserved], "<=", part * fixed);
  });

  const carriers = carrierSources(instance);
  const stage = {
    last: period === instance.periods - 1,
    hauled: (carrier: number) => bySource[carriers[carrier]],
    stock: (hub: number) => closing[hub],
  };
  Terms.of(instance).operate(node, stage, frame.terms);
}
