import { InputError, quote } from "@haulwise/core";
import { Inflate, unzipSync, type UnzipFileInfo } from "fflate";
import { refusePast } from "./limits.js";

// Told to unzip a part that understates its size, fflate may grind through gigabytes and then hands
// back the part cut short. So it only finds the parts here, and each is inflated under watch.

const ENTRY_SIGNATURE = 0x02014b50;
const ENTRY_LENGTH = 46;
const METHOD_OFFSET = 10;
const [STORED, DEFLATED] = [0, 8];
/** A step unzips to at most 1,032 times this. */
const STEP_BYTES = 8192;
// Unzipping up to the limit takes seconds. A sheet's rows are numbered, so even a million empty ones
// shrink some fifty times: a large part that shrank far more is padding, and is refused unread.
const MOST_SHRINKING = 200;
const LARGE_PART_BYTES = 32 * 2 ** 20;

function refusePadding({ name, size, originalSize }: UnzipFileInfo): void {
  if (originalSize <= Math.max(LARGE_PART_BYTES, MOST_SHRINKING * size)) return;
  throw new InputError(
    `has a part, ${quote(name)}, that unzips to more than ${MOST_SHRINKING} times its size. Open it in a spreadsheet and save it again as xlsx.`,
    { code: "limit-exceeded" },
  );
}

/** A copy whose directory, at the archive's end, calls every part uncompressed. */
function markedStored(archive: Uint8Array, entries: number): Uint8Array {
  const copy = new Uint8Array(archive);
  const view = new DataView(copy.buffer);
  for (let at = copy.length - ENTRY_LENGTH, left = entries; at >= 0 && left > 0; at--) {
    if (view.getUint32(at, true) !== ENTRY_SIGNATURE) continue;
    view.setUint16(at + METHOD_OFFSET, STORED, true);
    left--;
  }
  return copy;
}

function inflated(packed: Uint8Array, { compression, originalSize }: UnzipFileInfo): Uint8Array {
  if (compression === STORED) return packed;
  if (compression !== DEFLATED) throw new Error("unknown compression");
  const part = new Uint8Array(originalSize);
  let filled = 0;
  const inflate = new Inflate((chunk) => {
    if (filled + chunk.length > originalSize) {
      throw new InputError(
        "unzips to more than the size that it declares. Open it in a spreadsheet and save it again as xlsx.",
        { code: "limit-exceeded" },
      );
    }
    part.set(chunk, filled);
    filled += chunk.length;
  });
  for (let at = 0; at < packed.length; at += STEP_BYTES)
    inflate.push(packed.subarray(at, at + STEP_BYTES), at + STEP_BYTES >= packed.length);
  return part.subarray(0, filled);
}

/** The wanted parts of a zip archive, within the limit on unzipped size. */
export function unzipWithinLimit(archive: Uint8Array, wanted: RegExp): Record<string, Uint8Array> {
  const declared = new Map<string, UnzipFileInfo>();
  let [entries, size] = [0, 0];
  unzipSync(archive, {
    filter(entry) {
      entries++;
      if (!wanted.test(entry.name)) return false;
      refusePast("unzippedBytes", (size += Math.max(entry.originalSize, entry.size)));
      refusePadding(entry);
      declared.set(entry.name, entry);
      return false;
    },
  });
  const parts: Record<string, Uint8Array> = unzipSync(markedStored(archive, entries), {
    filter: ({ name, compression }) => compression === STORED && declared.has(name),
  });
  for (const [name, entry] of declared) parts[name] = inflated(parts[name], entry);
  return parts;
}
