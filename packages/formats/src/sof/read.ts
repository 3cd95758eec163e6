import { quote, type Sense } from "@haulwise/core";
import { totalProbability, validateProgram } from "@haulwise/multistage";
import type { Edge, Outcome, ProgramNode } from "@haulwise/multistage";
import { Checks, type Path } from "@haulwise/schema";
import { fail, find } from "../faults.js";
import { readJson } from "../json.js";
import { LIMITS, refusePast } from "../limits.js";
import { distinctOutcomes, type ProgramFile } from "../program-file.js";
import type { FileContent } from "../text.js";
import { sofDocument, type SofDocument, type Successor } from "./document.js";
import type { Realizations } from "./schema.js";
import { readSubproblem } from "./subproblem.js";

/** Edges that add up to less than this are a discount; above it, they are rounded. */
const LEAST_ROUNDED = 1 - 1.001e-4;

function senseOf({ subproblems }: SofDocument): Sense {
  let found: Sense | undefined;
  for (const { source, path } of subproblems.values()) {
    const { sense } = source.subproblem.objective;
    if (sense === "feasibility" || sense === (found ??= sense)) continue;
    const message = `is "${sense}", but an earlier subproblem's is "${found}". Make them agree.`;
    fail([...path, "subproblem", "objective", "sense"], message);
  }
  return found ?? "min";
}

function edgesOf(successors: Successor[], nodes: Map<string, number>, checks: Checks): Edge[] {
  let shares = successors.map(({ probability }) => probability);
  if (shares.length > 1 && totalProbability(successors) > LEAST_ROUNDED) {
    shares = checks.probabilities(shares, successors[0].path.slice(0, -1));
  }
  return successors
    .map(({ name, path }, k) => ({ to: find(nodes, name, "node", path), probability: shares[k] }))
    .filter(({ probability }) => probability > 0);
}

function outcomesOf(
  realizations: Realizations,
  parameters: string[],
  path: Path,
  checks: Checks,
): Outcome[] {
  if (realizations.length === 0) {
    if (parameters.length > 0) fail(path, `must give values of ${quote(parameters[0])}. Add some.`);
    return [{ probability: 1, values: [] }];
  }
  const known = new Map(parameters.map((name) => [name, name]));
  const given = realizations.map(({ probability }) => probability);
  const outcomes = checks.probabilities(given, path).map((probability, index) => {
    const { support } = realizations[index];
    const at = [...path, index, "support"];
    for (const name in support) find(known, name, "random variable", at);
    const values = parameters.map((name) =>
      Object.hasOwn(support, name)
        ? support[name]
        : fail(at, `lacks ${quote(name)}. Add its value.`),
    );
    return { probability, values };
  });
  return parameters.length === 0 ? distinctOutcomes(outcomes) : outcomes;
}

function programFrom(data: unknown): ProgramFile {
  const document = sofDocument(data);
  const states = document.initial.map(([name, initial]) => ({ name, initial }));
  refusePast(LIMITS.nodes, document.nodes.size, "nodes");
  refusePast(
    LIMITS.entries,
    states.length * document.subproblems.size,
    "states over all its nodes",
  );
  const sense = senseOf(document);
  const stateIndex = new Map(states.map(({ name }, index) => [name, index]));
  const nodeIndex = new Map([...document.nodes.keys()].map((name, index) => [name, index]));
  const subproblems = new Map(
    [...document.subproblems].map(([key, { source, path }]) => [
      key,
      readSubproblem(source, path, stateIndex, sense),
    ]),
  );
  const checks = new Checks();
  const nodes = [...document.nodes].map(([name, node]): ProgramNode => {
    const subproblem = find(subproblems, node.subproblem, "subproblem", ["nodes", name]);
    const path = ["nodes", name, "realizations"];
    const outcomes = outcomesOf(node.realizations, subproblem.parameters, path, checks);
    return { name, subproblem, outcomes, edges: edgesOf(node.successors, nodeIndex, checks) };
  });
  const roots = edgesOf(document.roots, nodeIndex, checks);
  if (roots.length === 0) checks.fault(["root"], "leads to no node. Give it a successor.");
  const warnings = checks.finish();
  const program = { sense, states, roots, nodes };
  validateProgram(program);
  return { name: document.name, program, warnings };
}

/** Reads a stochastic program from StochOptFormat, versions 0.1 to 1.0. */
export async function readStochOptFormat(file: FileContent): Promise<ProgramFile> {
  const json = await readJson(file);
  const read = await json.interpret(programFrom);
  return { ...read, warnings: await json.locate(read.warnings) };
}
