import { InputError, type Fault } from "@haulwise/core";
import { parseJson, type Parsed } from "@haulwise/schema";
import { withText, type FileContent } from "./text.js";

// An error shows no more faults than this, so the rest need no line.
const FAULTS_LOCATED = 50;

/** A parsed JSON file, which traces faults in its data back to their lines. */
class JsonFile {
  constructor(
    readonly name: string | undefined,
    private readonly parsed: Parsed,
  ) {}

  async locate(faults: readonly Fault[]): Promise<Fault[]> {
    if (faults.length === 0) return [];
    const paths = faults.slice(0, FAULTS_LOCATED).map(({ path }) => path ?? []);
    const lines = await this.parsed.linesOf(paths);
    return faults.map(({ place, message }, index) => ({
      place: lines[index] ? `line ${lines[index]}, ${place}` : place,
      message,
    }));
  }

  /** What `read` makes of the data. Its faults get this file's name and lines. */
  async interpret<Value>(read: (data: unknown) => Value): Promise<Value> {
    try {
      return read(this.parsed.data);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(await this.locate(error.faults), { file: this.name, code: error.code });
    }
  }
}

export function readJson(file: FileContent, fallbackName?: string): Promise<JsonFile> {
  return withText(
    file,
    fallbackName,
    async (text, name) => new JsonFile(name, await parseJson(text)),
  );
}
