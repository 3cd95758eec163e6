import type { Edge, Graph } from "./program.js";

/** The reachable nodes, each before its children. Null if the graph has a cycle. */
export function topologicalOrder({ roots, nodes }: Graph): number[] | null {
  const reachable = new Set(roots.map(({ to }) => to));
  const parentsLeft = new Int32Array(nodes.length);
  for (const node of reachable) {
    for (const { to } of nodes[node].edges) {
      reachable.add(to);
      parentsLeft[to]++;
    }
  }
  const order = [...reachable].filter((node) => parentsLeft[node] === 0);
  for (const node of order) {
    for (const { to } of nodes[node].edges) if (--parentsLeft[to] === 0) order.push(to);
  }
  return order.length === reachable.size ? order : null;
}

/** How many paths of nodes and outcomes there are: `Infinity` for a cycle. */
export function countPaths(graph: Graph): number {
  const order = topologicalOrder(graph);
  if (!order) return Infinity;
  const paths = new Float64Array(graph.nodes.length);
  const through = (edges: Edge[]): number => edges.reduce((sum, { to }) => sum + paths[to], 0) || 1;
  for (const node of order.reverse()) {
    paths[node] = graph.nodes[node].outcomes.length * through(graph.nodes[node].edges);
  }
  return through(graph.roots);
}

/** The most nodes on any path: `Infinity` for a cycle. */
export function countStages(graph: Graph): number {
  const order = topologicalOrder(graph);
  if (!order) return Infinity;
  const depth = new Int32Array(graph.nodes.length);
  const deepest = (edges: Edge[]): number =>
    edges.reduce((most, { to }) => Math.max(most, depth[to]), 0);
  for (const node of order.reverse()) depth[node] = 1 + deepest(graph.nodes[node].edges);
  return deepest(graph.roots);
}

/** The sum over some edges or outcomes. */
export function totalProbability(items: readonly { probability: number }[]): number {
  return items.reduce((sum, { probability }) => sum + probability, 0);
}
