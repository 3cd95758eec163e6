import * as z from "zod";

/** The seconds that a solve may take unless it is told otherwise. */
export const DEFAULT_TIME_LIMIT = 60;

// One entry here is an option of `solve`, a flag of the command and a factor of an experiment.
// Its doc comment is for a programmer's editor and the API's page, and its description for `--help`.
// What has no default here is left undefined, for the method to choose.

/** What every method accepts. */
const common = {
  /** One of `methodsOf(model)`. By default, the first that fits the instance and the other options. */
  method: z.string().describe("The method; by default the first that fits the instance"),
  /** Seconds for the whole call, evaluation included. 60 by default. */
  timeLimit: z.number().min(0).describe("Seconds in all, evaluation included (default 60)"),
  /** Stop at this relative gap. By default 1e-6 where evaluation is exact, else 0.01; for a tender 0.001. */
  gap: z
    .number()
    .min(0)
    .max(1)
    .describe(
      "Stop at this gap (default 1e-6 where evaluation is exact, else 0.01; for a tender 0.001)",
    ),
  /** Stop after this many iterations. Unlike a time limit, it gives the same result on any machine. */
  iterations: z.int().min(1).describe("Stop after this many iterations"),
  /** Fixes every random draw. 1 by default. */
  seed: z.int().describe("The seed of every random draw (default 1)"),
  /** Threads, the calling one included. By default one a core. */
  workers: z.int().min(1).max(256).describe("Threads to use"),
  /**
   * Paths that price the plan; by default as many as the gap needs. A tree with no more is walked
   * exactly, and 0 skips evaluation.
   */
  simulations: z
    .int()
    .min(0)
    .max(1e8)
    .describe("Evaluation paths; a tree with no more is walked exactly, and 0 skips evaluation"),
  /** Leaves `rival` out of the result, and gives its share of the time to the method. */
  skipRival: z.boolean().describe("Do not work out the saving over the strongest simple policy"),
  /**
   * `auto` by default. `simplex` is our own kernel, `glpk` needs `glpk.js`, and `native` the
   * `highs` program.
   */
  solver: z.enum(["auto", "highs", "simplex", "glpk", "native"]).describe("The LP solver"),
};

/** What a method accepts only if it `takes` it. */
const particular = {
  /**
   * SDDP and Benders: `multiple` makes a cut for each outcome, so it needs fewer iterations, each
   * slower.
   */
  cuts: z.enum(["single", "multiple"]).describe("One cut a node, or one an outcome"),
  /** Progressive hedging: groups of scenarios. Fewer give a stronger bound and dearer rounds. */
  bundles: z.int().min(1).describe("Progressive hedging: solve the scenarios in this many groups"),
  /** Benders: groups of like scenarios, each with one cut a pass. It takes the place of `cuts`. */
  cutGroups: z.int().min(1).describe("Benders: one cut for each of this many groups of scenarios"),
  /** SDDP: the strongest kind of cut to try where a later stage has integers. `lagrangian` by default. */
  integerCuts: z
    .enum(["benders", "strengthened", "lagrangian"])
    .describe("SDDP: the cuts for stages with integer decisions"),
  /** SDDP: what no cost to go is better than. Only a cycle whose costs have no bound needs it. */
  costToGoBound: z
    .number()
    .describe("SDDP: a bound on every cost to go, for a cycle whose costs have none"),
  /** Under laws: the outcomes a stage, or the scenarios, that are drawn to train on. */
  samples: z.int().min(1).describe("Training outcomes a stage, or scenarios, drawn from a law"),
  /** Under laws: independent samples to train on, whose bounds give a `statistical` one. */
  replications: z.int().min(2).describe("Train on this many samples, for a statistical bound"),
  /**
   * What is minimised; `expectation` by default. `cvar`, the conditional value at risk, is the
   * mean of the worst outcomes.
   */
  risk: z.enum(["expectation", "cvar", "worst-case"]).describe("The risk measure"),
  /** The share of worst outcomes that `cvar` averages. 0.1 by default. Giving it implies `cvar`. */
  riskTail: z.number().gt(0).max(1).describe("CVaR: the share of worst outcomes averaged"),
  /** The weight of `cvar`, with the rest on the expectation. 1 by default. */
  riskWeight: z.number().min(0).max(1).describe("CVaR: its weight beside the expectation"),
  /**
   * SDDP: stop after three checks in a row in which regret falls by less than this fraction of the
   * cost with foresight.
   */
  stopByRegret: z
    .number()
    .min(0)
    .describe("Stop once regret on held-out paths improves by less than this fraction"),
  /** SDDP: adds the mean `regret` on this many paths to the result's `statistics`. */
  regretPaths: z
    .int()
    .min(2)
    .max(1e6)
    .describe("Measure regret against foresight on this many paths"),
  /** `rolling-horizon`: the periods that each plan covers. By default, all that remain. */
  lookahead: z.int().min(1).describe("Rolling horizon: the periods planned together (default all)"),
  /**
   * `rolling-horizon`: standard deviations added to mean demand. By default it is tuned on
   * training paths.
   */
  safetyMargin: z
    .number()
    .min(0)
    .describe("Rolling horizon: standard deviations added to forecast demand (default: tuned)"),
};

/** The settings that belong to no one model. A model declares its own in its `Model`. */
export const SHARED_SETTINGS = { common, particular };

/** The options of `solve` that are plain data, but for a model's own. */
export type Settings = SettingsOf<typeof common & typeof particular>;

/** The values of some declared settings, each of which may be left out. */
export type SettingsOf<Shape extends z.ZodRawShape> = {
  [Name in keyof Shape]?: z.output<Shape[Name]>;
};
