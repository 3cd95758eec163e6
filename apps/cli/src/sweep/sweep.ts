import type { InputFile } from "@haulwise/planner";
import type { PlannedRun, RunRecord } from "@haulwise/planner/experiment";

/** The runs that an experiment still needs, wherever they are to take place. */
export interface Sweep {
  /** No two share a key. */
  runs: readonly PlannedRun[];
  /** The instances' files, by fingerprint. */
  files: ReadonlyMap<string, readonly InputFile[]>;
  /** Called once for each run. The record is safe when it resolves. */
  keep(record: RunRecord): Promise<void>;
  /** Ends the sweep early. Runs under way are not kept. */
  signal: AbortSignal;
}
