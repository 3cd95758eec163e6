import { sum } from "@haulwise/core";
import { field } from "@haulwise/workbooks";
import * as z from "zod";
import { charge, termAmount, type ContractTerm, type Weighted } from "./term.js";

const fields = {
  carrier: {
    commitment: z
      .strictObject({
        loads: termAmount.describe("The loads that it is promised over the whole horizon."),
        shortfallCost: termAmount.describe("Paid at the end for each load that it did not get."),
      })
      .optional()
      .describe("A promise of volume, which holds if any of its capacity is reserved."),
  },
};

export interface Commitment {
  id: string;
  carrier: number;
  contracts: number[];
  loads: number;
  shortfallCost: number;
}

const isCommitted = (all: Commitment[], contract: number): boolean =>
  all.some(({ contracts }) => contracts.includes(contract));

/**
 * A carrier that is signed is promised some loads over the horizon, and a fee for each that it does
 * not get. The state is the loads still owed, which go below 0 once the promise is more than kept.
 */
export const commitment: ContractTerm<Commitment[], typeof fields> = {
  noun: "commitments",
  fields,
  columns: {
    carrier: [
      field("commitment.loads", { heading: "Commitment", unit: "loads in all" }),
      field("commitment.shortfallCost", { unit: "per load" }),
    ],
  },
  read(file) {
    const found = file.carriers.flatMap(({ id, given }, carrier) => {
      const contracts = file.contracts.flatMap((one, k) => (one.carrier === carrier ? k : []));
      return given.commitment && contracts.length > 0
        ? { id, carrier, contracts, ...given.commitment }
        : [];
    });
    return found.length > 0 ? found : undefined;
  },
  binds: isCommitted,
  useful: (all, contract, capacity) =>
    isCommitted(all, contract) ? Math.max(1, capacity) : capacity,
  rewardsSurplus: true,
  counts: (all, carrier) => all.some((one) => one.carrier === carrier),

  states: (all) =>
    all.map(({ id }) => ({
      item: "commitment",
      name: id,
      note: "Loads still owed to this carrier; negative once it has had more than its promise",
    })),
  open(all, { node, won }, states) {
    all.forEach(({ id, contracts, loads }, k) => {
      const name = `commitment to ${id}`;
      const promises = contracts.map((contract): Weighted => [-loads, won(contract)]);
      for (const promise of promises) node.constraint(name, [states[k], promise], ">=", 0);
      node.constraint(name, [states[k], ...promises], "<=", 0);
      node.constraint(name, [states[k]], "<=", loads);
    });
  },
  opening: (all, volumes) =>
    all.map(({ contracts, loads }) => (contracts.some((one) => volumes[one] > 0) ? loads : 0)),
  operate(all, node, { last, hauled }, states) {
    all.forEach(({ id, carrier, shortfallCost }, k) => {
      const { before, after } = states[k];
      // An equality until the end, so that a policy with few cuts cannot forget a load.
      const balance = [after, [-1, before] as const, ...hauled(carrier)];
      node.constraint(`commitment to ${id}`, balance, last ? ">=" : "=", 0);
      if (last) charge(after, shortfallCost);
      else after.model.columns[after.column].lower = -Infinity;
    });
  },
  settle(all, { last, hauled }, before) {
    const owed = all.map(({ carrier }, k) => before[k] - hauled(carrier));
    if (!last) return { cost: 0, after: owed };
    const after = owed.map((loads) => Math.max(0, loads));
    return { cost: sum(all.map(({ shortfallCost }, k) => shortfallCost * after[k])), after };
  },
  cost: { kind: "shortfall", label: "Shortfall fees" },

  roll({ carriers }, all = [], owed) {
    all.forEach(({ id, loads }, k) => {
      const promise = carriers.find((carrier) => String(carrier.id) === id)?.commitment;
      // The document may have been revised, so what was hauled comes off its own figure.
      if (promise) promise.loads = Math.max(0, promise.loads - (loads - owed[k]));
    });
  },
};
