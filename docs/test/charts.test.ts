import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { CHARTS, drawCharts, ROOT } from "../../studies/tools/charts.js";
import { markdownFiles } from "./samples.js";

const read = (...path) => readFileSync(join(...path), "utf8").replaceAll("\r\n", "\n");

test("the charts are those that `npm run study` draws from the saved results", () => {
  const charts = drawCharts();
  expect(readdirSync(CHARTS).sort()).toEqual([...charts.keys()].sort());
  expect([...charts.keys()].filter((file) => read(CHARTS, file) !== charts.get(file))).toEqual([]);
});

test("the pages show every chart, and no other", () => {
  const shown = markdownFiles(ROOT).flatMap((page) =>
    [...read(ROOT, page).matchAll(/!\[[^\]]+\]\([^)]*charts\/([^)]+)\)/g)].map(([, file]) => file),
  );
  expect([...new Set(shown)].sort()).toEqual(readdirSync(CHARTS).sort());
});
