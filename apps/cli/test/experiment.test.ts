import { existsSync, readdirSync } from "node:fs";
import { expect, it } from "vitest";
import { timeless, until, workspace } from "./command.js";

const specOf = (seeds: number) => `
instances: [tiny.yaml]
grid: { instance.sources.carrier.lanes.*.rate: [10, 11] }
methods: [sddp, myopic]
seeds: ${seeds}`;

it("resumes a killed sweep to the same table, and widens it by the new runs alone", async () => {
  const { run, start, write, path, json, read } = workspace();
  write("study.yaml", specOf(40));
  expect((await run("experiment study.yaml --dry-run")).stdout).toContain("160 runs");
  expect(existsSync(path("study-results"))).toBe(false);
  const unbroken = await run("experiment study.yaml --workers 2");
  expect(unbroken).toMatchObject({ code: 0, stdout: expect.stringMatching(/11 +80 +66 +6 /) });
  expect(read("study-results/results.csv").trim().split("\n")).toHaveLength(161);
  expect(read("study-results/report.html")).toContain("<svg");

  const stored = () => (existsSync(path("broken/runs")) ? readdirSync(path("broken/runs")) : []);
  const killed = start("experiment study.yaml --workers 1 --out broken");
  await until(() => stored().length >= 10);
  killed.child.kill("SIGKILL");
  await killed.ended;
  write(`broken/runs/${stored().at(-1)}`, "{");
  const resumed = await run("experiment study.yaml --out broken");
  expect(resumed.stderr).toMatch(/cannot be read[^]*160 runs: [1-9]\d* already in broken, [1-9]/);
  expect(timeless(json("broken/results.json"))).toEqual(
    timeless(json("study-results/results.json")),
  );

  write("study.yaml", specOf(41));
  const widened = await run("experiment study.yaml --dry-run --json");
  expect(JSON.parse(widened.stdout)).toEqual({ runs: 164, stored: 160, toRun: 4 });
});

it("goes on past a run that fails, and tries it again next time", async () => {
  const { run, write, json } = workspace();
  // Only the method itself knows that a tail belongs to CVaR alone.
  write(
    "study.yaml",
    "instances: [tiny.yaml]\nsettings: { riskTail: 0.5 }\ngrid: { risk: [worst-case, cvar] }",
  );
  expect(await run("experiment study.yaml --workers 1")).toMatchObject({
    code: 4,
    stderr: expect.stringContaining("failed"),
  });
  expect(json("study-results/results.json").rows).toMatchObject([
    { status: "failed" },
    { objective: 60 },
  ]);
  expect((await run("experiment study.yaml --dry-run")).stdout).toContain("1 to run");
});

it("reports a spec's mistakes with their lines, before anything starts", async () => {
  const { run, write, path } = workspace();
  write("study.yaml", specOf(1).replace("myopic", "myopc").replace("11", "-1"));
  const { code, stderr } = await run("experiment study.yaml");
  expect(code).toBe(2);
  expect(stderr).toMatch(/study.yaml, line 4, methods\[1\]: .*Did you mean "myopic"/);
  expect(stderr).toMatch(/rate = -1, .*must be 0 or more/);
  expect(existsSync(path("study-results"))).toBe(false);
});
