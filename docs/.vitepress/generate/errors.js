import { readFileSync } from "node:fs";
import { page, table } from "./markdown.js";

/** The values in a source file that stand under a comment of their own and match `value`. */
function documented(path, value) {
  const pattern = new RegExp(String.raw`/\*\* (.+) \*/\s+${value.source}`, "g");
  const rows = [...readFileSync(path, "utf8").matchAll(pattern)];
  if (rows.length === 0) throw new Error(`${path} no longer holds the codes for the reference.`);
  return rows.map(([, meaning, code]) => [`\`${code}\``, meaning]);
}

export function errorsPage() {
  return page(
    "# Errors",
    "## Exit codes of the command",
    table(["Code", "Meaning"], documented("../apps/cli/src/failure.ts", /\w+: (\d+)/)),
    "## Errors of the packages",
    "Each is a [`HaulwiseError`](api/core.md#haulwiseerror), with a `code` that programs may rely on.",
    table(["Code", "Meaning"], documented("../packages/core/src/errors.ts", /\| "([\w-]+)"/)),
  );
}
