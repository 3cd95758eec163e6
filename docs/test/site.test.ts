import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { afterAll, beforeAll, expect, test } from "vitest";
import { staticServer } from "../../apps/cli/src/static-server.js";
import { describeInBrowser } from "../../test/browser.js";

describeInBrowser("the built site", (openTab) => {
  let server;
  let address;
  beforeAll(async () => {
    server = staticServer(fileURLToPath(new URL("../.vitepress/dist", import.meta.url)));
    await once(server.listen(0, "127.0.0.1"), "listening");
    address = `http://127.0.0.1:${server.address().port}/`;
  });
  afterAll(() => server.close());

  test("has its picture, search, mathematics and lab, all from its own files", async () => {
    const { page, errors, requests } = await openTab(1300);
    await page.goto(address);
    expect(await page.locator("main img").evaluate((img) => img.naturalWidth)).toBeGreaterThan(0);

    await page.getByRole("button", { name: "Search" }).click();
    await page.fill("#localsearch-input", "The gap");
    await page.locator(".result[href*='results.html#the-gap']").click();
    await page.locator("main mjx-container svg").first().waitFor();

    await page.getByRole("link", { name: "Lab", exact: true }).click();
    await page.locator("#solve:enabled").waitFor();
    expect(errors).toEqual([]);
    expect(requests.filter((url) => !url.startsWith(address))).toEqual([]);
  });
});
