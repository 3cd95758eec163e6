import { SolverError } from "@haulwise/core";
import type { LoadedModel, Solver } from "@haulwise/lp";
import { keyOf, loadOf, type Batch, type Instance, type Pattern } from "./instance.js";
import type { SearchNode } from "./node.js";

/** Of three single pieces, at most one bar holds two or more: a subset-row cut. */
export type Triple = readonly [number, number, number];

export interface MasterSolution {
  objective: number;
  batches: Batch[];
  /** A price for each item, then a penalty for each cut. None is negative. */
  duals: Float64Array;
}

interface Column {
  pattern: Pattern;
  key: string;
  load: number;
  upper: number;
  reducedCost: number;
}

/**
 * Each item has a dear column of its own, which keeps the master feasible whatever a node forbids.
 * No bound rests on its cost.
 */
const FILLER_COST = 4;
const ZERO = 1e-9;
const KEPT_COLUMNS_A_ROW = 6;
const SPARE_COLUMNS = 200;

function holdsTwo({ items }: Pattern, [a, b, c]: Triple): boolean {
  return +items.includes(a) + +items.includes(b) + +items.includes(c) >= 2;
}

/** The restricted master: the fewest bars that cover the demand, over the patterns known so far. */
export class Master {
  cuts: Triple[] = [];
  private readonly lp: LoadedModel;
  private readonly demands: number[];
  private readonly keys = new Set<string>();
  private columns: Column[] = [];
  private penalties: ArrayLike<number> = [];

  constructor(
    private readonly instance: Instance,
    solver: Solver,
  ) {
    this.demands = [...instance.demands];
    this.lp = solver.load({
      sense: "min",
      offset: 0,
      columns: this.demands.map(() => ({ cost: FILLER_COST, lower: 0, upper: Infinity })),
      rows: this.demands.map((lower, i) => ({ lower, upper: Infinity, columns: [i], values: [1] })),
    });
  }

  /** False if the pattern is there already. */
  add(pattern: Pattern): boolean {
    const key = keyOf(pattern);
    if (this.keys.has(key)) return false;
    this.keys.add(key);
    const [rows, values] = [[...pattern.items], [...pattern.counts]];
    this.cuts.forEach((cut, k) => {
      if (!holdsTwo(pattern, cut)) return;
      rows.push(this.demands.length + k);
      values.push(1);
    });
    this.lp.addColumn({ cost: 1, lower: 0, upper: Infinity, rows, values });
    const load = loadOf(pattern, this.instance.sizes);
    this.columns.push({ pattern, key, load, upper: Infinity, reducedCost: 0 });
    return true;
  }

  addCut(cut: Triple): void {
    const columns: number[] = [];
    this.columns.forEach(({ pattern }, j) => {
      if (holdsTwo(pattern, cut)) columns.push(this.demands.length + j);
    });
    this.lp.addRow({ lower: -Infinity, upper: 1, columns, values: columns.map(() => 1) });
    this.cuts.push(cut);
  }

  /** Drops the cuts that had no penalty in the last solve. */
  dropIdleCuts(): void {
    const idle = (k: number): boolean => this.penalties[k] <= ZERO;
    this.lp.removeRows([...this.cuts.keys()].filter(idle).map((k) => this.demands.length + k));
    this.cuts = this.cuts.filter((_, k) => !idle(k));
    this.penalties = [];
  }

  /** Takes on a node's demands, and shuts the columns that it forbids or that waste too much. */
  moveTo(node: SearchNode, maxWaste: number): void {
    this.thin();
    node.demands.forEach((demand, item) => {
      if (this.demands[item] !== demand) this.lp.setRowBounds(item, demand, Infinity);
      this.demands[item] = demand;
    });
    const leastLoad = this.instance.capacity - maxWaste;
    for (const { pattern } of node.caps.values()) this.add(pattern);
    this.columns.forEach((column, j) => {
      const open = column.load >= leastLoad && node.allows(column.pattern);
      const upper = open ? (node.caps.get(column.key)?.bars ?? Infinity) : 0;
      if (upper !== column.upper) this.lp.setColumnBounds(this.demands.length + j, 0, upper);
      column.upper = upper;
    });
  }

  /** Null if the time ran out. */
  solve(timeLimit: number): MasterSolution | null {
    const solution = this.lp.solve({ timeLimit });
    if (solution.status === "time-limit") return null;
    if (solution.status !== "optimal") {
      throw new SolverError(`The solver called a cutting-stock master ${solution.status}.`);
    }
    const items = this.demands.length;
    const batches: Batch[] = [];
    this.columns.forEach((column, j) => {
      const bars = solution.values[items + j];
      column.reducedCost = bars > ZERO ? 0 : solution.reducedCosts[items + j];
      if (bars > ZERO) batches.push({ pattern: column.pattern, bars });
    });
    const duals = solution.rowDuals.map((dual, row) => Math.max(0, row < items ? dual : -dual));
    this.penalties = duals.subarray(items);
    return { objective: solution.objective, batches, duals };
  }

  dispose(): void {
    this.lp.dispose();
  }

  /** Every column slows every pivot, and pricing finds again the ones that come to matter. */
  private thin(): void {
    const kept = KEPT_COLUMNS_A_ROW * this.demands.length + SPARE_COLUMNS;
    if (this.columns.length < 1.5 * kept) return;
    const dearness = ({ reducedCost }: Column): number => Math.abs(reducedCost);
    const limit = Math.max(ZERO, Float64Array.from(this.columns, dearness).sort()[kept]);
    const dropped: number[] = [];
    this.columns = this.columns.filter((column, j) => {
      if (dearness(column) <= limit) return true;
      dropped.push(this.demands.length + j);
      this.keys.delete(column.key);
      return false;
    });
    this.lp.removeColumns(dropped);
  }
}
