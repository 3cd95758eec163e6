import { formatNumber } from "../format.js";
import { markup, type Content, type Markup } from "../html.js";
import { chunks } from "../lists.js";

/** How many rows of a chart fit on a screen, and on half a sheet. */
export const ROWS_AT_ONCE = 24;

// Keeps the page small enough to open at once, whatever the instance.
const MOST_PARTS = 25;

/** Shows the first `size` items, and the others behind a click. */
export function fold<T>(items: readonly T[], size: number, show: (part: T[]) => Content): Markup {
  if (items.length <= size) return markup`${show([...items])}`;
  const kept = items.slice(0, size * MOST_PARTS);
  const [first, ...others] = chunks(kept, size).map(show);
  const leftOff = items.length - kept.length;
  return markup`${first}<details><summary>${formatNumber(size)} of ${formatNumber(items.length)} shown<span class="screen">: see more</span></summary>${others}${
    leftOff > 0 &&
    markup`<p class="note">The last ${formatNumber(leftOff)} are left off this page.</p>`
  }</details>`;
}
