import type { LinearModel, Row } from "@haulwise/lp";

/** A constraint as MPS states it. `N` rows after the objective constrain nothing. */
export interface RowForm {
  type: "N" | "L" | "G" | "E";
  rightSide: number;
  range: number | null;
}

/** A parsed MPS file, with what an SMPS file needs to refer to it. */
export interface MpsFile {
  name: string;
  model: LinearModel;
  forms: RowForm[];
  /** The objective's name maps to `OBJECTIVE`. */
  rowIndex: Map<string, number>;
  columnIndex: Map<string, number>;
  /** How many rows are listed before the objective. */
  objectivePosition: number;
  /** The names of the sets that are in use. */
  sets: { RHS?: string; RANGES?: string; BOUNDS?: string };
  /** Columns that may also be 0, with the line that says so. */
  semiContinuous: Map<number, number>;
}

/** The row index that stands for the objective. */
export const OBJECTIVE = -1;

/** The interval that a row's type, right-hand side and range allow. */
export function rowBounds({ type, rightSide, range }: RowForm): Pick<Row, "lower" | "upper"> {
  if (type === "N") return { lower: -Infinity, upper: Infinity };
  const width = range === null ? (type === "E" ? 0 : Infinity) : Math.abs(range);
  const reachesDown = type === "L" || (type === "E" && (range ?? 0) < 0);
  if (width === Infinity) {
    return reachesDown
      ? { lower: -Infinity, upper: rightSide }
      : { lower: rightSide, upper: Infinity };
  }
  return reachesDown
    ? { lower: rightSide - width, upper: rightSide }
    : { lower: rightSide, upper: rightSide + width };
}

/** A name for a new item that none of the `taken` ones has. It becomes taken too. */
export function freshName(wanted: string, taken: Set<string>): string {
  let name = wanted;
  for (let copy = taken.size; taken.has(name); copy++) name = `${wanted}_${copy}`;
  taken.add(name);
  return name;
}
