import { Run } from "@haulwise/core";
import { createSolver, locateHighs, type Solver, type SolverName } from "@haulwise/lp";
import type { Scenario } from "../scenarios.js";
import { Lane, type LaneReport, type RecourseNode } from "./lane.js";

export interface Setup {
  nodes: Map<number, RecourseNode>;
  solver?: SolverName | Solver;
  highsAddress?: string;
}

/** What each thread does: it keeps some lanes, and prices a state in them. */
export type RecourseService = {
  start(setup: Setup): Promise<void>;
  /** Gives each lane its scenarios. A lane that had others keeps its basis. */
  load(lanes: Scenario[][]): void;
  /** `deadline` is by `Date.now()`, the one clock that threads share. */
  price(state: number[], whole: boolean, deadline: number): Promise<LaneReport[]>;
  dispose(): void;
};

/** The signal reaches the calling thread's service only; workers are stopped from outside. */
export function createRecourseService(signal?: AbortSignal): RecourseService {
  const lanes: Lane[] = [];
  let newLane: () => Lane;
  return {
    async start({ nodes, solver: name, highsAddress }) {
      if (highsAddress) locateHighs(highsAddress);
      const solver = await createSolver(name);
      newLane = () => new Lane(nodes, solver);
    },
    load(scenarios) {
      for (const idle of lanes.splice(scenarios.length)) idle.dispose();
      scenarios.forEach((own, lane) => ((lanes[lane] ??= newLane()).scenarios = [...own]));
    },
    async price(state, whole, deadline) {
      const run = new Run({ signal, timeLimit: Math.max(0, deadline - Date.now()) / 1000 });
      const reports: LaneReport[] = [];
      for (const lane of lanes) reports.push(await lane.price(state, whole, run));
      return reports;
    },
    dispose() {
      for (const lane of lanes.splice(0)) lane.dispose();
    },
  };
}
