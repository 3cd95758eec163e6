import { wrap, type Remote } from "comlink";
import type { Engine } from "../engine/engine.js";
import type { Refusal } from "../engine/refusal.js";

/** The engine on its web worker. A call is answered even if the worker dies or is ended. */
export class Connection {
  private readonly worker = new Worker(new URL("../engine/worker.ts", import.meta.url), {
    type: "module",
  });
  private readonly engine = wrap<Engine>(this.worker);
  private refuse: (refusal: Refusal) => void = () => {};
  private readonly ending = new Promise<Refusal>((resolve) => (this.refuse = resolve));
  ended = false;

  constructor() {
    this.worker.addEventListener("error", ({ message }) => {
      this.end(`The solver stopped: ${message || "its script could not be loaded"}.`);
    });
  }

  ask<Answer>(call: (engine: Remote<Engine>) => Promise<Answer>): Promise<Answer | Refusal> {
    return Promise.race([call(this.engine), this.ending]);
  }

  /** Ends the worker at once, and gives the calls that wait for it this reason. */
  end(message: string): void {
    this.ended = true;
    this.worker.terminate();
    this.refuse({ faults: [{ message }] });
  }
}
