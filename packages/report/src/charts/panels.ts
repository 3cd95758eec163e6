import type { Axis } from "@haulwise/figures";
import type * as Plot from "@observablehq/plot";
import { markup, type Markup } from "../html.js";
import { valueScale } from "./axes.js";
import { draw, WIDTH } from "./draw.js";
import { fold } from "./fold.js";

const PANELS_AT_ONCE = 12;

/** One small chart among its like. */
export interface Panel {
  name: string;
  /** A figure beside the name. */
  remark?: string;
  /** The values that its axes must hold. */
  xs: number[];
  ys: number[];
  marks: Plot.Markish[];
}

/** A grid of small charts, each on its own scale so that a small site is as legible as a large one. */
export function panels<T>(
  items: readonly T[],
  axes: { x: Axis; y: Axis },
  toPanel: (item: T) => Panel,
): Markup {
  const across = items.length === 4 ? 2 : Math.min(3, items.length);
  const width = WIDTH / across - 8;
  const show = ({ name, remark, xs, ys, marks }: Panel): Markup =>
    markup`<div style="width:${width}px"><h3>${name} <small>${remark}</small></h3>${draw({
      width,
      height: across === 3 ? 160 : 210,
      marginLeft: 52,
      marginRight: 12,
      marginTop: 24,
      marginBottom: 36,
      x: { ...valueScale(axes.x, xs, across === 1 ? 10 : 5), inset: width / (2 * xs.length + 4) },
      y: { ...valueScale(axes.y, [0, ...ys], 4), nice: 4, grid: true },
      marks,
    })}</div>`;
  return fold(
    items,
    PANELS_AT_ONCE,
    (part) => markup`<div class="panels">${part.map(toPanel).map(show)}</div>`,
  );
}
