// Loaded before the command, so that its last line of standard error is its peak memory in megabytes.
import { writeSync } from "node:fs";

process.on("exit", () => writeSync(2, `\n${process.resourceUsage().maxRSS / 1024}`));
