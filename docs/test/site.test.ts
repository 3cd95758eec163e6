import { once } from "node:events";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, beforeAll, expect, test } from "vitest";
import { staticServer } from "../../apps/cli/src/static-server.js";
import { describeInBrowser } from "../../test/browser.js";
import { markdownFiles, samplesOf } from "./samples.js";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const SITE = join(ROOT, "docs/.vitepress/dist");

// The build refuses a link to a missing page, but looks neither at headings nor outside the site.
test("every link to a heading finds it", () => {
  const files = readdirSync(SITE, { recursive: true }).filter((file) => file.endsWith(".html"));
  const places = new Set();
  const links = files.flatMap((file) => {
    const html = readFileSync(join(SITE, file), "utf8");
    const address = new URL(file, "site://site/");
    for (const [, id] of html.matchAll(/ id="([^"]+)"/g))
      places.add(new URL(`#${id}`, address).href);
    return [...html.matchAll(/<a [^>]*?href="([^":]*#[^"]+)"/g)].map(
      ([, href]) => new URL(href, address).href,
    );
  });
  expect(links.length).toBeGreaterThan(files.length);
  expect([...new Set(links)].filter((link) => !places.has(link))).toEqual([]);
});

test("every link in a README finds its file", () => {
  const readmes = markdownFiles(ROOT).filter((page) => page.endsWith("README.md"));
  const targets = readmes.flatMap((page) =>
    [...readFileSync(join(ROOT, page), "utf8").matchAll(/\]\(([^):#]+)[)#]/g)].map(([, target]) =>
      join(dirname(page), target),
    ),
  );
  expect(targets).toContain(join("docs", "start.md"));
  expect(targets.filter((target) => !existsSync(join(ROOT, target)))).toEqual([]);
});

// The samples' own test shows that these files are all that a page's commands need.
test("a page names each file to save, on the site and in its Markdown, and offers each example", () => {
  const needs = markdownFiles(join(ROOT, "docs")).flatMap((page) => {
    const markdown = readFileSync(join(ROOT, "docs", page), "utf8");
    const html = readFileSync(join(SITE, page.replace(/md$/, "html")), "utf8");
    return samplesOf(markdown).flatMap(({ name, kind, text }) => {
      const example = kind === "command" && /examples\/\S+/.exec(text)?.[0];
      if (name) {
        const labels = [`"file-name">${name}<`, `<code>${name}</code>:</p>`];
        const met =
          labels.some((label) => html.includes(label)) && markdown.includes(`\`${name}\``);
        return { page, name, met };
      }
      if (!example) return [];
      const met = html.includes(`${example}" download`) && existsSync(join(SITE, example));
      return { page, name: example, met };
    });
  });
  expect(needs.map(({ name }) => name)).toEqual(
    expect.arrayContaining(["order.yaml", "examples/tender.yaml"]),
  );
  expect(needs.filter(({ met }) => !met)).toEqual([]);
});

test.each(["Settings", "SolveOptions"])("every option in the planner's %s is described", (type) => {
  const page = readFileSync(join(ROOT, "docs/reference/api/planner.md"), "utf8");
  const section = page.split(`\n### ${type}\n`)[1].split("\n***")[0];
  const options = section.split("\n").filter((line) => line.startsWith('| <a id="property-'));
  expect(options.length).toBeGreaterThan(30);
  expect(options.filter((line) => line.endsWith("| - |"))).toEqual([]);
});

describeInBrowser("the built site", (openTab) => {
  let server;
  let address;
  beforeAll(async () => {
    server = staticServer(SITE);
    await once(server.listen(0, "127.0.0.1"), "listening");
    address = `http://127.0.0.1:${server.address().port}/`;
  });
  afterAll(() => server.close());

  test("a search leads with the page that explains its words", async () => {
    const { page } = await openTab(1300);
    await page.goto(address);
    await page.getByRole("button", { name: "Search" }).click();
    for (const [words, place] of [
      ["Excel", "guides/workbooks.html"],
      ["value at risk", "guides/solve.html#risk"],
      ["time limit", "guides/solve.html#the-time-limit"],
      ["HS", "glossary.html#hs"],
    ]) {
      await page.fill("#localsearch-input", words);
      const first = () => page.locator(".result").first().getAttribute("href");
      await expect.poll(first, { timeout: 60_000 }).toContain(place);
    }
  });

  test("has its picture, search, mathematics and lab, all from its own files", async () => {
    const { page, errors, requests } = await openTab(1300);
    await page.goto(address);
    expect(await page.locator("main img").evaluate((img) => img.naturalWidth)).toBeGreaterThan(0);

    await page.getByRole("button", { name: "Search" }).click();
    await page.fill("#localsearch-input", "The gap");
    await page.locator(".result[href*='results.html#the-gap']").click();
    await page.locator("main mjx-container svg").first().waitFor();

    await page.getByRole("link", { name: "Lab", exact: true }).click();
    await page.getByRole("button", { name: "Five lanes, four carriers" }).click();
    await page.getByRole("gridcell", { name: "CHI-ATL" }).first().waitFor();
    expect(errors).toEqual([]);
    expect(requests.filter((url) => !url.startsWith(address))).toEqual([]);
  });
});
