import { problemFromFiles, readProblem, type InputFile, type Problem } from "@haulwise/planner";
import { LIMITS } from "@haulwise/planner/internal";

// What only ever goes with another file: the rest of an SMPS set, a lattice, a history.
const COMPANION = /\.(tim|time|sto|stoch|lattice\.json|csv|tsv)(\.gz)?$/i;
const TABLE = /\.[ct]sv$/i;
const NAMES_ITS_MODEL = /(^|[\s{,])["']?model["']?\s*:/;
const OPENING_BYTES = 4096;

const opening = ({ bytes }: InputFile): string =>
  new TextDecoder().decode(bytes.subarray(0, OPENING_BYTES));

export async function readFile(file: File): Promise<InputFile> {
  // One byte past the limit is enough for the planner to refuse it.
  const bytes = await file.slice(0, LIMITS.bytes + 1).arrayBuffer();
  return { name: file.name, bytes: new Uint8Array(bytes) };
}

export function isExperiment(file: InputFile): boolean {
  return /"kind"\s*:\s*"experiment"/.test(opening(file));
}

/** The problem in files dropped together, in any order: a folder's tables, or one and its companions. */
export function problemIn(files: InputFile[]): Promise<Problem> {
  if (files.every(({ name }) => TABLE.test(name))) return readProblem({ name: "tables", files });
  const rank = (file: InputFile): number =>
    COMPANION.test(file.name) ? 2 : NAMES_ITS_MODEL.test(opening(file)) ? 0 : 1;
  return problemFromFiles(files.toSorted((a, b) => rank(a) - rank(b)));
}
