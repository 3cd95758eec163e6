import { Lane } from "./lane.js";
import type { Sweep } from "./sweep.js";

/** Runs a sweep on this machine, `workers` runs at a time. */
export async function runLocally(
  { runs, files, keep, signal }: Sweep,
  workers: number,
): Promise<void> {
  const lanes = Array.from(
    { length: Math.min(workers, runs.length) },
    () => new Lane((fingerprint) => files.get(fingerprint) ?? []),
  );
  const closeAll = (): Promise<unknown> => Promise.all(lanes.map((lane) => lane.close()));
  let next = 0;

  async function work(lane: Lane): Promise<void> {
    // Each record is written while the lane's next run goes on.
    let keeping = Promise.resolve();
    while (next < runs.length && !signal.aborted) {
      const { key, task } = runs[next++];
      const [record] = await Promise.all([lane.run(key, task), keeping]);
      if (record.result || !signal.aborted) keeping = keep(record);
    }
    await keeping;
  }

  signal.addEventListener("abort", closeAll);
  try {
    await Promise.all(lanes.map(work));
  } finally {
    next = runs.length;
    await closeAll();
  }
}
