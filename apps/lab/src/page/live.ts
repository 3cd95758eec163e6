import type { Progress } from "@haulwise/core";
import { amount, percent } from "@haulwise/figures";
import { byId, element } from "./dom.js";

/** In a comparison, a moment names its method. */
type Moment = Progress & { method?: string };

const REDRAW_MILLISECONDS = 300;
const MOST_POINTS = 400;

function inWords(
  { method, phase, iteration, bound, objective, gap }: Moment,
  seconds: number,
): string {
  return [
    `${seconds.toFixed(0)} s`,
    method,
    phase,
    iteration !== undefined && `iteration ${amount(iteration)}`,
    Number.isFinite(bound) && `bound ${amount(bound!)}`,
    Number.isFinite(objective) && `plan ${amount(objective!)}`,
    Number.isFinite(gap) && `gap ${percent(gap!)}`,
  ]
    .filter(Boolean)
    .join(" · ");
}

/** The bound and the plan's price while a run lasts. */
export class LiveView {
  private readonly began = performance.now();
  private readonly words = element("p");
  private readonly chart = element("div");
  private readonly timer = setInterval(() => void this.redraw(), REDRAW_MILLISECONDS);
  private trace: Progress[] = [];
  private latest: Moment = { phase: "starting", seconds: 0 };
  private drawn?: Progress;

  constructor() {
    byId("live").replaceChildren(this.words, this.chart);
    byId("live").hidden = false;
  }

  /** Shows a moment. A bound or a price stays on view until there is a newer one. */
  add(progress: Moment): void {
    if (progress.method !== this.latest.method) [this.trace, this.latest] = [[], progress];
    const known = Object.entries(progress).filter(([, value]) => value !== undefined);
    this.latest = { ...this.latest, ...Object.fromEntries(known) };
    if (this.trace.push(this.latest) > MOST_POINTS) {
      this.trace = this.trace.filter((_, i) => i % 2 === 0);
    }
  }

  close(): void {
    clearInterval(this.timer);
    byId("live").hidden = true;
  }

  private async redraw(): Promise<void> {
    this.words.textContent = inWords(this.latest, (performance.now() - this.began) / 1000);
    if (this.drawn === this.latest) return;
    this.drawn = this.latest;
    const { boundsChart } = await import("./bounds-chart.js");
    this.chart.replaceChildren(boundsChart(this.trace, this.chart.clientWidth));
  }
}
