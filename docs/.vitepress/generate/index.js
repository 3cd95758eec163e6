// Writes docs/reference from the built packages and the built command. Run it in docs/.
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { MODELS } from "@haulwise/planner";
import { writeApi } from "./api.js";
import { commandsPage } from "./commands.js";
import { errorsPage } from "./errors.js";
import { filePage } from "./files.js";

rmSync("reference", { recursive: true, force: true });
mkdirSync("reference/files", { recursive: true });
writeFileSync("reference/commands.md", await commandsPage());
writeFileSync("reference/errors.md", errorsPage());
for (const model of MODELS) {
  const page = await filePage(model);
  if (page) writeFileSync(`reference/files/${model}.md`, page);
}
await writeApi("reference/api");
