// Writes docs/reference from the built packages and the built command. Run it in docs/.
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { writeApi } from "./api.js";
import { referencePages } from "./reference.js";

rmSync("reference", { recursive: true, force: true });
mkdirSync("reference/files", { recursive: true });
for (const [path, page] of await referencePages()) writeFileSync(path, page);
await writeApi("reference/api");
