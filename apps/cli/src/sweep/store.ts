import { existsSync } from "node:fs";
import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { InputError } from "@haulwise/core";
import { checkRecord, type RunRecord } from "@haulwise/planner/experiment";
import { onFile } from "../file-errors.js";
import { warn } from "../terminal.js";
import { prepareFolder, writeAtomically } from "../write.js";

/** What a sweep writes beside its runs. All of it is made anew from them. */
export const SUMMARY = { table: "results.csv", results: "results.json", report: "report.html" };

/** An experiment's runs on disk, each in a file named by its key. */
export class RunStore {
  private readonly runs: string;

  constructor(private readonly folder: string) {
    this.runs = join(folder, "runs");
  }

  /** Makes the folder, unless that would put another's files at risk. */
  async create(): Promise<void> {
    const foreign = Object.values(SUMMARY).find((name) => existsSync(join(this.folder, name)));
    if (foreign && !existsSync(this.runs)) {
      const message = `this holds a ${foreign} that is no experiment's. Choose another --out.`;
      throw new InputError(message, { file: this.folder });
    }
    await prepareFolder(this.runs);
  }

  /** The records that there are of these runs. A damaged one runs again; a newer one is refused. */
  async load(keys: Iterable<string>): Promise<Map<string, RunRecord>> {
    const names = new Set(
      existsSync(this.runs) ? await onFile(this.runs, () => readdir(this.runs)) : [],
    );
    const records = new Map<string, RunRecord>();
    for (const key of keys) {
      if (!names.has(`${key}.json`)) continue;
      const path = join(this.runs, `${key}.json`);
      try {
        records.set(key, checkRecord(JSON.parse(await readFile(path, "utf8")), key));
      } catch (error) {
        if (error instanceof InputError && error.code === "unsupported") throw error.inFile(path);
        warn([`${path} cannot be read, so it counts as not run.`]);
      }
    }
    return records;
  }

  /** A run that failed is not stored, so that the next sweep tries it again. */
  async save(record: RunRecord): Promise<void> {
    if (!record.result && !record.unfit) return;
    await writeAtomically(join(this.runs, `${record.key}.json`), JSON.stringify(record));
  }
}
