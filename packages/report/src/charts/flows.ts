import { sum } from "@haulwise/core";
import type { FlowsFigure } from "@haulwise/figures";
import * as Plot from "@observablehq/plot";
import { group as groupBy } from "d3-array";
import { axisTitle, formatNumber, formatQuantity } from "../format.js";
import { markup, type Markup } from "../html.js";
import { largestFirst } from "../lists.js";
import { roomFor, shorten } from "./axes.js";
import { colourAt, INK } from "./colours.js";
import { atEachWidth, draw, NARROW } from "./draw.js";
import { heatmapChart } from "./heatmap.js";

type Link = FlowsFigure["links"][number];

interface Block {
  name: string;
  top: number;
  bottom: number;
  total: string;
}

interface Side {
  blocks: Block[];
  tops: Map<Link, number>;
}

// With more ends on a side, ribbons become a tangle, and a grid reads better.
const MOST_ENDS = 12;
const FLOW_HEIGHT = 220;
const GAP = 18;

const volume = (links: readonly Link[]): number => sum(links.map(({ value }) => value));

/** The links at each origin or destination, the busiest first. */
function byEnd(links: readonly Link[], end: "from" | "to"): [string, Link[]][] {
  return largestFirst(
    groupBy(links, (link) => link[end]),
    ([, group]) => volume(group),
  );
}

/** Stacks one side's ends, and the links within each end, in pixels from the top. */
function stackSide(ends: [string, Link[]][], scale: number, height: number, gap: number): Side {
  const tops = new Map<Link, number>();
  let y = (height - FLOW_HEIGHT - gap * (ends.length - 1)) / 2;
  const blocks = ends.map(([name, links]) => {
    const top = y;
    for (const link of links) {
      tops.set(link, y);
      y += link.value * scale;
    }
    y += gap;
    return { name, top, bottom: y - gap, total: formatNumber(volume(links)) };
  });
  return { tops, blocks };
}

function ribbons(figure: FlowsFigure, links: Link[], width: number): Markup {
  const narrow = width <= NARROW;
  // On a phone an end's total goes under its name.
  const gap = narrow ? 2 * GAP - 4 : GAP;
  const origins = byEnd(links, "from");
  const destinations = byEnd(
    origins.flatMap(([, group]) => group),
    "to",
  );
  // Ordered by their far ends, the ribbons of one end never cross.
  const rank = new Map(destinations.map(([name], i) => [name, i]));
  for (const [, group] of origins) group.sort((a, b) => rank.get(a.to)! - rank.get(b.to)!);

  const height = FLOW_HEIGHT + gap * Math.max(origins.length, destinations.length);
  const scale = FLOW_HEIGHT / volume(links);
  const sides = [origins, destinations].map((ends) => stackSide(ends, scale, height, gap));
  const colours = new Map(origins.map(([name], i) => [name, colourAt(i)]));
  const label = ({ name, total }: Block): string =>
    narrow ? `${shorten(name, 15)}\n${total}` : `${shorten(name, 22)}: ${total}`;
  const [marginLeft, marginRight] = sides.map(({ blocks }) =>
    roomFor(blocks.flatMap((block) => label(block).split("\n"))),
  );
  return draw({
    width,
    height,
    margin: 0,
    marginLeft,
    marginRight,
    x: { domain: [0, 1], axis: null },
    y: { domain: [height, 0], axis: null },
    marks: [
      links.map((link) =>
        Plot.areaY(sides, {
          x: [0, 1],
          y1: ({ tops }: Side) => tops.get(link),
          y2: ({ tops }: Side) => tops.get(link)! + Math.max(0.5, link.value * scale),
          curve: "bump-x",
          fill: colours.get(link.from),
          fillOpacity: 0.5,
          title: () =>
            `${link.from} → ${link.to}: ${formatQuantity(link.value, figure.value.unit)}`,
        }),
      ),
      sides.map(({ blocks }, x) => [
        Plot.ruleX(blocks, { x, y1: "top", y2: "bottom", stroke: INK, strokeWidth: 6 }),
        Plot.text(blocks, {
          x,
          y: ({ top, bottom }: Block) => (top + bottom) / 2,
          text: label,
          title: "name",
          textAnchor: x === 0 ? "end" : "start",
          dx: x === 0 ? -8 : 8,
        }),
      ]),
    ],
  });
}

export function flowsChart(figure: FlowsFigure): Markup | null {
  const pairs = groupBy(figure.links, ({ from, to }) => JSON.stringify([from, to]));
  const links = Array.from(pairs.values(), (same) => ({ ...same[0], value: volume(same) })).filter(
    ({ value }) => value > 1e-9,
  );
  if (links.length === 0) return null;
  const [origins, destinations] = [byEnd(links, "from"), byEnd(links, "to")];
  if (Math.max(origins.length, destinations.length) <= MOST_ENDS) {
    return markup`<h3>${axisTitle(figure.value)}, from left to right</h3>${atEachWidth((width) => ribbons(figure, links, width))}`;
  }
  // The longer side runs down the page, where its names lie flat.
  const down = origins.length >= destinations.length;
  const cells = (down ? origins : destinations).flatMap(([row, group]) =>
    group.map(({ from, to, value }) => ({ row, column: down ? to : from, value })),
  );
  const [row, column] = down ? ["From", "To"] : ["To", "From"];
  return heatmapChart({ ...figure, kind: "heatmap", row, column, cells });
}
