import { InputError } from "@haulwise/core";
import { Checks, faultAt, parse } from "@haulwise/schema";
import type { Customer, Procurement, Site, Stage } from "./instance.js";
import { parseLaws } from "./parse-laws.js";
import { parseBids, parseLanes, parseSite } from "./parse-network.js";
import { parseOutcomes } from "./parse-outcomes.js";
import { MAX_PERIODS, procurementSchema } from "./schema.js";
import type { ParsedFile } from "./schema.js";

function parseStages(file: ParsedFile, checks: Checks): Stage[] {
  const path = ["periodsPerStage"];
  let next = 0;
  const stages = checks
    .perPeriod(file.periodsPerStage, file.stages, path, "stage")
    .map((length) => ({ first: (next += length) - length, length }));
  checks.finish();
  if (next <= MAX_PERIODS) return stages;
  const message = `makes ${next} periods, and the limit is ${MAX_PERIODS}. Use longer periods.`;
  throw new InputError(faultAt(path, message), { code: "limit-exceeded" });
}

function parseSuppliers(file: ParsedFile, checks: Checks): Site[] {
  return file.suppliers.map((supplier, index) => {
    if (supplier.capacity !== undefined && supplier.overflowCost === undefined) {
      checks.fault(
        ["suppliers", index, "overflowCost"],
        "is missing. Supply cannot be turned away, so say what a unit above capacity costs.",
      );
    }
    return parseSite(supplier, ["suppliers", index], checks);
  });
}

function parseCustomers(file: ParsedFile, periods: number, checks: Checks): Customer[] {
  return file.customers.map((customer, index) => {
    const { backlogCost, inTransit } = customer;
    if (inTransit.length > periods) {
      checks.fault(
        ["customers", index, "inTransit"],
        `has ${inTransit.length} values, but there are ${periods} periods. Remove the later ones.`,
      );
    }
    return { ...parseSite(customer, ["customers", index], checks), backlogCost, inTransit };
  });
}

/** Checks the data of a procurement file. Throws one `InputError` with all its faults. */
export function parseProcurement(data: unknown): Procurement {
  const file = parse(procurementSchema, data);
  const checks = new Checks();
  const stages = parseStages(file, checks);
  const periods = stages.reduce((sum, { length }) => sum + length, 0);
  const names = {
    suppliers: checks.ids(file.suppliers, ["suppliers"], "supplier"),
    customers: checks.ids(file.customers, ["customers"], "customer"),
  };
  const suppliers = parseSuppliers(file, checks);
  const customers = parseCustomers(file, periods, checks);
  const lanes = parseLanes(file, periods, names, checks);
  const laneIds = checks.ids(lanes, ["lanes"], "lane");
  const bids = parseBids(file, periods, names, checks);
  const setting = { ...names, stages, lanes, laneIds };
  const uncertainty =
    file.uncertainty.kind === "outcomes"
      ? parseOutcomes(file.uncertainty, setting, checks)
      : parseLaws(file.uncertainty, { periods, suppliers, customers, lanes }, checks);
  const warnings = checks.finish();
  return { periods, stages, suppliers, customers, lanes, bids, uncertainty, warnings };
}
