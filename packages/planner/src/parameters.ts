import * as z from "zod";
import { settingsSchema } from "./settings.js";

/** One setting of `solve` or parameter of a generator, for a command line or a form. */
export interface Parameter {
  name: string;
  description: string;
  type: "number" | "boolean" | "string" | "other";
  choices?: unknown[];
  default?: unknown;
}

export function parametersOf(schema: z.ZodObject): Parameter[] {
  const { properties = {} } = z.toJSONSchema(schema, { io: "input", unrepresentable: "any" });
  return Object.entries(properties as Record<string, z.core.JSONSchema.JSONSchema>).map(
    ([name, { type, description = "", enum: choices, default: fallback }]) => {
      const kind = type === "integer" ? "number" : type;
      const plain = kind === "number" || kind === "boolean" || kind === "string";
      return { name, description, type: plain ? kind : "other", choices, default: fallback };
    },
  );
}

/** The settings that `solve` accepts. */
export function listSettings(): Parameter[] {
  return parametersOf(settingsSchema);
}
