// Loaded before the command, so that its last line of standard error is its peak memory in megabytes.
import { existsSync, readFileSync, writeSync } from "node:fs";

const STATUS = "/proc/self/status";

/** On Linux, `maxRSS` starts from the size of the process that spawned this one. */
function peakKilobytes(): number {
  const own = existsSync(STATUS) && /VmHWM:\s*(\d+)/.exec(readFileSync(STATUS, "utf8"));
  return own ? Number(own[1]) : process.resourceUsage().maxRSS;
}

process.on("exit", () => writeSync(2, `\n${peakKilobytes() / 1024}`));
