import { InputError } from "@haulwise/core";

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file. Check its name and folder.",
  EISDIR: "this is a folder, where a file is needed.",
  ENOTDIR: "a part of this path is a file, where a folder is needed.",
  EEXIST: "a part of this path is a file, where a folder is needed.",
  EACCES: "permission is denied. Change its permissions, or choose another place.",
  EPERM: "permission is denied, or another program has the file open.",
  EBUSY: "another program has the file open. Close it there.",
  EROFS: "this disk is read-only.",
  ENOSPC: "the disk is full. Earlier files are untouched.",
  EDQUOT: "the disk quota is used up. Earlier files are untouched.",
  EFBIG: "the file would be larger than this system allows. Earlier files are untouched.",
  EIO: "the disk or the network share failed.",
  ELOOP: "this is a link that leads back to itself.",
  ENAMETOOLONG: "this name is too long.",
};

/** What the system refused, as a message that names the file. Any other error stays as it is. */
export function fileError(file: string, error: unknown): unknown {
  const cause = CAUSES[(error as NodeJS.ErrnoException).code ?? ""];
  return cause ? new InputError(cause, { file }) : error;
}

/** Does something to a file. What the system refuses becomes a message that names the file. */
export async function onFile<Value>(file: string, work: () => Promise<Value>): Promise<Value> {
  try {
    return await work();
  } catch (error) {
    throw fileError(file, error);
  }
}
