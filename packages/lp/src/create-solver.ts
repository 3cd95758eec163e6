import { InputError } from "@haulwise/core";
import { HighsModel } from "./highs/highs-model.js";
import { highsRuntime } from "./highs/runtime.js";
import { emptyStatistics, type Solver } from "./solver.js";

/** `simplex` is our kernel. `auto` takes it for small models, and HiGHS for large ones. */
export type SolverName = "auto" | "highs" | "simplex";

const NAMES: SolverName[] = ["auto", "highs", "simplex"];

/** The solver of that name. A solver passed in is given back, so options may take either. */
export async function createSolver(name: SolverName | Solver = "auto"): Promise<Solver> {
  if (typeof name !== "string") return name;
  if (!NAMES.includes(name)) {
    throw new InputError(`No solver is called "${name}". Choose auto, highs or simplex.`);
  }
  const highs = await highsRuntime();
  const statistics = emptyStatistics();
  return { name, statistics, load: (model) => new HighsModel(highs, model, statistics) };
}
