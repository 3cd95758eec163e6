import { quote, type Fault } from "@haulwise/core";
import type { Program, ProgramNode } from "@haulwise/multistage";
import { faultAt } from "@haulwise/schema";
import { fail } from "../faults.js";
import { readJson } from "../json.js";
import { LIMITS, refusePast } from "../limits.js";
import { distinctOutcomes, type ProgramFile } from "../program-file.js";
import { splitStages } from "../stages.js";
import { warningsIn, type FileContent } from "../text.js";
import { evaluate } from "./expression.js";
import { groupLattice, readLattice, type Lattice, type LatticeNode } from "./lattice.js";
import { readProblem, type MspProblem } from "./problem.js";

/** The two files of one problem: `.problem.json` and `.lattice.json`. */
export interface MspFiles {
  problem: FileContent;
  lattice: FileContent;
}

const WARNINGS_KEPT = 20;

function combine({ staged, expressions }: MspProblem, { nodes, warnings }: Lattice): Program {
  const entries = nodes.reduce((sum, { stage }) => sum + (expressions[stage]?.length ?? 0), 0);
  refusePast(LIMITS.entries, entries, "random values");
  const { roots, groups } = groupLattice(nodes, staged.stages.length);
  const { states, subproblems } = splitStages(staged);
  const lacking = new Map<string, Fault>();

  function valuesAt({ name, stage, state }: LatticeNode): number[] {
    const valueOf = (variable: string): number => {
      if (Object.hasOwn(state, variable)) return state[variable];
      const message = `lacks ${quote(variable)}, which was taken to be 0.`;
      if (!lacking.has(variable)) lacking.set(variable, faultAt([name, "state"], message));
      return 0;
    };
    const values = expressions[stage].map((expression) => evaluate(expression, valueOf));
    if (!values.every(Number.isFinite)) fail([name, "state"], "gives a number too large to hold.");
    return values;
  }

  const programNodes = groups.map(({ members, edges }): ProgramNode => {
    const { name, stage } = nodes[members[0].to];
    const isAlone = groups.length === subproblems.length;
    const outcomes = members.map(({ to, probability }) => ({
      probability,
      values: valuesAt(nodes[to]),
    }));
    return {
      name: isAlone ? `stage ${stage}` : `stage ${stage}, node ${name}`,
      subproblem: subproblems[stage],
      outcomes: distinctOutcomes(outcomes),
      edges: [...edges],
    };
  });
  for (const warning of lacking.values()) warnings.push(warning);
  return { sense: staged.model.sense, states, roots, nodes: programNodes };
}

/** Reads a stochastic program from MSPFormat. */
export async function readMspFormat(files: MspFiles): Promise<ProgramFile> {
  const problemFile = await readJson(files.problem, "the problem file");
  const latticeFile = await readJson(files.lattice, "the lattice file");
  const lattice = await latticeFile.interpret(readLattice);
  const randomNames = new Set<string>();
  for (const { state } of lattice.nodes) for (const name in state) randomNames.add(name);
  const problem = await problemFile.interpret((data) => readProblem(data, randomNames));
  const program = await latticeFile.interpret(() => combine(problem, lattice));
  const warnings = await latticeFile.locate(lattice.warnings.slice(0, WARNINGS_KEPT));
  return { name: problem.name, program, warnings: warningsIn(latticeFile.name, warnings) };
}
