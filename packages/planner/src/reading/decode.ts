import { LIMITS, tooLarge } from "./limits.js";

/** A file's text, whether it is plain or gzipped, and saved as UTF-8, UTF-16 or Windows-1252. */
export async function decode(bytes: Uint8Array): Promise<string> {
  if (bytes.length > LIMITS.bytes) throw tooLarge("the file", LIMITS.bytes, "Make it smaller.");
  // Plain UTF-8 need not wait for `formats` to load. Gzip is never valid as that, and UTF-16 has zeros.
  const text = bytes.subarray(0, 2).includes(0) ? null : new TextDecoder().decode(bytes);
  if (text !== null && !text.includes("\uFFFD")) return text;
  return (await import("@haulwise/formats")).decodeText(bytes);
}
