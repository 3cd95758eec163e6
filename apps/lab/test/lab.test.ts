import { readFileSync } from "node:fs";
import { readSheets } from "@haulwise/tables";
import { expect, onTestFinished, test } from "vitest";
import { describeInBrowser } from "../../../test/browser.js";
import { haulwise, ROOT, serveLab } from "./serve.js";

const ready = (page) => page.locator("#solve:enabled").waitFor();

async function set(page, settings) {
  await page.getByText("More settings").click();
  for (const [name, value] of Object.entries(settings)) {
    const control = page.locator(`#settings [name=${name}]`);
    await (typeof value === "string" ? control.selectOption(value) : control.fill(String(value)));
  }
}

async function press(page, button) {
  await page.getByRole("button", { name: button }).click();
  await ready(page);
}

async function saved(page, what) {
  expect(await page.innerText("#run-faults")).toBe("");
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByText(`Save the ${what}`).click(),
  ]);
  return readFileSync(await download.path());
}

const savedResult = async (page) => JSON.parse(await saved(page, "result"));
const file = (name, text) => ({ name, mimeType: "text/plain", buffer: Buffer.from(text) });

/** What must not depend on where a run took place. Engines may round `Math.pow` differently. */
function answer({ model, method, status, plan, objective, halfWidth, bound }) {
  const text = JSON.stringify({ model, method, status, plan, objective, halfWidth, bound });
  return JSON.parse(text, (_, value) =>
    typeof value === "number" ? Number(value.toPrecision(9)) : value,
  );
}

describeInBrowser("the lab", (openTab) => {
  const lab = serveLab();

  async function open(example, width = 1300) {
    const { page, errors, requests } = await openTab(width);
    onTestFinished(() => {
      expect(errors).toEqual([]);
      expect(requests.filter((url) => !url.replace(/^blob:/, "").startsWith(lab.address))).toEqual(
        [],
      );
    });
    await page.goto(lab.address);
    await ready(page);
    if (example) await page.selectOption("#example", example).then(() => ready(page));
    return page;
  }

  test.each([
    ["procurement.yaml", { iterations: 15, simulations: 100 }],
    ["drayage.yaml", { iterations: 15, simulations: 100 }],
    ["drayage.yaml", { iterations: 3, simulations: 20, solver: "highs" }],
    ["consolidation.yaml", {}],
    ["fleet.yaml", {}],
    ["cutting-stock.yaml", {}],
  ])("gives the command's answer to %s with %j", async (example, particular) => {
    const settings = { ...particular, seed: 7, workers: 2, timeLimit: 600 };
    const page = await open(example);
    await set(page, settings);
    await press(page, "Solve");
    const flags = Object.entries(settings).map(
      ([name, value]) => `--${name.replace("L", "-l")}=${value}`,
    );
    const { stdout } = await haulwise("solve", `examples/${example}`, "--json", ...flags);
    const result = await savedResult(page);
    expect(result.objective).toBeGreaterThan(0);
    expect(answer(result)).toEqual(answer(JSON.parse(stdout)));
    await page.frameLocator("#report").locator("svg").first().waitFor();
  });

  test("draws the bound live, and Stop keeps the best so far", async () => {
    const page = await open();
    await page.setInputFiles("#files", `${ROOT}benchmarks/cases/six-by-six-volatile.json`);
    await ready(page);
    await set(page, { gap: 0, timeLimit: 600 });
    await page.click("#solve");
    await page.locator("#live svg").getByText("bound", { exact: true }).waitFor();
    await press(page, "Stop");
    expect(await savedResult(page)).toMatchObject({
      status: "interrupted",
      bound: expect.any(Number),
      plan: expect.any(Object),
    });
  });

  test("works by keyboard at a phone's width, with a fault beside its field", async () => {
    const page = await open("fleet.yaml", 360);
    const cost = page.getByLabel("Regular cost");
    while (!(await cost.evaluate((input) => input === document.activeElement))) {
      await page.keyboard.press("Tab");
    }
    await page.keyboard.type("-5\n");
    await page.locator("[name=regularCost][aria-invalid]:focus").waitFor();
    expect(await page.innerText(`#${await cost.getAttribute("aria-describedby")}`)).toMatch(/0/);

    await page.keyboard.press("ControlOrMeta+A");
    await page.keyboard.type("1e9\n");
    await page.getByText("Save the result").waitFor();
    expect(await page.locator(".fault").count()).toBe(0);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
    // Spot assets are limited, so some must be owned even at this price.
    expect((await savedResult(page)).objective).toBeGreaterThan(1e9);
    const [plan] = await readSheets({ name: "plan.xlsx", bytes: await saved(page, "workbook") });
    expect(plan.rows.length).toBeGreaterThan(1);

    await page.setInputFiles("#files", file("again.xlsx", await saved(page, "input")));
    await page.getByText("again.xlsx: fleet").waitFor();
    expect(await cost.inputValue()).toBe("1000000000");
  });

  test("quotes the line of a dropped file's fault, as text", async () => {
    const page = await open();
    const text = readFileSync(`${ROOT}examples/fleet.yaml`, "utf8").replace(
      /^spotCost:.*/m,
      "spotCost: <b>dear",
    );
    const dataTransfer = await page.evaluateHandle((content) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([content], "mine.yaml"));
      return transfer;
    }, text);
    await page.dispatchEvent("body", "drop", { dataTransfer });
    expect(await page.innerText("#file-faults .fault")).toMatch(
      /mine\.yaml, line \d+, spotCost.*spotCost: <b>dear/s,
    );
    expect(await page.isDisabled("#solve")).toBe(true);
  });

  test("compares methods", async () => {
    const page = await open("cutting-stock.yaml");
    await set(page, { timeLimit: 10 });
    await press(page, "Compare methods");
    expect((await savedResult(page)).best).toBe("column-generation");
    await page.frameLocator("#report").getByText("Difference from the best plan").waitFor();
  });

  test("opens an experiment's results", async () => {
    const page = await open();
    const { sweep } = await import("../../../packages/report/test/sweep.js");
    await page.setInputFiles("#files", file("results.json", JSON.stringify(sweep)));
    await page.frameLocator("#report").getByText("Paired differences by method").waitFor();
  });
});
