import { InputError, quote } from "@haulwise/core";
import { faultAt, suggest } from "@haulwise/schema";
import type { Row } from "./row.js";

// Loaded on demand, so that a small instance does not wait for every engine.
const ROWS = {
  drayage: () => import("./models/drayage.js"),
  procurement: () => import("./models/procurement.js"),
  consolidation: () => import("./models/consolidation.js"),
  fleet: () => import("./models/fleet.js"),
  "cutting-stock": () => import("./models/cutting-stock.js"),
  program: () => import("./models/program.js"),
  lp: () => import("./models/lp.js"),
} satisfies Record<string, () => Promise<{ row: Row }>>;

/** A model's name, as a file's `model` gives it. */
export type ModelName = keyof typeof ROWS;

/** Every model that the planner solves. */
export const MODELS = Object.keys(ROWS) as readonly ModelName[];

/** The name as a model's, or an `InputError` that offers the nearest. */
export function modelNamed(name: string): ModelName {
  if (Object.hasOwn(ROWS, name)) return name as ModelName;
  const message = `there is no model called ${quote(name)}. ${suggest(name, MODELS)}`;
  throw new InputError(faultAt(["model"], message));
}

export async function loadRow(model: ModelName): Promise<Row> {
  return (await ROWS[model]()).row;
}
