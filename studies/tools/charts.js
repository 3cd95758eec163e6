import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, URL } from "node:url";
import { renderPage } from "@haulwise/report";
import { DOMParser } from "linkedom";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const RESULTS = join(ROOT, "studies/results");
export const CHARTS = join(ROOT, "docs/studies/charts");
export const VERSION = 1;

const WIDTH = 720;
const MARGIN = 12;
// Text cannot be measured without a browser.
const CHARACTER_WIDTH = 6.4;
const STYLE = `svg{font:12px system-ui,"Segoe UI","Liberation Sans",sans-serif;color:var(--ink);fill:var(--ink);overflow:visible}
.axis,.note{fill:var(--soft)}.h2{font-size:16px}.h2,.h3{font-weight:600}`;

const escaped = (text) => text.replace(/[&<>]/g, (sign) => `&#${sign.charCodeAt(0)};`);

/**
 * The report's drawing of a figure, as one image. A report sets titles and legends in HTML, so they
 * are set again here. The image has its own background, and is legible on a page of either scheme.
 */
function image(figure) {
  const html = renderPage({ subject: "", title: "", figures: [figure] });
  const page = new DOMParser().parseFromString(html, "text/html");
  if (page.querySelector(".fold, .panels")) throw new Error(`"${figure.title}" needs a page.`);
  const [light, dark] = html.match(/--paper:[^}]*/g);
  const parts = [];
  let y = 0;
  const write = (text, kind, height) =>
    parts.push(`<text class="${kind}" y="${(y += height)}">${escaped(text)}</text>`);

  write(figure.title, "h2", 18);
  for (const line of figure.note?.match(/\S.{0,114}(?= |$)/g) ?? []) write(line, "note", 18);
  for (const element of page.querySelectorAll("h3, .legend, .wide svg")) {
    if (element.matches("h3")) write(element.textContent, "h3", 22);
    else if (element.matches(".legend")) {
      let x = Infinity;
      for (const { textContent: name, firstChild: swatch } of element.children) {
        const width = 32 + CHARACTER_WIDTH * name.length;
        if (x + width > WIDTH) [x, y] = [0, y + 22];
        const style = swatch.getAttribute("style").replace("background", "fill");
        parts.push(
          `<rect x="${x}" y="${y - 10}" width="11" height="11" rx="2" style="${style}"/>`,
          `<text x="${x + 16}" y="${y}">${escaped(name)}</text>`,
        );
        x += Math.round(width);
      }
    } else {
      // An image shows no tooltips, and a tenth of a pixel is fine enough.
      for (const tooltip of element.querySelectorAll("title")) tooltip.remove();
      const chart = element.outerHTML.replace(/\d+\.\d{3,}(?=[^<>]*>)/g, (n) => (+n).toFixed(1));
      parts.push(`<g transform="translate(0,${y + 6})">${chart}</g>`);
      y += 6 + Number(element.getAttribute("height"));
    }
  }
  const [width, height] = [WIDTH + 2 * MARGIN, y + 2 * MARGIN];
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}">
<style>:root{${light}}@media (prefers-color-scheme:dark){:root{${dark}}}${STYLE}</style>
<rect width="100%" height="100%" fill="var(--paper)"/>
<g transform="translate(${MARGIN},${MARGIN})">
${parts.join("\n")}
</g></svg>
`;
}

/** The image of every saved figure that is no table, by its file's name. */
export function drawCharts() {
  return new Map(
    readdirSync(RESULTS).flatMap((file) => {
      const { version, figures } = JSON.parse(readFileSync(join(RESULTS, file), "utf8"));
      if (version !== VERSION) throw new Error(`${file} has version ${version}, not ${VERSION}.`);
      return Object.entries(figures)
        .filter(([, figure]) => figure.kind !== "table")
        .map(([name, figure]) => [file.replace(/\.json$/, `-${name}.svg`), image(figure)]);
    }),
  );
}
