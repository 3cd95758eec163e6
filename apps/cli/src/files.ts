import { createReadStream, existsSync } from "node:fs";
import { mkdir, open, readdir, readFile, rename, rm, stat } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import { InputError } from "@haulwise/core";
import {
  LIMITS,
  readProblem,
  type InputFile,
  type InputFolder,
  type Problem,
} from "@haulwise/planner";

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file. Check its name and folder.",
  EISDIR: "this is a folder, where a file is needed.",
  ENOTDIR: "a part of this path is a file, where a folder is needed.",
  EEXIST: "a part of this path is a file, where a folder is needed.",
  EACCES: "permission is denied.",
  EPERM: "permission is denied, or another program has the file open.",
  EBUSY: "another program has the file open. Close it there.",
  EROFS: "this disk is read-only.",
  ENOSPC: "the disk is full. Earlier files are untouched.",
  EDQUOT: "the disk quota is used up. Earlier files are untouched.",
  EFBIG: "the file would be larger than this system allows. Earlier files are untouched.",
  ELOOP: "this is a link that leads back to itself.",
  ENAMETOOLONG: "this name is too long.",
};

/** Does something to a file. What the system refuses becomes a message that names the file. */
export async function onFile<Value>(file: string, work: () => Promise<Value>): Promise<Value> {
  try {
    return await work();
  } catch (error) {
    const cause = CAUSES[(error as NodeJS.ErrnoException).code ?? ""];
    throw cause ? new InputError(cause, { file }) : error;
  }
}

function refuseSize(size: number, file: string): void {
  if (size <= LIMITS.bytes) return;
  const message = `the file is larger than the limit of ${LIMITS.bytes / 2 ** 20} MB.`;
  throw new InputError(message, { file, code: "limit-exceeded" });
}

/** A file's bytes, within the limit on size. `-` is standard input. */
export function readInput(path: string): Promise<InputFile> {
  const name = path === "-" ? "standard input" : path;
  return onFile(name, async () => {
    const status = path === "-" ? undefined : await stat(path);
    refuseSize(status?.size ?? 0, name);
    if (status?.isFile()) return { name, bytes: await readFile(path) };
    // A pipe has no size until it ends.
    const chunks: Buffer[] = [];
    let size = 0;
    for await (const chunk of status ? createReadStream(path) : process.stdin) {
      refuseSize((size += chunk.length), name);
      chunks.push(chunk);
    }
    return { name, bytes: Buffer.concat(chunks) };
  });
}

async function readFolder(path: string): Promise<InputFolder> {
  const all = await onFile(path, () => readdir(path));
  // Spreadsheets leave lock files, and macOS a shadow of each file, with such names.
  const names = all.filter((name) => /^[^.~].*\.[ct]sv$/i.test(name)).sort();
  const files: InputFile[] = [];
  let size = 0;
  for (const name of names) {
    const { bytes } = await readInput(join(path, name));
    refuseSize((size += bytes.length), path);
    files.push({ name, bytes });
  }
  return { name: path.replace(/(.)[/\\]+$/, "$1"), files };
}

/** The instance in a file or a folder of CSV files, with any companions found there. */
export async function loadProblem(path: string): Promise<Problem> {
  const isFolder = (await stat(path).catch(() => null))?.isDirectory();
  return readProblem(await (isFolder ? readFolder(path) : readInput(path)), {
    async open(name) {
      const beside = resolve(isFolder ? path : dirname(path), name);
      return existsSync(beside) ? (await readInput(beside)).bytes : null;
    },
  });
}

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
