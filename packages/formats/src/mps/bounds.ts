import { quote } from "@haulwise/core";
import { suggest } from "@haulwise/schema";
import type { MpsFile } from "./file.js";
import type { Records } from "./records.js";

const WITH_VALUE = new Set(["LO", "UP", "FX", "LI", "UI", "SC", "SI"]);
const WITHOUT_VALUE = new Set(["FR", "MI", "PL", "BV"]);

/** Reads the BOUNDS section: `type [set] column [value]`. */
export class BoundsReader {
  private readonly bounded = new Set<number>();
  private readonly hasLower = new Set<number>();

  constructor(
    private readonly records: Records,
    private readonly file: MpsFile,
    private readonly inUse: (set: string) => boolean,
  ) {}

  read(): void {
    const records: Records = this.records;
    const { fields } = records;
    const { columnIndex } = this.file;
    const type = fields[0].toUpperCase();
    if (!WITH_VALUE.has(type) && !WITHOUT_VALUE.has(type)) {
      const types = [...WITH_VALUE, ...WITHOUT_VALUE];
      records.fail(`${quote(fields[0])} is not a type of bound. ${suggest(type, types)}`);
    }
    if (fields.length < 2) records.fail("the bound names no column. Add one after its type.");
    const named =
      fields.length > 3 ||
      (fields.length === 3 &&
        (!columnIndex.has(fields[1]) || (WITHOUT_VALUE.has(type) && columnIndex.has(fields[2]))));
    if (named && !this.inUse(fields[1])) return;
    const at = named ? 2 : 1;
    const column = columnIndex.get(fields[at]);
    if (column === undefined) {
      const hint = suggest(fields[at], columnIndex.keys());
      records.fail(`no column is called ${quote(fields[at])}. ${hint}`);
    }
    if (fields.length > at + 2 && fields[at + 2][0] !== "$") {
      records.fail(`${quote(fields[at + 2])} follows the bound. Give each bound its own line.`);
    }
    this.apply(type, column, WITH_VALUE.has(type) ? records.limit(at + 1) : NaN);
  }

  /** As in CPLEX, Gurobi and HiGHS, a marked column without any bound is binary. */
  finish(): void {
    this.file.model.columns.forEach((column, index) => {
      if (column.integer && !this.bounded.has(index)) column.upper = 1;
    });
  }

  private apply(type: string, index: number, value: number): void {
    const column = this.file.model.columns[index];
    this.bounded.add(index);
    if (type === "LI" || type === "UI" || type === "SI" || type === "BV") column.integer = true;
    if (type === "SC" || type === "SI") this.file.semiContinuous.set(index, this.records.line);
    switch (type) {
      case "UP":
      case "UI":
      case "SC":
      case "SI":
        column.upper = value;
        if (value < 0 && !this.hasLower.has(index)) {
          column.lower = -Infinity;
          this.records.warn(
            `${quote(column.name!)} has a negative upper bound, so its lower bound of 0 was dropped.`,
          );
        }
        break;
      case "PL":
        column.upper = Infinity;
        break;
      default:
        this.hasLower.add(index);
        column.lower = type === "BV" ? 0 : type === "FR" || type === "MI" ? -Infinity : value;
        if (type === "FX") column.upper = value;
        if (type === "FR") column.upper = Infinity;
        if (type === "BV") column.upper = 1;
    }
    if (column.lower === Infinity || column.upper === -Infinity) {
      this.records.fail(`no number meets this bound on ${quote(column.name!)}. Make it finite.`);
    }
  }
}
