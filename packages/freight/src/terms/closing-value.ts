import { sum } from "@haulwise/core";
import { field } from "@haulwise/workbooks";
import * as z from "zod";
import { charge, LARGEST, type ContractTerm } from "./term.js";

const fields = {
  site: {
    closingValue: z
      .number()
      .min(-LARGEST)
      .max(LARGEST)
      .optional()
      .describe(
        "Credited for each unit that is here when the horizon ends, and charged for each of " +
          "backlog. What it would cost to bring a unit here stops stocks from running down.",
      ),
  },
};

/** Stock is worth something when the horizon ends, and a backlog must still be met. */
export const closingValue: ContractTerm<number[], typeof fields> = {
  noun: "a value on closing stock",
  fields,
  columns: { site: [field("closingValue", { unit: "per unit" })] },
  read({ sites }) {
    const values = sites.map(({ given }) => given.closingValue ?? 0);
    return values.some((value) => value !== 0) ? values : undefined;
  },
  rewardsSurplus: true,
  operate(values, _, { last, stock }) {
    if (!last) return;
    values.forEach((value, site) => {
      for (const [sign, variable] of stock(site)) charge(variable, -value * sign);
    });
  },
  settle: (values, { last, stock }) => ({
    cost: last ? sum(values.map((value, site) => -value * stock(site))) : 0,
  }),
  cost: { kind: "closing stock", label: "Closing stock" },
};
