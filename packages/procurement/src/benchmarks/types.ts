import type { RunOptions, Summary } from "@haulwise/core";
import type { Solver, SolverName } from "@haulwise/lp";
import type { SavedPolicy } from "@haulwise/sddp";
import type { ProcurementPlan } from "../plan.js";

/** The methods that Wu, Shan, Adulyasak and Cordeau call NC, MD, HS and TS. */
export type Benchmark = "no-contract" | "myopic" | "rounded-sddp" | "two-stage";

/** What `solveBenchmark` accepts. */
export interface BenchmarkOptions extends RunOptions {
  /** The gap to which a method solves its own restricted problem. */
  gap?: number;
  /** The most iterations of each run of SDDP or Benders. */
  iterations?: number;
  /** Paths that price the policy. A tree with no more is walked exactly, and 0 skips pricing. */
  simulations?: number;
  workers?: number;
  solver?: SolverName | Solver;
  /** `two-stage`: the most scenarios on which bids are chosen, 1,000 by default. */
  scenarios?: number;
}

/** A benchmark's policy as JSON data, which `loadBenchmarkPolicy` revives. */
export interface BenchmarkPolicy {
  version: 1;
  method: Benchmark;
  plan: ProcurementPlan;
  /** For the methods that ship by SDDP. */
  cuts?: SavedPolicy;
}

/** A benchmark claims no bound: what it proves holds for its restricted problem alone. */
export interface BenchmarkResult extends Summary {
  /** Null if the instance is infeasible, or time ran out before the bids were chosen. */
  policy: BenchmarkPolicy | null;
  /** How well the restricted problems were solved. */
  statistics: Record<string, unknown>;
}
