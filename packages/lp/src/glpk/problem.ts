import type { GLPK, LP } from "glpk.js/node";
import type { Column, LinearModel } from "../model.js";

type Bounds = LP["subjectTo"][number]["bnds"];

function boundsOf(glpk: GLPK, { lower, upper }: Pick<Column, "lower" | "upper">): Bounds {
  if (lower === -Infinity) {
    return upper === Infinity
      ? { type: glpk.GLP_FR, lb: 0, ub: 0 }
      : { type: glpk.GLP_UP, lb: 0, ub: upper };
  }
  if (upper === Infinity) return { type: glpk.GLP_LO, lb: lower, ub: 0 };
  return { type: lower === upper ? glpk.GLP_FX : glpk.GLP_DB, lb: lower, ub: upper };
}

/** A model as glpk.js takes it, without its constant. Rows and columns are named by their index. */
export function problemOf(glpk: GLPK, { sense, columns, rows }: LinearModel): LP {
  return {
    name: "model",
    objective: {
      name: "objective",
      direction: sense === "max" ? glpk.GLP_MAX : glpk.GLP_MIN,
      vars: columns.map(({ cost }, j) => ({ name: `${j}`, coef: cost })),
    },
    subjectTo: rows.map((row, i) => ({
      name: `${i}`,
      vars: row.columns.map((j, k) => ({ name: `${j}`, coef: row.values[k] })),
      bnds: boundsOf(glpk, row),
    })),
    bounds: columns.map((column, j) => ({ name: `${j}`, ...boundsOf(glpk, column) })),
  };
}
