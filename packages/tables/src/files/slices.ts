import { strFromU8, strToU8 } from "fflate";
import type { Cell } from "../sheet.js";
import { LIMITS } from "./limits.js";

// The library copies all rows so far after every few that it reads, which takes quadratic time and
// overflows the stack near a million rows. So it is handed a long sheet as a run of short ones.

const SLICE_LETTERS = 1 << 20;
/** No sheet's own name may hold a slash. The number of rows before the slice follows. */
const CONTINUED = "/";
const ROW_NUMBER = /(<(?:row|c) [^>]*?\br="[A-Z]*)(\d+)/g;
const WORKBOOK = "xl/workbook.xml";
const RELATIONS = "xl/_rels/workbook.xml.rels";

function slicesOf(xml: string): { before: number; xml: string }[] {
  const [from, to] = [xml.indexOf("<row "), xml.lastIndexOf("</sheetData>")];
  const slices = [];
  for (let start = from; start >= 0 && start < to;) {
    const next = xml.indexOf("<row ", start + SLICE_LETTERS);
    const rows = xml.slice(start, next < 0 ? to : next);
    const before = start === from ? 0 : Number(/^<row [^>]*?\br="(\d+)"/.exec(rows)?.[1]) - 1;
    if (Number.isNaN(before)) return [];
    const renumbered = rows.replace(ROW_NUMBER, (_, tag, row) => tag + (row - before));
    slices.push({ before, xml: `${xml.slice(0, from)}${renumbered}</sheetData></worksheet>` });
    start = next;
  }
  return slices;
}

/** Stores a long worksheet among a workbook's parts as several. False if it was left whole. */
export function storeInSlices(
  parts: Record<string, Uint8Array>,
  name: string,
  xml: string,
): boolean {
  if (xml.length < 2 * SLICE_LETTERS) return false;
  const [workbook, relations] = [strFromU8(parts[WORKBOOK]), strFromU8(parts[RELATIONS])];
  const target = `${name.replace(/^xl\//, "")}"`;
  const relation =
    relations.match(/<Relationship [^>]*\/>/g)?.find((tag) => tag.includes(target)) ?? "";
  const id = /\bId=("[^"]*")/.exec(relation)?.[1] ?? "none";
  const sheet = workbook.match(/<sheet [^>]*\/>/g)?.find((tag) => tag.includes(`:id=${id}`));
  const slices = sheet ? slicesOf(xml) : [];
  if (!sheet || slices.length < 2) return false;

  const added = slices.map(({ before, xml: slice }) => {
    const tail = before === 0 ? "" : `-${before}`;
    const retitled =
      before === 0 ? sheet : sheet.replace(/\bname="[^"]*"/, `name="${CONTINUED}${before}"`);
    const newId = id.replace(/"$/, `${tail}"`);
    parts[name.replace(/\.xml$/, `${tail}.xml`)] = strToU8(slice);
    return {
      sheet: retitled.replace(`:id=${id}`, `:id=${newId}`),
      relation: relation.replace(id, newId).replace('.xml"', `${tail}.xml"`),
    };
  });
  parts[WORKBOOK] = strToU8(workbook.replace(sheet, () => added.map((one) => one.sheet).join("")));
  parts[RELATIONS] = strToU8(
    relations.replace(relation, () => added.map((one) => one.relation).join("")),
  );
  return true;
}

/** The sheets that the library read, with each run of slices as one again. */
export function joinSlices(
  sheets: readonly { name: string; rows: Cell[][] }[],
): { name: string; rows: Cell[][] }[] {
  const whole: { name: string; rows: Cell[][] }[] = [];
  for (const { name, rows } of sheets) {
    const continued = name.startsWith(CONTINUED) ? whole.at(-1)?.rows : undefined;
    if (!continued) whole.push({ name, rows });
    else if (rows.length > 0) {
      while (continued.length < Math.min(Number(name.slice(1)), LIMITS.rows)) continued.push([]);
      for (const row of rows) continued.push(row);
    }
  }
  return whole;
}
