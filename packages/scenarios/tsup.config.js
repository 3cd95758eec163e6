import { realpathSync, writeFileSync } from "node:fs";
import { noticesFor } from "../../scripts/notices.js";
import { library } from "../../tsup.base.js";

// The schema is an entry so that it gets a chunk of its own, which bundlers drop with zod when unused.
const base = library(["src/index.ts", "src/process/schema.ts"]);

// Only random-js's Mersenne Twister is bundled. The rest of it asks for Node's `crypto`, which
// would fail a user's build for the browser.
export default {
  ...base,
  external: [...base.external, "crypto"],
  treeshake: true,
  esbuildOptions(options) {
    options.mainFields = ["module"];
  },
  onSuccess() {
    writeFileSync("dist/licenses.txt", noticesFor([realpathSync("node_modules/random-js")]));
  },
};
