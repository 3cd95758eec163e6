import { sum } from "@haulwise/core";
import { costOf, Terms, tidy } from "@haulwise/freight";
import { nextState } from "@haulwise/multistage";
import type { Observation, Policy, World } from "@haulwise/policies";
import { reservationCost } from "../capacity/profile.js";
import type { Formulation } from "../formulation/formulate.js";
import { chargesStock, isExit, ratesOf, type Drayage, type Hub } from "../instance.js";
import { carrierSources, openingTerms } from "../terms.js";
import { openingPipelines, pipelinesIn } from "../transit.js";

/**
 * A policy in the planner's own terms. Its state is each hub's stock, negative for a backlog, then
 * any freight in transit and loads owed under commitments. It gives the containers to move on each lane or, at the first node, the initial stock.
 */
export type Dispatcher = Policy<readonly number[]>;

/** What is paid, by kind. Terms add kinds of their own: `shortfall` and `closing stock`. */
export interface CostSplit {
  reservation: number;
  contract: number;
  spot: number;
  holding: number;
  backlog: number;
}

/** What a hub's stock or backlog costs for one period. */
export function stockCost({ holding, shortage }: Hub, stock: number): number {
  return stock < 0 && shortage ? costOf(shortage, -stock) : costOf(holding, stock);
}

/** Each hub's stock after a period's flows and moves, then each hub's pipeline. */
export function closingStock(
  instance: Drayage,
  stock: readonly number[],
  values: readonly number[],
  moves: readonly number[],
): number[] {
  const { hubs, lanes } = instance;
  const closing = hubs.map((hub, h) => stock[h] + (isExit(hub) ? -values[h] : values[h]));
  const due = pipelinesIn(instance, stock);
  due.forEach((slots, h) => {
    if (slots.length === 0) return;
    closing[h] += slots.shift()!;
    slots.push(0);
  });
  lanes.forEach(({ from, to, transitTime }, lane) => {
    closing[from] -= moves[lane];
    if (transitTime) due[to][transitTime - 1] += moves[lane];
    else closing[to] += moves[lane];
  });
  const levels = closing.map((level, h) =>
    isExit(hubs[h]) ? tidy(level) : Math.max(0, tidy(level)),
  );
  return levels.concat(...due);
}

/** What the contract terms cost in a period, and their states after it. */
function settleTerms(
  instance: Drayage,
  period: number,
  { before, closing }: Record<"before" | "closing", readonly number[]>,
  moves: readonly number[],
): ReturnType<Terms["settle"]> {
  const carriers = carrierSources(instance);
  const due = pipelinesIn(instance, closing);
  const stage = {
    last: period === instance.periods - 1,
    hauled: (carrier: number) =>
      sum(moves.filter((_, lane) => instance.lanes[lane].source === carriers[carrier])),
    stock: (hub: number) => closing[hub] + sum(due[hub]),
  };
  return Terms.of(instance).settle(stage, before.slice(closing.length));
}

/** What an action costs in a period, counted from 0 or -1 for the start, and the state it leaves. */
export function settle(
  instance: Drayage,
  period: number,
  { state, values }: Omit<Observation, "node">,
  action: readonly number[],
): { costs: CostSplit & Record<string, number>; stock: readonly number[] } {
  const { hubs, sources, lanes } = instance;
  const costs = { reservation: 0, contract: 0, spot: 0, holding: 0, backlog: 0 };
  const stock =
    period < 0
      ? [...action, ...openingPipelines(instance), ...openingTerms(instance)]
      : closingStock(instance, state, values, action);
  if (period < 0) {
    const capacities = sources.map(({ capacity }) => capacity);
    costs.reservation = reservationCost(instance, capacities);
  } else {
    ratesOf(instance, period, values).forEach((rate, lane) => {
      costs[sources[lanes[lane].source].kind] += rate * action[lane];
    });
  }
  if (chargesStock(instance, period)) {
    hubs.forEach((hub, h) => {
      costs[stock[h] < 0 ? "backlog" : "holding"] += stockCost(hub, stock[h]);
    });
  }
  if (period < 0 || !instance.terms) return { costs, stock };
  const terms = settleTerms(instance, period, { before: state, closing: stock }, action);
  return { costs: { ...costs, ...terms.costs }, stock: [...stock, ...terms.after] };
}

export function totalCost(costs: CostSplit): number {
  return sum(Object.values(costs));
}

/** The rules by which a dispatcher is priced, under the instance's own capacities. */
export function drayageWorld({
  instance,
  program,
  periodOf,
}: Formulation): World<readonly number[]> {
  return {
    graph: program,
    initialState: instance.hubs.map(() => 0),
    settle(observation, action) {
      const { costs, stock } = settle(instance, periodOf[observation.node], observation, action);
      return { cost: totalCost(costs), state: stock };
    },
  };
}

/**
 * A policy for the program as a dispatcher. Where the program chooses capacities, the
 * formulation's instance must hold the chosen ones.
 */
export function dispatcherOf(formulation: Formulation, policy: Policy): Dispatcher {
  const { instance, program } = formulation;
  const capacities = instance.sources.map(({ capacity }) => capacity);
  const initial = program.states.map((state) => state.initial);
  return {
    memoryless: policy.memoryless,
    begin: () => policy.begin?.(),
    decide({ node, state: stock, values }) {
      const state = node === 0 ? initial : formulation.stateOf(stock, capacities);
      const decision = policy.decide({ node, state, values });
      if (decision === null) return null;
      if (node > 0) return instance.lanes.map((_, lane) => Math.max(0, tidy(decision[lane])));
      return formulation.stockIn(nextState(program.nodes[0].subproblem, state, decision));
    },
  };
}
