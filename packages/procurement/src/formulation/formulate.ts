import { ProgramBuilder } from "@haulwise/multistage";
import type { NodeBuilder, Program, StateVariable } from "@haulwise/multistage";
import { reservationCost } from "../instance.js";
import type { Procurement } from "../instance.js";
import { layOut } from "./layout.js";
import type { Layout } from "./layout.js";
import { StageWriter } from "./stage.js";
import type { StageColumns } from "./stage.js";

/** A program with the key to its columns and states. */
export interface Formulation extends Layout {
  instance: Procurement;
  program: Program;
  columns: StageColumns[];
}

function addStates(
  builder: ProgramBuilder,
  instance: Procurement,
  layout: Layout,
): StateVariable[] {
  return [
    ...instance.bids.map(({ id }) => builder.state(`capacity of ${id}`)),
    ...instance.suppliers.map(({ id, initialStock }) =>
      builder.state(`stock at ${id}`, { initial: initialStock }),
    ),
    ...instance.customers.flatMap(({ id, initialStock, inTransit }, customer) => {
      let initial = initialStock;
      return layout.positions[customer].map((_, k) => {
        initial += inTransit[k] ?? 0;
        return builder.state(`position ${k + 1} at ${id}`, { initial });
      });
    }),
  ];
}

/** The capacities are the node's first columns, in the order of the bids. */
function addBidChoice(node: NodeBuilder, { bids }: Procurement, states: StateVariable[]): void {
  const capacities = bids.map((bid, index) =>
    node.outgoing(states[index], { cost: reservationCost(bid), upper: bid.maxCapacity }),
  );
  bids.forEach(({ id, minCapacity, maxCapacity }, index) => {
    if (minCapacity === 0) return;
    const accepted = node.variable(`accept ${id}`, { upper: 1, integer: true });
    node.constraint(`least of ${id}`, [capacities[index], [-minCapacity, accepted]], ">=", 0);
    node.constraint(`most of ${id}`, [capacities[index], [-maxCapacity, accepted]], "<=", 0);
  });
}

export function formulate(instance: Procurement): Formulation {
  const layout = layOut(instance);
  const builder = new ProgramBuilder("min");
  const states = addStates(builder, instance, layout);
  addBidChoice(builder.stage("bids"), instance, states);
  const columns = layout.stages.map((_, stage) => {
    const node = builder.stage(`stage ${stage + 1}`);
    node.outcomes(instance.uncertainty.stages[stage]);
    return new StageWriter(instance, layout, stage, node, states).write();
  });
  return { ...layout, instance, program: builder.build(), columns };
}

/** The instance as a multistage program. Its first node chooses the bids. */
export function procurementProgram(instance: Procurement): Program {
  return formulate(instance).program;
}
