import { MODELS } from "@haulwise/planner";
import { commandsPage } from "./commands.js";
import { errorsPage } from "./errors.js";
import { filePage } from "./files.js";

/** The reference of the command and its files, as `[path, text]`. It reads from docs/. */
export async function referencePages() {
  const files = MODELS.map(async (model) => [`reference/files/${model}.md`, await filePage(model)]);
  return [
    ["reference/commands.md", await commandsPage()],
    ["reference/errors.md", errorsPage()],
    ...(await Promise.all(files)).filter(([, page]) => page),
  ];
}
