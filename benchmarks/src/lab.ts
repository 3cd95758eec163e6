import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium, type Browser } from "playwright-core";
import { haulwise, timed, type Benchmark, type Context } from "./harness/benchmark.js";

const CASES: [file: string, settings: Record<string, number>][] = [
  ["benchmarks/cases/six-by-six-volatile.json", { iterations: 60, gap: 0, simulations: 200 }],
  ["examples/procurement.yaml", {}],
  ["examples/drayage.yaml", {}],
  ["examples/consolidation.yaml", {}],
  ["examples/fleet.yaml", {}],
];

/** The seconds until a fresh tab can solve, and from pressing Solve until the report is there. */
async function inLab(
  browser: Browser,
  address: string,
  file: string,
  settings: Record<string, number>,
): Promise<[number, number]> {
  const page = await browser.newPage();
  // Playwright's own waits look only every half second.
  const ready = (): Promise<unknown> =>
    page.evaluate(async () => {
      while (document.querySelector("#solve:disabled")) await new Promise(requestAnimationFrame);
    });
  const loading = await timed(() => page.goto(address).then(ready));
  await page.setInputFiles("#files", file).then(ready);
  await page.getByText("More settings").click();
  for (const [name, value] of Object.entries(settings)) {
    await page.fill(`#settings [name=${name}]`, String(value));
  }
  const solving = await timed(() => page.press("#solve", "Enter").then(ready));
  if (!(await page.isVisible("#report"))) throw new Error(await page.innerText("#run-faults"));
  await page.close();
  return [loading.seconds, solving.seconds];
}

async function inCommand(
  context: Context,
  file: string,
  settings: Record<string, number>,
): Promise<number> {
  const flags = Object.entries(settings).flatMap(([name, value]) => [`--${name}`, String(value)]);
  const out = join(context.root, "benchmarks/dist/lab-run");
  return (await haulwise(context, "solve", file, ...flags, "--out", out, "--force")).seconds;
}

export default {
  title: "The lab",
  async run(context) {
    const folders = (process.env.PATH ?? "").split(delimiter);
    const executablePath = folders.map((folder) => join(folder, "chromium")).find(existsSync);
    if (!executablePath) {
      console.error("Chromium is not on the PATH, so the lab was not measured.");
      return [];
    }
    const browser = await chromium.launch({ executablePath });
    const server = spawn(process.execPath, [join(context.root, "apps/cli/dist/cli.js"), "lab"]);
    const rows = [];
    try {
      const [output] = await Promise.race([once(server.stdout, "data"), once(server, "close")]);
      if (server.exitCode !== null) throw new Error("`haulwise lab` did not start.");
      for (const [name, settings] of CASES) {
        const file = join(context.root, name);
        const [usable, lab] = await inLab(browser, String(output).trim(), file, settings);
        const command = await inCommand(context, file, settings);
        rows.push([name.split("/").at(-1)!, usable, lab, command, lab / command]);
      }
    } finally {
      server.kill();
      await browser.close();
    }
    const method =
      `Chromium ${browser.version()}, a fresh tab with an empty cache for each row. Seconds until ` +
      "Solve can be pressed, and from then until the report shows, beside `haulwise solve --out`. " +
      "The first row runs 60 iterations; the others have the default settings.";
    return [
      { method, columns: ["Instance", "Usable after", "Lab", "Command", "Lab ÷ command"], rows },
    ];
  },
} satisfies Benchmark;
