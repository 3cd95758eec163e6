import type { Fault } from "@haulwise/core";
import type { LinearModel } from "@haulwise/lp";
import { withText, type FileContent } from "../text.js";
import { freshName, type MpsFile } from "./file.js";
import { parseMps } from "./parse.js";
import { inEitherLayout, type Records } from "./records.js";

/** What an MPS file holds. */
export interface ModelFile {
  name: string;
  model: LinearModel;
  warnings: Fault[];
}

/** Gives each semi-continuous column a binary switch, since solvers differ on the real thing. */
function addSwitches({ model, semiContinuous, columnIndex }: MpsFile, records: Records): void {
  if (semiContinuous.size === 0) return;
  const taken = new Set(columnIndex.keys());
  for (const [index, line] of semiContinuous) {
    const column = model.columns[index];
    const { lower, upper } = column;
    if (lower <= 0 && upper >= 0) continue;
    if (!Number.isFinite(upper - lower)) {
      records.refuse("Semi-continuous columns without finite bounds", line);
    }
    const name = freshName(`${column.name}.on`, taken);
    const on = model.columns.push({ name, cost: 0, lower: 0, upper: 1, integer: true }) - 1;
    model.rows.push(
      { name: `${name}.lo`, lower: 0, upper: Infinity, columns: [index, on], values: [1, -lower] },
      { name: `${name}.up`, lower: -Infinity, upper: 0, columns: [index, on], values: [1, -upper] },
    );
    Object.assign(column, { lower: Math.min(lower, 0), upper: Math.max(upper, 0) });
  }
}

/** Reads a linear or mixed-integer model from MPS, fixed or free. */
export function readMps(content: FileContent): Promise<ModelFile> {
  return withText(content, undefined, (text) =>
    inEitherLayout(text, (records) => {
      const file = parseMps(records);
      addSwitches(file, records);
      if (file.model.sense === "min" && text.startsWith("*SENSE:Max")) {
        records.warn("a comment says to maximise, but only OBJSENSE can. The model minimises.", 1);
      }
      return { name: file.name, model: file.model, warnings: records.warnings };
    }),
  );
}
