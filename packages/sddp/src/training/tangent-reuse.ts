import type { Network } from "../network.js";
import { LEAST_GAIN, type Cutter, type Tangents } from "./cutter.js";
import { TangentBank, type Tangent } from "./tangent-bank.js";

const TANGENTS_AN_OUTCOME = 25;
// What all of a thread's banks may hold, in numbers of eight bytes.
const ROOM = 4e6;
// Looking through the banks may take about a fifth as long as the solves. Both are counted in numbers
// read, not in seconds, so that the same seed gives the same result.
const READS_A_COLUMN = 1.5;
const READS_A_LOOK = 1000;
// Shares of what a cut from solves usually gains at the node. A cut that gains much moves the decision.
const WORTH_KEEPING = 0.015;
const WORTH_SOLVING_AGAIN = 0.03;
// With more states than this, a cut takes so much room and time that it must gain more.
const FEW_STATES = 150;

/**
 * Cuts without solving, from the tangents of earlier solves (Higle and Sen, 1991). A backward step
 * reaches an outgoing state for each outcome, of which the forward pass saw one. These cut the rest.
 */
export class TangentReuse {
  private readonly banks = new Map<number, TangentBank | null>();
  private credit = 0;
  private pivotsSeen = 0;

  constructor(
    private readonly network: Network,
    private readonly cutter: Cutter,
  ) {}

  /** The best that is known of each of a node's outcomes, from an incoming state. */
  known(node: number, state: number[]): Tangent[] | null {
    return this.bank(node)?.best(state) ?? null;
  }

  /** Keeps the tangent of the node's last solve, if it is above the one that was `known`. */
  keep(node: number, state: number[], outcome: number, tangent: Tangent, known?: Tangent): void {
    const { value } = tangent;
    if (known && value - known.value <= LEAST_GAIN * (1 + Math.abs(value))) return;
    this.bank(node)?.add(tangent, state, outcome, this.network.stage(node).outcomeSlopes());
  }

  /** Cuts a node at the outgoing state of its last solve. Says whether that solve is now far off. */
  cutLastSolve(node: number): boolean {
    const { network, cutter } = this;
    const { program, widths } = network.prepared;
    const { edges } = program.nodes[node];
    const { pivots } = network.solver.statistics;
    this.credit += READS_A_COLUMN * widths[node] * (2 + pivots - this.pivotsSeen);
    this.pivotsSeen = pivots;
    let price = READS_A_LOOK;
    for (const { to } of edges) price += this.bank(to)?.size ?? Infinity;
    if (edges.length === 0 || this.credit < price) return false;
    this.credit = Math.min(this.credit - price, 10 * price);

    const usual = cutter.usualGains[node] * Math.max(1, program.states.length / FEW_STATES);
    const gain = this.cutAt(node, network.stage(node).outgoing(), WORTH_KEEPING * usual);
    return gain > WORTH_SOLVING_AGAIN * usual;
  }

  /** Cuts a node at an outgoing state, if that gains more than `least`. Gives the gain. */
  cutAt(node: number, state: number[], least = 0): number {
    const byChild: Tangents = new Map();
    for (const { to } of this.network.prepared.program.nodes[node].edges) {
      const tangents = this.known(to, state);
      if (!tangents) return 0;
      byChild.set(to, tangents);
    }
    return this.cutter.cut(node, state, byChild, least);
  }

  /** Null where there is no room for a few tangents an outcome. */
  private bank(node: number): TangentBank | null {
    const found = this.banks.get(node);
    if (found !== undefined) return found;
    const { program, orders, live } = this.network.prepared;
    const { subproblem, outcomes } = program.nodes[node];
    const carried = new Set(live[node].filter((s) => subproblem.outgoing[s] === null));
    const read = [...program.states.keys()].filter(
      (s) => subproblem.incoming[s] !== null || carried.has(s),
    );
    const values = orders[node].map((outcome) => outcomes[outcome].values);
    const each = values.length + read.length + program.states.length;
    const fitting = Math.floor(ROOM / program.nodes.length / each);
    const capacity = Math.min(TANGENTS_AN_OUTCOME * values.length, fitting);
    const fixed = subproblem.effects.flatMap(({ target, parameter }) =>
      target === "cost" || target === "coefficient" ? parameter : [],
    );
    const roomy = capacity >= 2 * values.length;
    const bank = roomy ? new TangentBank(values, read, [...new Set(fixed)], capacity) : null;
    this.banks.set(node, bank);
    return bank;
  }
}
