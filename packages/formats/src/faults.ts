import { InputError, quote } from "@haulwise/core";
import { faultAt, suggest, type Path } from "@haulwise/schema";

/** Stops at a fault in JSON data. */
export function fail(path: Path, message: string): never {
  throw new InputError(faultAt(path, message));
}

/** Stops at something that the format allows and we do not. */
export function refuse(path: Path, features: string): never {
  throw new InputError(faultAt(path, `${features} are not supported.`), { code: "unsupported" });
}

/** What a name at `path` stands for. */
export function find<Item>(
  items: ReadonlyMap<string, Item>,
  name: string,
  noun: string,
  path: Path,
): Item {
  return (
    items.get(name) ??
    fail(path, `no ${noun} is called ${quote(name)}. ${suggest(name, items.keys())}`)
  );
}
