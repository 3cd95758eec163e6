import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import process from "node:process";
import { chromium, type Browser, type Page } from "playwright-core";
import { afterAll, beforeAll, describe, onTestFinished } from "vitest";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "chrome.exe"];
const folders = (process.env.PATH ?? "").split(delimiter);
const executablePath = NAMES.flatMap((name) => folders.map((folder) => join(folder, name))).find(
  (path) => existsSync(path),
);

/** A tab, with what went wrong in it and what it asked for. */
export interface Tab {
  page: Page;
  errors: string[];
  requests: string[];
}

export type OpenTab = (width?: number) => Promise<Tab>;

async function watch(browser: Browser, width: number): Promise<Tab> {
  const page = await browser.newPage({ viewport: { width, height: 900 } });
  // Only a hang should fail a test, however busy the machine.
  page.setDefaultTimeout(110_000);
  onTestFinished(() => page.close());
  const tab: Tab = { page, errors: [], requests: [] };
  page.on("pageerror", (error) => tab.errors.push(error.message));
  page.on("console", (entry) => entry.type() === "error" && tab.errors.push(entry.text()));
  page.context().on("request", (request) => tab.requests.push(request.url()));
  return tab;
}

/** A suite that needs Chromium. Without it, the suite is skipped loudly, or fails where required. */
export function describeInBrowser(name: string, suite: (openTab: OpenTab) => void): void {
  if (!executablePath) {
    const message = `Chromium is not on the PATH, so "${name}" DID NOT RUN.`;
    if (process.env.HAULWISE_REQUIRE_TOOLS === "1") throw new Error(message);
    process.stderr.write(`\n${"!".repeat(80)}\n${message}\n${"!".repeat(80)}\n\n`);
  }
  describe.skipIf(!executablePath)(name, () => {
    let browser: Browser;
    beforeAll(async () => {
      browser = await chromium.launch({ executablePath });
    });
    afterAll(() => browser?.close());
    suite((width = 1000) => watch(browser, width));
  });
}
