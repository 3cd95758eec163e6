import { EXIT } from "./failure.js";
import { note } from "./terminal.js";

// npm and shells pass a Ctrl-C on, so one key press may arrive twice.
const ECHO_SECONDS = 0.5;

/** A signal that fires at the first Ctrl-C or SIGTERM. A second one ends the process at once. */
export function interruption(message = "Stopping, to return the best so far."): AbortSignal {
  const controller = new AbortController();
  let first = Infinity;
  const interrupt = (): void => {
    if (process.uptime() > first + ECHO_SECONDS) process.exit(EXIT.interrupted);
    if (controller.signal.aborted) return;
    first = process.uptime();
    note(`${message} Press Ctrl-C again to quit at once.`);
    controller.abort();
  };
  process.on("SIGINT", interrupt).on("SIGTERM", interrupt);
  return controller.signal;
}
