import { consolidation } from "@haulwise/consolidation/model";
import { InputError, quote } from "@haulwise/core";
import { cuttingStock } from "@haulwise/cutting-stock/model";
import { drayage } from "@haulwise/drayage/model";
import { fleet } from "@haulwise/fleet/model";
import { SHARED_SETTINGS, type Model, type ModelDefinition } from "@haulwise/model-kit";
import { procurement } from "@haulwise/procurement/model";
import { faultAt, suggest } from "@haulwise/schema";
import { tender } from "@haulwise/tender/model";
import { lp, program } from "./models/index.js";

// Without `typeof`, the declarations would spell these types out, and lose their settings' doc comments.
const BUILT_IN = [
  drayage as typeof drayage,
  procurement as typeof procurement,
  tender as typeof tender,
  consolidation as typeof consolidation,
  fleet as typeof fleet,
  cuttingStock as typeof cuttingStock,
  program,
  lp,
] as const;

/** Any of the models that come with the planner. */
export type BuiltInModel = (typeof BUILT_IN)[number];

/** A model's name, as a file's `model` gives it: one of the planner's own, or a registered one. */
export type ModelName = BuiltInModel["name"] | (string & {});

const models: Model[] = [...BUILT_IN];
const names = models.map(({ name }) => name);

/** Every model that the planner solves. It grows as models are registered. */
export const MODELS: readonly ModelName[] = names;

/**
 * Adds an app's own model to every function of the planner, on this thread. Adding the same one again
 * does nothing. A name that another model or setting has is a `TypeError`.
 */
export function registerModel(model: Model): void {
  if (models.includes(model)) return;
  if (typeof model?.name !== "string" || typeof model.load !== "function") {
    throw new TypeError("A model needs a `name` and a `load` function.");
  }
  if (names.includes(model.name)) {
    throw new TypeError(`There is already a model called ${quote(model.name)}.`);
  }
  const taken = [...Object.values(SHARED_SETTINGS), ...models.map(({ settings = {} }) => settings)];
  for (const [name, schema] of Object.entries(model.settings ?? {})) {
    if (taken.flatMap(Object.entries).some(([key, other]) => key === name && other !== schema)) {
      throw new TypeError(`There is already a setting called ${quote(name)}. Rename this one.`);
    }
  }
  models.push(model);
  names.push(model.name);
}

export function registeredModels(): readonly Model[] {
  return models;
}

/** The model of that name, or an `InputError` that offers the nearest. */
export function modelNamed(name: string): Model {
  const model = models[names.indexOf(name)];
  if (model) return model;
  const message = `there is no model called ${quote(name)}. ${suggest(name, MODELS)}`;
  throw new InputError(faultAt(["model"], message));
}

export async function loadModel(name: string): Promise<ModelDefinition> {
  return (await modelNamed(name).load()).definition;
}
