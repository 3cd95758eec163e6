import { SolverError } from "@haulwise/core";
import type { LoadedModel, OptimalSolution, Solution, Solver } from "@haulwise/lp";
import type { Subproblem } from "@haulwise/multistage";
import { asPlainData, FEASIBILITY, type Cut } from "./cut.js";
import { BendFinder } from "./bend-finder.js";
import { CutPool } from "./cut-pool.js";
import type { Grid } from "./grid.js";
import { layoutOf, type Layout } from "./layout.js";
import { emptyRow, LazyRows } from "./lazy-rows.js";
import { piecesOf, type Pieces } from "./pieces.js";
import { StageData } from "./stage-data.js";
import { diagnose, wholeModel } from "./whole-model.js";
import type { Future, Infeasibility, WholeModel } from "./whole-model.js";

/** Further bounds on some columns of the subproblem. */
export type Restrictions = ReadonlyMap<number, readonly [lower: number, upper: number]>;

/** How one solve of a stage ended. */
export type StageResult =
  | {
      status: "optimal";
      /** The stage's cost plus its cost to go, as far as the cuts know that. */
      value: number;
      /**
       * False where a made-up limit stood in for cuts that are still missing. The value then bounds
       * nothing, but the outgoing state is the right place for the next cut.
       */
      proven: boolean;
    }
  /** Without `why` under restrictions, where a cut would not be valid. */
  | { status: "infeasible"; why?: Infeasibility }
  | { status: "unbounded" };

const NO_FUTURE: Future = { weights: [], floors: [] };
const UNRESTRICTED = new Map<number, readonly [number, number]>();
const MARGINS = [1e-8, 1e-6, 1e-5];
// The made-up limits: on a state, and on a cost to go. They widen a hundredfold at a time.
const FIRST_REACH = 1e6;
const LAST_REACH = 1e14;
const COST_A_UNIT = 100;
const BINDING = 1e-9;
const SURPLUS = 1.2;

/**
 * One node's linear relaxation with its cuts, kept warm between solves. The subproblem must be a
 * minimisation. After an optimal solve, the other methods describe that solution.
 */
export class Stage {
  /** Counts the changes to the cuts, so that a search can tell which of its bounds are stale. */
  version = 0;
  private readonly pool: CutPool;
  private readonly layout: Layout;
  private readonly model: LoadedModel;
  private readonly data: StageData;
  private readonly lazyRows: LazyRows;
  private readonly stateColumns: number[];
  private readonly firstFuture: number;
  private readonly pieces: Pieces | null;
  private finder?: BendFinder;
  private reach = FIRST_REACH;
  private state: ArrayLike<number> = [];
  private solution!: OptimalSolution;

  /** Cuts have slopes only on the `live` states: by default all, if there is a future. */
  constructor(
    readonly subproblem: Subproblem,
    readonly solver: Solver,
    readonly future = NO_FUTURE,
    live: readonly number[] = future.weights.length > 0 ? [...subproblem.outgoing.keys()] : [],
    private readonly grids: readonly Grid[] = [],
  ) {
    const hinged = future.weights.length > 0 && (subproblem.outgoing[grids[0]?.state] ?? -1) >= 0;
    const pieces = (this.pieces = hinged ? piecesOf(subproblem, grids) : null);
    const layout = (this.layout = layoutOf(pieces?.split ?? subproblem));
    const { outgoing } = layout.subproblem;
    const seen = new Set([...live, ...(pieces?.states.flat() ?? [])]);
    const moved = [...seen].filter((s) => outgoing[s] !== null);
    const carried = live.filter((s) => outgoing[s] === null);
    const { columns, rows } = layout.model;
    const slots = future.weights.length > 0 ? future.weights.length + Math.min(moved.length, 8) : 0;
    this.model = solver.load({
      ...layout.model,
      columns: [...columns, ...future.weights.map((cost) => ({ cost, lower: 0, upper: Infinity }))],
      rows: [...rows, ...Array.from({ length: slots }, emptyRow)],
    });
    this.firstFuture = columns.length;
    this.stateColumns = moved.map((s) => layout.columnOf[outgoing[s] as number]);
    this.pool = new CutPool(outgoing.length, moved, carried);
    this.data = new StageData(layout, this.model);
    this.lazyRows = new LazyRows(
      this.model,
      this.pool,
      this.stateColumns,
      rows.length,
      columns.length,
    );
    this.writeFloors();
  }

  get cutCount(): number {
    return this.pool.count;
  }

  /** Dropped cuts included. */
  get cutsAdded(): number {
    return this.pool.added;
  }

  solve(state: ArrayLike<number>, values: ArrayLike<number>, limits?: Restrictions): StageResult {
    const split = limits?.size ? (this.pieces?.splitRestrictions(limits) ?? limits) : null;
    const restrictions = split
      ? new Map([...split].map(([column, range]) => [this.layout.columnOf[column], range]))
      : UNRESTRICTED;
    let solution = this.run(state, values, restrictions, 0);
    let boxed = false;
    while (solution.status === "unbounded") {
      solution = this.run(state, values, this.box(restrictions), 0);
      if ((boxed = solution.status !== "infeasible")) break;
      // The box is too small, or it brought in feasibility cuts that no state meets.
      solution = this.run(state, values, restrictions, 0);
      if (solution.status === "unbounded" && !this.widen()) break;
    }
    if (solution.status === "infeasible") {
      if (restrictions !== UNRESTRICTED) return { status: "infeasible" };
      const why = this.diagnose(state, values);
      for (const margin of why.slight ? MARGINS : []) {
        if (solution.status === "infeasible")
          solution = this.run(state, values, restrictions, margin);
      }
      if (solution.status === "infeasible") return { status: "infeasible", why };
    }
    if (solution.status !== "optimal") return { status: "unbounded" };
    this.state = state;
    this.solution = solution;
    this.lazyRows.markUsed(solution.rowDuals);
    const value = solution.objective + this.data.constant;
    return { status: "optimal", value, proven: !boxed && !this.restsOnMadeUpFloor() };
  }

  /** How the value moves with each incoming state: a subgradient. */
  slopes(into: Float64Array = new Float64Array(this.state.length)): Float64Array {
    into.fill(0);
    this.data.addSlopes(this.solution, into);
    this.lazyRows.addCarriedSlopes(this.solution.rowDuals, into);
    return into;
  }

  /** How the value rises above that tangent, for `hingesBelow`. Only for a solve without restrictions. */
  bends(): Float64Array | undefined {
    if (this.grids.length === 0) return undefined;
    this.finder ??= new BendFinder(this.layout, this.data, this.grids);
    return this.finder.find(this.solution, this.state);
  }

  /** How the value moves with each of the outcome's values, through the bounds and the constant alone. */
  outcomeSlopes(): Float64Array {
    return this.data.outcomeSlopes(this.solution);
  }

  /** How the value moves with the bound of each of the subproblem's rows. */
  rowDuals(): number[] {
    return this.data.rowDuals(this.solution, this.subproblem.model.rows.length);
  }

  /** A value for each of the subproblem's columns. */
  decision(): Float64Array {
    const { model, incoming } = this.pieces?.split ?? this.subproblem;
    const { columnOf } = this.layout;
    const { values } = this.solution;
    const decision = new Float64Array(model.columns.length);
    for (let j = 0; j < decision.length; j++)
      if (columnOf[j] >= 0) decision[j] = values[columnOf[j]];
    incoming.forEach((column, s) => column !== null && (decision[column] = this.state[s]));
    return this.pieces?.joinDecision(decision) ?? decision;
  }

  outgoing(): number[] {
    const { columnOf, subproblem } = this.layout;
    const state = subproblem.outgoing.map((column, s) =>
      column === null ? this.state[s] : this.solution.values[columnOf[column]],
    );
    return this.pieces?.joinState(state) ?? state;
  }

  addCut(cut: Cut): void {
    if (this.pieces) this.pool.add(this.pieces.splitCut(cut), asPlainData(cut));
    else this.pool.add(cut);
    this.version++;
  }

  /** The cuts in the order in which they came, less the first `from`. */
  cuts(from = 0): Cut[] {
    return Array.from({ length: this.pool.count - from }, (_, k) => this.pool.get(from + k));
  }

  clearCuts(): void {
    this.keepCuts([]);
  }

  /**
   * Ends a spell of solves. If there are well over `most` cuts, it keeps those that bound a solution
   * in the latest spells, and all feasibility cuts.
   */
  dropIdleCuts(most: number): void {
    const { pool } = this;
    pool.clock++;
    if (pool.count > SURPLUS * most) this.keepCuts(pool.markLatest(most));
  }

  /** Each group's cost to go from an outgoing state, by the cuts; all infinite if it is cut off. */
  futureAt(outgoing: ArrayLike<number>): number[] {
    const { pool } = this;
    this.lazyRows.carry(outgoing);
    const split = this.pieces?.splitState(outgoing) ?? outgoing;
    pool.evaluate(Float64Array.from(pool.moved.map((s) => split[s])));
    const best = [...this.future.floors];
    for (let cut = 0; cut < pool.count; cut++) {
      const [group, value] = [pool.groups[cut], pool.values[cut]];
      if (group !== FEASIBILITY) best[group] = Math.max(best[group], value);
      else if (value > 1e-6 * (1 + Math.abs(pool.levels[cut]))) return best.fill(Infinity);
    }
    return best;
  }

  /**
   * Moves the made-up limits further out, for when an unproven solution leads to no new cut. False
   * once they are so far out that the program must be called unbounded.
   */
  widen(): boolean {
    if (this.reach >= LAST_REACH) return false;
    this.reach *= 100;
    this.writeFloors();
    this.version++;
    return true;
  }

  /** The stage as one plain model, integers and all its cuts included, but not their hinges. */
  whole(state: ArrayLike<number>, values: ArrayLike<number>): WholeModel {
    return wholeModel(
      layoutOf(this.subproblem).subproblem,
      this.future,
      this.cuts(),
      state,
      values,
    );
  }

  dispose(): void {
    this.model.dispose();
  }

  private keepCuts(marks: ArrayLike<number>): void {
    this.lazyRows.renumber(this.pool.keep(marks));
    this.version++;
  }

  private run(
    state: ArrayLike<number>,
    values: ArrayLike<number>,
    restrictions: typeof UNRESTRICTED,
    margin: number,
  ): Solution {
    this.data.write(state, values, restrictions, margin);
    this.lazyRows.begin(state);
    const solution = this.model.solve({ separate: this.lazyRows.separate });
    if (solution.status === "time-limit") throw new SolverError("An LP stopped without an answer.");
    return solution;
  }

  private diagnose(state: ArrayLike<number>, values: ArrayLike<number>): Infeasibility {
    const { pool } = this;
    const cuts: Cut[] = [];
    for (let at = 0; at < pool.count; at++)
      if (pool.groups[at] === FEASIBILITY) cuts.push(pool.get(at));
    const whole = wholeModel(layoutOf(this.subproblem).subproblem, NO_FUTURE, cuts, state, values);
    return diagnose(this.solver, whole, cuts, state);
  }

  private box(restrictions: typeof UNRESTRICTED): typeof UNRESTRICTED {
    const box = this.stateColumns.map((column) => [column, [-this.reach, this.reach]] as const);
    return new Map([...box, ...restrictions]);
  }

  private writeFloors(): void {
    this.future.floors.forEach((floor, group) => {
      const lower = floor > -Infinity ? floor : -COST_A_UNIT * this.reach;
      this.model.setColumnBounds(this.firstFuture + group, lower, Infinity);
    });
  }

  private restsOnMadeUpFloor(): boolean {
    const { floors, weights } = this.future;
    for (let group = 0; group < floors.length; group++) {
      const dual = this.solution.reducedCosts[this.firstFuture + group];
      if (floors[group] === -Infinity && dual > BINDING * weights[group]) return true;
    }
    return false;
  }
}
