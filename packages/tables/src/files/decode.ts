import { InputError } from "@haulwise/core";

function markedEncoding(bytes: Uint8Array): string | null {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  // Without a mark, UTF-16 shows in the zero halves of its digits and separators.
  const zeros = [0, 0];
  const head = bytes.subarray(0, 1000);
  head.forEach((byte, i) => (zeros[i % 2] += Number(byte === 0)));
  if (Math.max(...zeros) <= head.length / 8) return null;
  return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be";
}

function decodeAs(encoding: string, bytes: Uint8Array): string {
  try {
    // Some Node releases read Windows-1252 as Latin-1, losing the euro sign, unless they stream.
    return new TextDecoder(encoding).decode(bytes, { stream: true });
  } catch {
    throw new InputError(
      `cannot be read as ${JSON.stringify(encoding)}. Name an encoding such as utf-8, windows-1250, shift_jis or gbk.`,
    );
  }
}

/** A file's text, with a note if its encoding had to be assumed. */
export function decode(bytes: Uint8Array, given?: string): { text: string; notes: string[] } {
  const encoding = given ?? markedEncoding(bytes);
  if (encoding) return { text: decodeAs(encoding, bytes), notes: [] };
  try {
    return { text: new TextDecoder("utf-8", { fatal: true }).decode(bytes), notes: [] };
  } catch {
    const mostly = new TextDecoder().decode(bytes);
    const [broken, whole] = [/\uFFFD/g, /[\u00A0-\uFFFC]/g].map(
      (letters) => mostly.slice(0, 1e6).match(letters)?.length ?? 0,
    );
    if (whole > 2 * broken) {
      const row = mostly.slice(0, mostly.indexOf("\uFFFD")).split("\n").length;
      throw new InputError({
        place: `line ${row}`,
        message: "has a letter that is not UTF-8, as the rest of the file is. Type it again.",
      });
    }
    const note =
      "The file is not UTF-8, and was read as Windows-1252. If names look wrong, save it as CSV UTF-8.";
    return { text: decodeAs("windows-1252", bytes), notes: [note] };
  }
}
