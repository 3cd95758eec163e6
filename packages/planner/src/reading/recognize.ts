import { InputError } from "@haulwise/core";
import { faultAt, suggest } from "@haulwise/schema";
import { modelNamed, MODELS, type ModelName } from "../models.js";
import type { Format, Source } from "./source.js";

type Unread = Omit<Source, "format">;

interface Kind {
  model: ModelName;
  format: Format;
}

// Every format shows itself within its first lines, comments included.
const HEAD_LENGTH = 65_536;
const OPENS_AS_JSON = /^\s*[{[]/;
const MODEL_FIELD = /^ *["']?model["']? *:/m;
const ANY_FIELD = /^ *["']?\w+["']? *:/m;
const C_DECLARATION = /^[ \t]*(extern +)?(const +)?(int|double) +\w+ *[=[]/m;
const MPS_SECTION = /^(NAME|ROWS|OBJSENSE)(?=\s|$)(?! *:)/im;
const SMPS_COMPANION = /^(TIME|STOCH)(?=\s|$)(?! *:)/m;
const LINES_OF_NUMBERS = /^\s*\d+[ \t]*[\r\n]\s*[\d.]+(\s|$)/;

const FORMATS =
  "Haulwise reads workbooks, JSON or YAML with a `model`, published procurement instances, BPPLIB, MPS, " +
  "SMPS, StochOptFormat and MSPFormat.";

async function isSmps(file: Unread): Promise<boolean> {
  if (/\.core?$/i.test(file.baseName)) return true;
  const stem = file.baseName.replace(/\.[^.]*$/, "");
  for (const ending of ["tim", "time", "TIM"]) {
    if (await file.companion(`${stem}.${ending}`)) return true;
  }
  return false;
}

const OUTPUT_KINDS: unknown[] = [
  "policy",
  "comparison",
  "decision",
  "fit",
  "backtest",
  "experiment",
];

function isOutput(data: object): boolean {
  return "kind" in data ? OUTPUT_KINDS.includes(data.kind) : "status" in data && "plan" in data;
}

function kindOfData(data: unknown, file: Unread): Kind {
  if (typeof data !== "object" || data === null || Array.isArray(data)) {
    throw new InputError(`this is not an instance. ${FORMATS}`);
  }
  if (isOutput(data)) {
    throw new InputError(
      "Haulwise wrote this file, and it is not an instance. A run's folder holds its instance.json.",
    );
  }
  if ("model" in data) {
    const name = typeof data.model === "string" ? data.model : JSON.stringify(data.model);
    return { model: modelNamed(name), format: "document" };
  }
  if ("root" in data || "subproblems" in data) return { model: "program", format: "sof" };
  if ("variables" in data && "constraints" in data) return { model: "program", format: "msp" };
  if (/\.lattice\.json$/i.test(file.baseName)) {
    throw new InputError("this is the lattice of an MSPFormat problem. Name its .problem.json.");
  }
  throw new InputError(faultAt(["model"], `is missing. ${suggest("", MODELS)}`));
}

/** A file's model and format, from its content. */
export async function recognize(file: Unread): Promise<Kind> {
  const head = file.text.slice(0, HEAD_LENGTH);
  if (file.text.trim() === "") throw new InputError(`the file is empty. ${FORMATS}`);
  if (head.includes("\0")) throw new InputError(`this is not a text file. ${FORMATS}`);
  if (!OPENS_AS_JSON.test(head) && !MODEL_FIELD.test(head)) {
    if (/\.[ct]sv$/i.test(file.baseName)) {
      throw new InputError(
        "one table is not an instance. Name the folder that holds all its tables, or for past flows use `haulwise fit`.",
      );
    }
    if (C_DECLARATION.test(head)) return { model: "procurement", format: "procurement-text" };
    if (SMPS_COMPANION.test(head) && !/^ROWS/m.test(head)) {
      throw new InputError("this is the time or stoch file of an SMPS problem. Name its .cor.");
    }
    if (MPS_SECTION.test(head)) {
      return (await isSmps(file))
        ? { model: "program", format: "smps" }
        : { model: "lp", format: "mps" };
    }
    if (LINES_OF_NUMBERS.test(head)) return { model: "cutting-stock", format: "bpplib" };
    if (!ANY_FIELD.test(head)) throw new InputError(`this is not an instance. ${FORMATS}`);
  }
  return kindOfData(await file.data(), file);
}
