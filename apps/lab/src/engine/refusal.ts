import { HaulwiseError, InputError, type Fault } from "@haulwise/core";
import type { InputFile } from "@haulwise/planner";

/** A fault, with the line of the file that it points to. */
export interface ShownFault extends Fault {
  excerpt?: string;
}

/** Why the engine could not do what was asked. An error would lose its faults between threads. */
export interface Refusal {
  faults: ShownFault[];
}

const MOST_FAULTS = 50;
const LONGEST_EXCERPT = 160;
// The start of a file is enough to quote from, and quick to split.
const QUOTED_BYTES = 2 ** 20;

function linesOf(file?: InputFile): string[] {
  const text = new TextDecoder().decode(file?.bytes.subarray(0, QUOTED_BYTES));
  return text.includes("\0") ? [] : text.split(/\r\n?|\n/);
}

/** An error as the page shows it. Lines are quoted from `files`. */
export function refusalOf(error: unknown, files: readonly InputFile[] = []): Refusal {
  if (!(error instanceof InputError)) {
    const message = error instanceof HaulwiseError ? error.message : `The lab failed: ${error}`;
    return { faults: [{ message }] };
  }
  const lines = linesOf(files.find(({ name }) => name === error.file));
  const faults: ShownFault[] = error.faults.slice(0, MOST_FAULTS).map((fault) => {
    const line = Number(/^line (\d+)/.exec(fault.place ?? "")?.[1]);
    return {
      ...fault,
      place: [error.file, fault.place].filter(Boolean).join(", "),
      excerpt: lines[line - 1]?.trim().slice(0, LONGEST_EXCERPT),
    };
  });
  const more = error.faults.length - faults.length;
  return { faults: more > 0 ? [...faults, { message: `… and ${more} more.` }] : faults };
}
