import type { Progress } from "@haulwise/core";
import { amount, percent } from "@haulwise/figures";
import { note, showLive } from "./terminal.js";

const REDRAW_SECONDS = 0.1;
const LOG_SECONDS = { first: 1, most: 30 };

/** Shows how long work is going: on one line of a terminal, or ever more seldom in a log. */
export function statusLine(): (text: () => string) => void {
  const live = process.stderr.isTTY && process.env.TERM !== "dumb";
  let due = live ? 0 : LOG_SECONDS.first;
  return (text) => {
    const now = process.uptime();
    if (now < due) return;
    due = now + (live ? REDRAW_SECONDS : Math.min(now / 2 + 1, LOG_SECONDS.most));
    (live ? showLive : note)(text());
  };
}

function inWords(progress: Progress): string {
  const { phase, iteration, bound, objective, halfWidth, gap, estimate } = progress;
  const known = (value?: number): value is number => Number.isFinite(value);
  const margin =
    known(halfWidth) && halfWidth > 0 ? ` ± ${amount(Number(halfWidth.toPrecision(2)))}` : "";
  const parts = [
    `${process.uptime().toFixed(1)} s`,
    phase,
    known(iteration) && `iteration ${iteration}`,
    known(bound) && `bound ${amount(bound)}`,
    known(objective) && `plan ${amount(objective)}${margin}`,
    known(estimate) && `estimate ${amount(estimate)}`,
    known(gap) && `gap ${percent(gap)}`,
  ];
  return parts.filter(Boolean).join("  ");
}

/** An `onProgress` for standard error. */
export function showProgress(): (progress: Progress) => void {
  const show = statusLine();
  return (progress) => show(() => inWords(progress));
}
