import { quote } from "@haulwise/core";
import { type Cell, textOf } from "../sheet.js";
import { formulaFault } from "./errors.js";

/** What stands before the decimals: 1.5 or 1,5. */
export type DecimalMark = "point" | "comma";

/** A cell's value if the decimal mark is a point, and if it is a comma; NaN where it has none. */
type Readings = Record<DecimalMark, number>;

const BLANK = /^(-+|[–—…:]|\.{1,3}|n\.?\/?a\.?|null|nan|none)$/i;
const CURRENCY =
  /[A-Z]{0,2}\p{Sc}|(?<!\p{L})(EUR|USD|GBP|CHF|DKK|SEK|NOK|PLN|CZK|CAD|AUD|NZD|HKD|SGD|CNY|RMB|JPY|KRW|INR|BRL|MXN|ZAR|AED|kr\.?|zł|Kč)(?!\p{L})/u;
const SHAPES = {
  point: /^(\d*|[1-9]\d{0,2}(?:[, ']\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.(\d*))?(e[+-]?\d+)?$/i,
  comma: /^(\d*|[1-9]\d{0,2}(?:[. ']\d{3})+)(?:,(\d+))?(e[+-]?\d+)?$/i,
};
// The commonest cell after a whole number. With three decimals it might be thousands.
const PLAIN_DECIMAL = /^\d+\.(\d\d?|\d{4,})$/;
const NEITHER = { point: NaN, comma: NaN };
const LONGEST_NUMBER = 60;
// So many values, each with exactly three digits after its mark, are not decimals by chance.
const ENOUGH_GROUPED = 4;

/** True for an empty cell, and for the dashes and words that people write for one. */
export function isBlank(cell: Cell | undefined): boolean {
  return cell === null || cell === undefined || (typeof cell === "string" && BLANK.test(cell));
}

function readingsOf(cell: Cell | undefined): Readings {
  if (typeof cell === "number") return { point: cell, comma: cell };
  if (typeof cell !== "string" || cell.length > LONGEST_NUMBER) return NEITHER;
  if (/^\d+$/.test(cell)) return { point: Number(cell), comma: Number(cell) };
  if (PLAIN_DECIMAL.test(cell)) return { point: Number(cell), comma: NaN };
  if (!/\p{Nd}/u.test(cell)) return NEITHER;
  const plain = cell
    .normalize("NFKC")
    .replace(/^'|[*#†]+$|[.,]-$/g, "")
    .replace(CURRENCY, "")
    .replace(/[−–]/g, "-")
    .replaceAll("’", "'")
    .trim();
  const [, before, digits, percent, after] = /^([-+(]?) *(.*?) *(%?)([-)]?)$/s.exec(plain) ?? [];
  if (!["", "+", "-", "()"].includes(before + after)) return NEITHER;
  const sign = /[-(]/.test(before + after) ? "-" : "";
  const under = (mark: DecimalMark): number => {
    const [, whole = "", decimals = "", exponent = "e0"] = SHAPES[mark].exec(digits) ?? [];
    if (whole + decimals === "") return NaN;
    const power = Number(exponent.slice(1)) - (percent ? 2 : 0);
    const value = Number(`${sign}${whole.replace(/\D/g, "")}.${decimals}e${power}`);
    return Number.isFinite(value) ? value + 0 : NaN;
  };
  return { point: under("point"), comma: under("comma") };
}

export function isNumeric(cell: Cell | undefined): boolean {
  const { point, comma } = readingsOf(cell);
  return !Number.isNaN(point) || !Number.isNaN(comma);
}

/** One column's cells, read both ways, and the marks that its unambiguous cells prove. */
class Evidence {
  readonly readings: Record<DecimalMark, Float64Array>;
  readonly proven = new Set<DecimalMark>();
  /** The indices of the cells that the two marks read differently. */
  readonly doubtful: number[] = [];

  constructor(readonly cells: readonly (Cell | undefined)[]) {
    this.readings = {
      point: new Float64Array(cells.length),
      comma: new Float64Array(cells.length),
    };
    for (let i = 0; i < cells.length; i++) {
      const { point, comma } = readingsOf(cells[i]);
      this.readings.point[i] = point;
      this.readings.comma[i] = comma;
      if (Number.isNaN(point) !== Number.isNaN(comma))
        this.proven.add(Number.isNaN(comma) ? "point" : "comma");
      else if (!Number.isNaN(point) && point !== comma) this.doubtful.push(i);
    }
  }

  at(index: number): Readings {
    return { point: this.readings.point[index], comma: this.readings.comma[index] };
  }

  /** The mark under which the doubtful cells are thousands, if the column leaves little doubt of that. */
  likelyMark(usual: DecimalMark): DecimalMark | undefined {
    const { point, comma } = this.at(this.doubtful[0]);
    const grouping = Math.abs(point) > Math.abs(comma) ? "point" : "comma";
    if (this.doubtful.length < ENOUGH_GROUPED) return undefined;
    const plain = this.readings.point.filter((value, i) => value === this.readings.comma[i]);
    if (plain.some((value) => value >= 1000)) return undefined;
    return grouping === usual || plain.some((value) => value >= 100) ? grouping : undefined;
  }
}

function only(marks: ReadonlySet<DecimalMark>): DecimalMark | undefined {
  return marks.size === 1 ? [...marks][0] : undefined;
}

/** A number; null for a blank cell; or what is wrong with the cell. */
export type Parsed = number | null | { message: string; ambiguous?: boolean };

function parsed(cell: Cell | undefined, { point, comma }: Readings, mark?: DecimalMark): Parsed {
  if (point === comma) return point;
  if (Number.isNaN(point) && Number.isNaN(comma)) {
    if (isBlank(cell)) return null;
    const found = cell instanceof Date ? `the date ${textOf(cell)}` : quote(textOf(cell));
    return { message: formulaFault(cell) ?? `must be a number, not ${found}.` };
  }
  if (Number.isNaN(point) || Number.isNaN(comma)) return Number.isNaN(point) ? comma : point;
  if (mark) return mark === "point" ? point : comma;
  const [small, large] = [point, comma].sort((a, b) => Math.abs(a) - Math.abs(b));
  const mend = `Write ${large} or ${small.toFixed(4)}, or say which decimal mark the file uses.`;
  return {
    message: `${quote(textOf(cell))} could be ${large} or ${small}. ${mend}`,
    ambiguous: true,
  };
}

/**
 * Reads columns of numbers. A cell such as 1,234 takes its decimal mark from the option, else from
 * its column, its table or its file's separator. What is merely likely gets a note.
 */
export function readNumbers(
  columns: readonly (readonly (Cell | undefined)[])[],
  { decimal, separator }: { decimal?: DecimalMark; separator?: string },
): { columns: Parsed[][]; notes: string[] } {
  const all = columns.map((cells) => new Evidence(cells));
  const inTable = new Set(all.flatMap(({ proven }) => [...proven]));
  const notes = new Set<string>();
  const markOf = (column: Evidence): DecimalMark | undefined => {
    const proven = decimal ?? only(column.proven.size > 0 ? column.proven : inTable);
    if (proven || column.doubtful.length === 0 || column.proven.size > 1) return proven;
    const likely =
      separator === "," ? "point" : column.likelyMark(separator === ";" ? "comma" : "point");
    const example = column.doubtful.find((i) => likely && Math.abs(column.at(i)[likely]) >= 1000);
    if (likely && example !== undefined && notes.size === 0) {
      const cell = textOf(column.cells[example]);
      notes.add(
        `Numbers such as ${quote(cell)} were read as thousands: ${column.at(example)[likely]}.`,
      );
    }
    return likely;
  };
  const read = all.map((column) => {
    const mark = markOf(column);
    return column.cells.map((cell, i) => parsed(cell, column.at(i), mark));
  });
  return { columns: read, notes: [...notes] };
}

/** The numbers in one cell. A comma parts them only where it cannot be inside a number. */
export function readList(
  cell: Cell | undefined,
  options: Parameters<typeof readNumbers>[1],
): number[] | Exclude<Parsed, number> {
  if (isBlank(cell)) return null;
  const apart = /[;\n]|, /.test(textOf(cell)) ? /[;\n]|, / : isNumeric(cell) ? null : /[, ]/;
  const parts =
    typeof cell === "string" && apart
      ? cell
          .split(apart)
          .map((part) => part.trim())
          .filter(Boolean)
      : [cell];
  const [values] = readNumbers([parts], options).columns;
  const bad = values.find((value) => typeof value !== "number");
  return bad === undefined
    ? (values as number[])
    : (bad ?? { message: "has a gap in its list. Write 0 there." });
}
