import { InputError, quote, type Fault } from "@haulwise/core";
import { refusePast } from "./limits.js";
import { withText, type FileContent } from "./text.js";

/** A cutting-stock problem as `@haulwise/cutting-stock` takes it. Equal sizes are one item. */
export interface BpplibFile {
  stockLength: number;
  items: { size: number; demand: number }[];
}

const MOST_ITEM_LINES = 1_000_000;
const MOST_FAULTS = 100;
const DECIMAL = /^\+?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

interface Line {
  place: string;
  fields: string[];
}

/** The lines that are not blank. An old DOS file ends in a Ctrl-Z. */
function* linesOf(text: string): Generator<Line, undefined> {
  let number = 0;
  for (const [, line] of text.matchAll(/([^\r\n]*)(?:\r\n?|\n|$)/g)) {
    const content = line.replaceAll("\x1a", "").trim();
    number++;
    if (content) yield { place: `line ${number}`, fields: content.split(/\s+/, 4) };
  }
}

function numberIn(field: string): number {
  return DECIMAL.test(field) && Number.isFinite(Number(field)) ? Number(field) : NaN;
}

function heading(line: Line | undefined, what: string, isValid: (n: number) => boolean): number {
  if (!line) throw new InputError(`the file ends before ${what}.`);
  const value = line.fields.length === 1 ? numberIn(line.fields[0]) : NaN;
  if (isValid(value)) return value;
  const found = quote(line.fields.join(" "));
  throw new InputError({ place: line.place, message: `should hold ${what}, but has ${found}.` });
}

function faultIn({ fields }: Line, width: number, stockLength: number): string | null {
  const [size, demand = 1] = fields.map(numberIn);
  if (fields.length > 2) return "should hold a size, or a size and its demand, and nothing more.";
  if (fields.length !== width) return "give a demand for every size, or for none.";
  if (!(size > 0)) return `the size ${quote(fields[0])} should be a number above 0.`;
  if (!Number.isSafeInteger(demand)) {
    return `the demand ${quote(fields[1])} should be a whole number, 0 or more.`;
  }
  if (size <= stockLength || demand === 0) return null;
  return `this item is ${size} long, but the stock is only ${stockLength}. Shorten it, or use longer stock.`;
}

function parseBpplib(text: string): BpplibFile {
  const lines = linesOf(text);
  const first = lines.next().value;
  const promised = heading(first, "the number of items", Number.isSafeInteger);
  refusePast(MOST_ITEM_LINES, promised, "items", first?.place);
  const stockLength = heading(lines.next().value, "the stock's length", (length) => length > 0);

  const demands = new Map<number, number>();
  const faults: Fault[] = [];
  let [found, width] = [0, 0];
  for (const line of lines) {
    refusePast(MOST_ITEM_LINES, ++found, "items", line.place);
    width ||= Math.min(2, line.fields.length);
    const message = faultIn(line, width, stockLength);
    const [size, demand = 1] = line.fields.map(Number);
    if (!message) demands.set(size, demand + (demands.get(size) ?? 0));
    else if (faults.push({ place: line.place, message }) === MOST_FAULTS)
      throw new InputError(faults);
  }
  if (found !== promised) {
    const mend = found < promised ? "The file may have been cut short." : "Correct the number.";
    faults.push({
      place: first?.place,
      message: `announces ${promised} items, but ${found} follow. ${mend}`,
    });
  }
  if (faults.length > 0) throw new InputError(faults);
  return { stockLength, items: [...demands].map(([size, demand]) => ({ size, demand })) };
}

/**
 * Reads either of BPPLIB's layouts: the number of items, the stock's length, and then a line for
 * each item, with its size alone (bin packing) or with its demand too (cutting stock).
 */
export function readBpplib(content: FileContent): Promise<BpplibFile> {
  return withText(content, undefined, parseBpplib);
}
