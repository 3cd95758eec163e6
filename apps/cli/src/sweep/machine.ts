import { availableParallelism, cpus, hostname, release, totalmem } from "node:os";
import type { Machine } from "@haulwise/planner/experiment";
import { VERSION } from "../version.js";

export function thisMachine(): Machine {
  return {
    host: hostname(),
    processor: cpus()[0]?.model.trim() ?? "unknown",
    cores: availableParallelism(),
    memoryGb: Math.round(totalmem() / 2 ** 30),
    system: `${process.platform} ${release()} ${process.arch}`,
    node: process.versions.node,
    haulwise: VERSION,
  };
}
