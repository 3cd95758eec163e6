import { existsSync } from "node:fs";
import { mkdir, mkdtemp, open, rename, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import { InputError } from "@haulwise/core";
import { onFile } from "./file-errors.js";

export type Content = string | Uint8Array;

/**
 * Writes every file beside its place, and only then moves each into it, in order. So a full disk
 * changes nothing, and a kill leaves each file either as it was or whole.
 */
export async function writeAllAtomically(
  files: Iterable<readonly [string, Content]>,
): Promise<void> {
  const drafts = new Map<string, string>();
  try {
    for (const [path, content] of files) {
      await onFile(path, async () => {
        await mkdir(dirname(path), { recursive: true });
        const draft = join(dirname(path), `.${basename(path)}.${process.pid}.tmp`);
        const handle = await open(draft, "w");
        drafts.set(path, draft);
        try {
          await handle.writeFile(content);
          await handle.sync();
        } finally {
          await handle.close();
        }
      });
    }
    for (const [path, draft] of drafts) await onFile(path, () => rename(draft, path));
  } catch (error) {
    await Promise.all([...drafts.values()].map((draft) => rm(draft, { force: true })));
    throw error;
  }
}

export function writeAtomically(path: string, content: Content): Promise<void> {
  return writeAllAtomically([[path, content]]);
}

/** Call before the work whose outcome would go to `path`. */
export function refuseOverwrite(path: string, force?: boolean): void {
  if (force || !existsSync(path)) return;
  throw new InputError("this exists already. Add --force to replace it, or choose another name.", {
    file: path,
  });
}

/** Makes a folder, and proves that it takes a file. Call before the work whose outcome goes there. */
export async function prepareFolder(folder: string): Promise<void> {
  const probe = join(folder, `.probe.${process.pid}.tmp`);
  await onFile(folder, async () => {
    await mkdir(folder, { recursive: true });
    try {
      await writeFile(probe, "\n");
    } finally {
      await rm(probe, { force: true });
    }
  });
}

/**
 * Writes the outcome of long work into a folder. If that fails, the files go to a new temporary
 * folder where there is room for them, and the error names it.
 */
export async function writeOrRescue(
  folder: string,
  files: ReadonlyMap<string, Content>,
): Promise<void> {
  const writeTo = (place: string): Promise<void> =>
    writeAllAtomically([...files].map(([name, content]) => [join(place, name), content]));
  try {
    await writeTo(folder);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    let refuge: string | undefined;
    try {
      await writeTo((refuge = await mkdtemp(join(tmpdir(), "haulwise-"))));
    } catch {
      if (refuge) await rm(refuge, { recursive: true, force: true });
      throw error;
    }
    const message = `${error.faults[0].message} The files are saved in ${refuge} instead.`;
    throw new InputError(message, { file: error.file });
  }
}
