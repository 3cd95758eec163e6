import { InputError } from "@haulwise/core";
import { LIMITS, tooLarge } from "./limits.js";

export async function decode(bytes: Uint8Array): Promise<string> {
  if (bytes.length > LIMITS.bytes) throw tooLarge("the file", LIMITS.bytes, "Make it smaller.");
  if (bytes[0] === 0x1f && bytes[1] === 0x8b) {
    const stream = new Blob([bytes as BlobPart])
      .stream()
      .pipeThrough(new DecompressionStream("gzip"));
    return new Response(stream).text().catch(() => {
      throw new InputError("the gzip file is damaged.");
    });
  }
  return new TextDecoder(bytes[0] === 0xff ? "utf-16le" : "utf-8").decode(bytes);
}
