import type { Progress } from "@haulwise/core";

const TRACE_LENGTH = 2000;

/** Keeps the latest progress, and an evenly thinned record of the rest. */
export function recorder(trace: Progress[]): (progress: Progress) => void {
  let stride = 1;
  let seen = 0;
  return (progress) => {
    const last = trace.at(-1);
    const unpriced = last?.objective === undefined || progress.objective !== undefined;
    if (last && seen++ % stride !== 0 && last.phase === progress.phase && unpriced) trace.pop();
    if (trace.push(progress) < TRACE_LENGTH) return;
    trace.splice(0, Infinity, ...trace.filter((_, index) => index % 2 === 1));
    stride *= 2;
  };
}
