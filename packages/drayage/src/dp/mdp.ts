import { sum } from "@haulwise/core";
import { gridSpace, type Mdp, type State } from "@haulwise/dp";
import { Terms } from "@haulwise/freight";
import type { Outcome } from "@haulwise/multistage";
import type { Formulation } from "../formulation/formulate.js";
import { chargesStock, isExit, ratesOf, type Drayage } from "../instance.js";
import { stockCost } from "../operation/world.js";
import { reachableGrid } from "./grid.js";
import { cheapestShipments, type Shipment } from "./shipments.js";

// Rates drawn from a law never repeat, so their shipments are not kept without end.
const MOST_SHIPMENTS_KEPT = 500_000;

/** The outcomes that can happen in each period of a formulation without memory. */
export function outcomesByPeriod({ program }: Formulation): Outcome[][] {
  return program.nodes.slice(1).map(({ outcomes }) => outcomes.filter((o) => o.probability > 0));
}

function shipmentCache(instance: Drayage, traffic: number[][]): Mdp<Shipment>["actions"] {
  const byRates = new Map<string, Shipment[]>();
  // Backward induction asks again and again with the very same lists of values.
  let byValues = traffic.map(() => new WeakMap<readonly number[], Shipment[]>());
  let kept = 0;
  return (period, _, values) => {
    const known = byValues[period].get(values);
    if (known) return known;
    const key = `${period} ${values.slice(instance.hubs.length)}`;
    let shipments = byRates.get(key);
    if (!shipments) {
      const rates = ratesOf(instance, period, values);
      shipments = cheapestShipments(instance, period, rates, traffic[period]);
      if ((kept += shipments.length) > MOST_SHIPMENTS_KEPT) {
        kept = shipments.length;
        byRates.clear();
        // Those of the period in hand stay, or a long list of outcomes would evict itself.
        byValues = byValues.map((map, other) => (other === period ? map : new WeakMap()));
      }
      byRates.set(key, shipments);
    }
    byValues[period].set(values, shipments);
    return shipments;
  };
}

/** What each hub's stock costs, for the levels from `lower` to `upper`. */
function chargeTables({ hubs }: Drayage, lower: State, upper: State): Float64Array[] {
  return hubs.map((hub, h) =>
    Float64Array.from({ length: upper[h] - lower[h] + 1 }, (_, k) => stockCost(hub, lower[h] + k)),
  );
}

/** Drayage in whole containers. A state is each hub's stock, and a stage pays for what it leaves. */
export function drayageMdp(formulation: Formulation): Mdp<Shipment> {
  const { instance } = formulation;
  const { hubs } = instance;
  const outcomes = outcomesByPeriod(formulation);
  const { boxes, traffic } = reachableGrid(instance, outcomes);
  const spaces = boxes.map(({ lower, upper }) => gridSpace(lower, upper));
  const entries = hubs.findIndex(isExit);
  const limits = Float64Array.from(hubs, ({ limit }) => limit);
  const charges = boxes.map(({ lower, upper }) => chargeTables(instance, lower, upper));
  const terms = Terms.of(instance);
  const closingCost = (stock: State): number =>
    sum(
      Object.values(
        terms.settle({ last: true, hauled: () => 0, stock: (h) => stock[h] }, []).costs,
      ),
    );
  const lastWithCost = terms.costs.length > 0 ? instance.periods - 1 : -1;
  return {
    stages: instance.periods,
    information: "before-action",
    states: (period) => spaces[period],
    outcomes: (period) => outcomes[period],
    actions: shipmentCache(instance, traffic),
    step(period, stock, shipment, values, next) {
      for (let h = 0; h < entries; h++) {
        next[h] = stock[h] + values[h] - shipment.traffic[h];
        if (next[h] < 0 || next[h] > limits[h]) return Infinity;
      }
      for (let h = entries; h < hubs.length; h++) {
        const arrivals = shipment.traffic[h];
        if (arrivals > 0 && Math.max(0, stock[h]) + arrivals > limits[h]) return Infinity;
        next[h] = stock[h] + arrivals - values[h];
      }
      let cost = shipment.cost + (period === lastWithCost ? closingCost(next) : 0);
      if (!chargesStock(instance, period)) return cost;
      const { lower } = boxes[period + 1];
      const tables = charges[period + 1];
      for (let h = 0; h < hubs.length; h++) {
        cost += tables[h][next[h] - lower[h]] ?? stockCost(hubs[h], next[h]);
      }
      return cost;
    },
  };
}
