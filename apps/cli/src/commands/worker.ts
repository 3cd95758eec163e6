import { once } from "node:events";
import { checkTask, type RunRecord } from "@haulwise/planner/experiment";
import { workerCount } from "@haulwise/workers";
import { UnrecoverableError, Worker, type Job } from "bullmq";
import type { Command } from "commander";
import { EXIT } from "../failure.js";
import { number } from "../flags.js";
import { interruption } from "../interrupt.js";
import { Lane } from "../sweep/lane.js";
import { connect, fetchFiles, QUEUE } from "../sweep/redis.js";
import { note } from "../terminal.js";

// Runs are on other threads, so a live worker always renews its locks, and they can be short.
const LOCKS = { lockDuration: 8000, stalledInterval: 2000, maxStalledCount: 3 };

async function take(job: Job, idle: Lane[]): Promise<RunRecord> {
  let task;
  try {
    task = checkTask(job.data);
  } catch (error) {
    throw new UnrecoverableError(`The job is not a valid run: ${(error as Error).message}`);
  }
  const lane = idle.pop() as Lane;
  try {
    note(`Started ${job.id}`);
    const record = await lane.run(`${job.id}`, task);
    note(`Finished ${job.id}: ${record.result?.status ?? record.error}`);
    return record;
  } finally {
    idle.push(lane);
  }
}

async function run(flags: { queue: string; workers?: number }): Promise<void> {
  const concurrency = workerCount(flags.workers);
  const { redis, shown } = await connect(flags.queue);
  const idle = Array.from(
    { length: concurrency },
    () => new Lane((name) => fetchFiles(redis, name)),
  );
  const worker = new Worker(QUEUE, (job) => take(job, idle), {
    connection: redis,
    concurrency,
    ...LOCKS,
  });
  worker.on("failed", (job, error) => note(`Gave up ${job?.id}: ${error.message.split("\n")[0]}`));
  // The connection reports its own outages, and a job whose lock was lost is run again.
  worker.on("error", () => {});
  const signal = interruption("Stopping once the runs under way have finished.");
  await worker.waitUntilReady();
  note(`Taking runs from ${shown}, ${concurrency} at a time.`);
  if (!signal.aborted) await once(signal, "abort");
  if (redis.status === "ready") await worker.close();
  process.exitCode = EXIT.interrupted;
}

export function define(command: Command): void {
  command
    .requiredOption("--queue <address>", "The Redis to take runs from: redis://HOST:6379")
    .option("--workers <number>", "Runs at a time; by default one a core", number)
    .action(run);
}
