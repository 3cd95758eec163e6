import { library } from "../tsup.base.js";

export default { ...library(["src/*.ts", "src/harness/{run,child,peak}.ts"]), platform: "node" };
