import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { workspace } from "./command.js";

const example = (name: string) =>
  readFileSync(new URL(`../../../examples/history/${name}`, import.meta.url), "utf8");

it("fits named columns, saves the model once, and names a missing month", async () => {
  const { run, write, json } = workspace();
  write("flows.csv", example("flows.csv"));
  const { series, uncertainty } = JSON.parse(
    (await run("fit flows.csv --column north --column Port --out model.json --json")).stdout,
  );
  expect(series).toMatchObject([{ name: "North", periods: 96, total: 23_780 }, { name: "Port" }]);
  expect(json("model.json")).toEqual(uncertainty);
  expect(await run("fit flows.csv --out model.json")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("--force"),
  });

  write("flows.csv", example("flows.csv").replace(/2020,Mar.*\n/, ""));
  expect(await run("fit flows.csv")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("flows.csv, row 32: 2020-03 is missing"),
  });
});

it("gives one result from a workbook, a folder of CSV files and YAML", async () => {
  const { run } = workspace();
  const results = [];
  for (const name of ["plan.xlsx", "plan/", "plan.yaml"]) {
    await run(`generate consolidation --out ${name}`);
    const { objective, plan } = JSON.parse((await run(`solve ${name} --json`)).stdout);
    results.push({ objective, plan });
  }
  expect(results[0].objective).toBeGreaterThan(0);
  expect(results.slice(1)).toEqual([results[0], results[0]]);
});
