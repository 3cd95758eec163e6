import { InputError } from "@haulwise/core";
import type { Problem } from "@haulwise/model-kit";
import { faultAt, parse } from "@haulwise/schema";
import * as z from "zod";
import { fingerprint } from "./fingerprint.js";
import { holdSchema, type Hold } from "./hold/hold.js";
import { methodSettingNames, settingsSchema, type Settings } from "./settings.js";

const savedPolicySchema = z.object({
  version: z.literal(1),
  kind: z.literal("policy"),
  model: z.string(),
  method: z.string(),
  /** The fingerprint of the instance that it was trained on. */
  instance: z.string(),
  settings: z.custom<Settings & { seed: number }>(),
  /** What the run was given in place of choosing it. */
  hold: holdSchema.optional(),
  /** Null in a checkpoint, which is a policy whose training had not ended. */
  plan: z.unknown(),
  policy: z.unknown(),
});

type Checked = z.output<typeof savedPolicySchema>;

// Mapped, so that editors and the API's page call it by this name and not by its schema's.
/**
 * A policy as JSON data, tied to its instance. It serves `decide` and `resume` alike.
 * @interface
 */
export type SavedPolicy = { [Field in keyof Checked]: Checked[Field] };

/** The data as a saved policy, or an `InputError` if it is none, newer, or another instance's. */
export async function checkPolicy(problem: Problem, data: unknown): Promise<SavedPolicy> {
  if (data === undefined) {
    throw new InputError(
      "there is no policy. Solve with `policy: true`, by a method that leaves one: " +
        "two-stage, extensive and clairvoyant do not.",
    );
  }
  if ((data as Partial<SavedPolicy> | null)?.kind !== "policy") {
    throw new InputError("this is not a policy that Haulwise saved.");
  }
  const settings = settingsSchema().required({ seed: true });
  const saved = parse(savedPolicySchema.extend({ settings }), data);
  if (saved.model !== problem.model || saved.instance !== (await fingerprint(problem))) {
    throw new InputError(
      `this policy belongs to another instance than ${problem.name}, or that file has changed ` +
        "since. Solve it afresh.",
    );
  }
  return saved;
}

// These say when to stop and what to report. All others shape the program that the cuts hold for.
const FREE_ON_RESUME = new Set<keyof Settings>(["stopByRegret", "regretPaths", "schedules"]);

/** The settings for going on from a policy: those that shaped it are inherited, and must agree. */
export function resumedSettings(saved: SavedPolicy, given: Settings): Settings {
  const earlier: Settings = { ...saved.settings, method: saved.method };
  const fixed = (["method", "seed", ...methodSettingNames()] as const).filter(
    (name) => !FREE_ON_RESUME.has(name),
  );
  const faults = fixed
    .filter((name) => given[name] !== undefined && given[name] !== earlier[name])
    .map((name) =>
      faultAt([name], `was ${earlier[name] ?? "not set"} in the run being resumed. Leave it out.`),
    );
  if (faults.length > 0) throw new InputError(faults);
  const inherited = fixed.filter((name) => earlier[name] !== undefined);
  return { ...given, ...Object.fromEntries(inherited.map((name) => [name, earlier[name]])) };
}

/** The hold for going on from a policy: its own, with which any that is given must agree. */
export function resumedHold({ hold }: SavedPolicy, given: Hold | undefined): Hold | undefined {
  if (!given || JSON.stringify(given) === JSON.stringify(hold)) return hold;
  const message =
    "the run being resumed held another plan, or other locks and bars. Leave them out, or solve afresh.";
  throw new InputError(faultAt(["resume"], message));
}
