import type { InputFile } from "@haulwise/planner";
import { parse } from "@haulwise/schema";
import * as z from "zod";

const packedSchema = z.strictObject({
  version: z.literal(1),
  files: z.array(z.strictObject({ name: z.string(), base64: z.string() })).min(1),
});

/** An instance's files as one message for the queue. */
export function packFiles(files: readonly InputFile[]): string {
  const packed = files.map(({ name, bytes }) => ({
    name,
    base64: Buffer.from(bytes).toString("base64"),
  }));
  return JSON.stringify({ version: 1, files: packed });
}

export function unpackFiles(message: string): InputFile[] {
  return parse(packedSchema, JSON.parse(message)).files.map(({ name, base64 }) => ({
    name,
    bytes: Buffer.from(base64, "base64"),
  }));
}
