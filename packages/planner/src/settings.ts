import { SHARED_SETTINGS } from "@haulwise/model-kit";
import type { Settings as SharedSettings, SettingsOf } from "@haulwise/model-kit";
import * as z from "zod";
import { registeredModels, type BuiltInModel } from "./models.js";

// A model without settings has the open record, which adds none.
type Declared<Shape> = Shape extends z.ZodRawShape
  ? (own: string extends keyof Shape ? unknown : SettingsOf<Shape>) => void
  : never;
type OwnSettings =
  Declared<BuiltInModel["settings"]> extends (own: infer All) => void ? All : never;
type Flat<Fields> = { [Name in keyof Fields]: Fields[Name] };

/**
 * The options of `solve` that are plain data. One that the method would ignore is refused.
 * @interface
 */
export type Settings = Flat<SharedSettings & OwnSettings>;

/** The settings that a method accepts only if it `takes` them, every model's own included. */
export function methodSettings(): Record<string, z.ZodType> {
  const own = registeredModels().map(({ settings }) => settings);
  return Object.assign({}, SHARED_SETTINGS.particular, ...own);
}

/** Checks all settings. It is made when wanted, since an app may have registered a model. */
export function settingsSchema(): z.ZodObject<
  { [Name in keyof Settings]-?: z.ZodOptional<z.ZodType<NonNullable<Settings[Name]>>> },
  z.core.$strict
> {
  return z.strictObject({ ...SHARED_SETTINGS.common, ...methodSettings() }).partial() as never;
}

export function methodSettingNames(): (keyof Settings)[] {
  return Object.keys(methodSettings()) as (keyof Settings)[];
}
