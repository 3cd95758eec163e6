import { library } from "../../tsup.base.js";

// The schema is an entry so that it gets a chunk of its own, which bundlers drop with zod when unused.
export default library(["src/index.ts", "src/process/schema.ts"]);
