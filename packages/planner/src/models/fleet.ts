import { CUTTING_METHODS } from "@haulwise/cutting-stock";
import {
  fleetParameters,
  fleetSchema,
  generateFleet,
  generateRoutedFleet,
  readFleet,
  routedFleetParameters,
  solveFleet,
} from "@haulwise/fleet";
import type { Fleet, FleetPlan } from "@haulwise/fleet";
import type { Row } from "../row.js";
import { detailsOf } from "./fleet/details.js";
import { describe, tables } from "./fleet/words.js";

export const row: Row<Fleet, FleetPlan> = {
  schema: fleetSchema,
  async read(source) {
    const document = await source.data();
    const instance = readFleet(document);
    return { instance, document, warnings: instance.warnings };
  },
  methods: CUTTING_METHODS.map((name) => ({
    name,
    blocks: name === "compact",
    takes: name === "column-generation" ? ["schedules", "proveAll"] : ["schedules"],
    unfit: ({ terms }) =>
      terms.routing && name !== "column-generation"
        ? "It does not build routes. Use column-generation."
        : null,
    async run(fleet, job) {
      const { plan, statistics, costAt, scheduleOf, ...summary } = await solveFleet(fleet, {
        ...job,
        method: name,
      });
      return {
        summary,
        plan,
        statistics,
        details: () => detailsOf(fleet, { plan, costAt, scheduleOf }),
      };
    },
  })),
  describe,
  tables,
  generators: [
    {
      name: "trips",
      summary: "Uniform numbers of round trips with lognormal durations, which may be correlated",
      parameters: fleetParameters,
      make: generateFleet,
    },
    {
      name: "routing",
      summary: "Customers round a depot, whom daily routes visit",
      parameters: routedFleetParameters,
      make: generateRoutedFleet,
    },
  ],
};
