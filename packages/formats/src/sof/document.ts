import { InputError } from "@haulwise/core";
import { faultAt, parse, type Path } from "@haulwise/schema";
import { find } from "../faults.js";
import { currentSchema, firstSchema, versionSchema } from "./schema.js";
import type { Realizations, SofSubproblem } from "./schema.js";

export interface Successor {
  name: string;
  probability: number;
  path: Path;
}

export interface SofNode {
  /** Its key among the subproblems. */
  subproblem: string;
  realizations: Realizations;
  successors: Successor[];
}

/** A file of any version in one shape, which remembers where each part was. */
export interface SofDocument {
  name: string;
  initial: [string, number][];
  roots: Successor[];
  nodes: Map<string, SofNode>;
  subproblems: Map<string, { source: SofSubproblem; path: Path }>;
}

function fromFirst(data: unknown): SofDocument {
  const { name, root, nodes, edges } = parse(firstSchema, data);
  const document: SofDocument = {
    name,
    initial: Object.entries(root.state_variables),
    roots: [],
    nodes: new Map(),
    subproblems: new Map(),
  };
  for (const [key, source] of Object.entries(nodes)) {
    document.nodes.set(key, { subproblem: key, realizations: source.realizations, successors: [] });
    document.subproblems.set(key, { source, path: ["nodes", key] });
  }
  edges.forEach(({ from, to, probability }, index) => {
    const leaving =
      from === root.name
        ? document.roots
        : find(document.nodes, from, "node", ["edges", index, "from"]).successors;
    leaving.push({ name: to, probability, path: ["edges", index, "to"] });
  });
  return document;
}

function fromCurrent(data: unknown): SofDocument {
  const { name, root, nodes, subproblems } = parse(currentSchema, data);
  const listed = (successors: Record<string, number>, ...owner: Path): Successor[] =>
    Object.entries(successors).map(([name, probability]) => ({
      name,
      probability,
      path: [...owner, "successors", name],
    }));
  return {
    name,
    initial: Object.entries(root.state_variables),
    roots: listed(root.successors, "root"),
    nodes: new Map(
      Object.entries(nodes).map(([key, node]) => [
        key,
        { ...node, successors: listed(node.successors, "nodes", key) },
      ]),
    ),
    subproblems: new Map(
      Object.entries(subproblems).map(([key, source]) => [
        key,
        { source, path: ["subproblems", key] },
      ]),
    ),
  };
}

export function sofDocument(data: unknown): SofDocument {
  const { major, minor } = parse(versionSchema, data).version;
  if (major > 1 || (major === 1 && minor > 0)) {
    const message = `is ${major}.${minor}, but Haulwise reads StochOptFormat 0.1 to 1.0.`;
    throw new InputError(faultAt(["version"], message), { code: "unsupported" });
  }
  return major === 0 && minor <= 1 ? fromFirst(data) : fromCurrent(data);
}
