import * as Plot from "@observablehq/plot";
import { DOMParser } from "linkedom/worker";
import { Markup } from "../html.js";

/** The width of a full chart, in its own pixels. It fits A4 and Letter paper almost unscaled. */
export const WIDTH = 720;

/** About the width of a character in a chart. Text cannot be measured without a browser. */
export const CHARACTER_WIDTH = 6.8;

/** A chart as SVG text. It needs no browser, so the page needs no script. */
export function draw(options: Plot.PlotOptions): Markup {
  const document = new DOMParser().parseFromString("<html></html>", "text/html");
  const svg = Plot.plot({
    width: WIDTH,
    className: "chart",
    document: document as unknown as Document,
    ...options,
  });
  // The page's one style sheet serves every chart.
  svg.querySelector("style")?.remove();
  return new Markup(svg.outerHTML);
}
