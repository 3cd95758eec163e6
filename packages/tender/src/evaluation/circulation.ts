/** An arc carries from 0 to `capacity`. Its cost may be negative. */
export interface Arc {
  from: number;
  to: number;
  capacity: number;
  cost: number;
  flow: number;
}

/** Node 0, at which every cycle may begin and end. */
export const HUB = 0;

/**
 * A cheapest circulation, by successive shortest paths. Arcs that pay start full, and each node's
 * imbalance is then sent to the hub or to an opposite one. The arcs' ends are fixed; their
 * capacities and costs may change between solves.
 */
export class Circulation {
  private readonly touching: Arc[][];
  private readonly excess: Float64Array;
  private readonly potential: Float64Array;
  private readonly distance: Float64Array;
  private readonly via: (Arc | null)[];

  constructor(
    nodes: number,
    private readonly arcs: readonly Arc[],
  ) {
    this.touching = Array.from({ length: nodes }, () => []);
    for (const arc of arcs) for (const end of [arc.from, arc.to]) this.touching[end].push(arc);
    this.excess = new Float64Array(nodes);
    this.potential = new Float64Array(nodes);
    this.distance = new Float64Array(nodes).fill(Infinity);
    this.via = new Array(nodes).fill(null);
  }

  /** Sets every arc's `flow`. Amounts below `negligible` count as none. */
  solve(negligible: number): void {
    const { excess } = this;
    excess.fill(0);
    this.potential.fill(0);
    for (const arc of this.arcs) {
      arc.flow = arc.cost < 0 ? arc.capacity : 0;
      excess[arc.to] += arc.flow;
      excess[arc.from] -= arc.flow;
    }
    // Most imbalances end on a free arc to the hub, with no search.
    for (const arc of this.touching[HUB]) {
      if (arc.cost !== 0) continue;
      arc.flow = Math.max(
        0,
        Math.min(arc.capacity, arc.to === HUB ? excess[arc.from] : -excess[arc.to]),
      );
      excess[arc.to] += arc.flow;
      excess[arc.from] -= arc.flow;
    }
    for (let node = 1; node < excess.length; node++) {
      while (Math.abs(excess[node]) > negligible && this.relieve(node, negligible));
    }
  }

  /** Moves flow along one shortest path: out of a node with too much, or into one with too little. */
  private relieve(start: number, negligible: number): boolean {
    const { excess, potential, distance, via } = this;
    const sign = Math.sign(excess[start]);
    /** 1 if stepping from `node` along the arc raises its flow, and -1 if it lowers it. */
    const wayOf = (arc: Arc, node: number): number => (arc.from === node ? sign : -sign);
    const roomOf = (arc: Arc, way: number): number =>
      way > 0 ? arc.capacity - arc.flow : arc.flow;
    const [frontier, reached] = [[start], [start]];
    distance[start] = 0;
    let end = -1;
    while (frontier.length > 0) {
      let nearest = 0;
      for (let k = 1; k < frontier.length; k++)
        if (distance[frontier[k]] < distance[frontier[nearest]]) nearest = k;
      const node = distance[HUB] <= distance[frontier[nearest]] ? HUB : frontier[nearest];
      frontier[nearest] = frontier.at(-1)!;
      frontier.pop();
      if (node === HUB || sign * excess[node] < -negligible) {
        end = node;
        break;
      }
      for (const arc of this.touching[node]) {
        const way = wayOf(arc, node);
        if (roomOf(arc, way) <= negligible) continue;
        const next = arc.from + arc.to - node;
        const length =
          distance[node] + Math.max(0, way * (arc.cost + potential[arc.from] - potential[arc.to]));
        if (length >= distance[next] || length >= distance[HUB]) continue;
        if (distance[next] === Infinity) {
          frontier.push(next);
          reached.push(next);
        }
        distance[next] = length;
        via[next] = arc;
      }
    }
    if (end >= 0) {
      const path: [Arc, number][] = [];
      for (let node = end; node !== start;) {
        const arc = via[node]!;
        node = arc.from + arc.to - node;
        path.push([arc, wayOf(arc, node)]);
      }
      let moved = Math.min(sign * excess[start], end === HUB ? Infinity : -sign * excess[end]);
      for (const [arc, way] of path) moved = Math.min(moved, roomOf(arc, way));
      for (const [arc, way] of path) arc.flow += way * moved;
      excess[start] -= sign * moved;
      excess[end] += sign * moved;
      for (const node of reached)
        potential[node] += sign * Math.min(0, distance[node] - distance[end]);
    }
    for (const node of reached) distance[node] = Infinity;
    return end >= 0;
  }
}
