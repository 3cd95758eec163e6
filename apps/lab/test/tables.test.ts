import { readdirSync, readFileSync } from "node:fs";
import { fit, generate, problemFrom, readProblem, solve } from "@haulwise/planner";
import { problemOfInput } from "@haulwise/planner/internal";
import { expect, test } from "vitest";
import { sortOut } from "../src/engine/dropped.js";
import { guideOf, inputOf, settingsIn, withForecast } from "../src/engine/inputs.js";
import { refusalOf } from "../src/engine/refusal.js";
import { withBlock, withSheets } from "../src/sheets.js";
import { inPageWords, QUESTIONS } from "../src/words.js";
import { ROOT } from "./serve.js";

const example = (name) => ({ name, bytes: readFileSync(`${ROOT}examples/${name}`) });
const EXAMPLES = readdirSync(`${ROOT}examples`).filter((name) => name.endsWith(".yaml"));
const dataOf = ({ instance }) => JSON.parse(JSON.stringify(instance));
const dropped = (path, content) => ({ path, file: new Blob([content]) });

test("every example on offer is there", () => {
  const offered = QUESTIONS.flatMap(({ examples }) => Object.keys(examples));
  expect(EXAMPLES).toEqual(expect.arrayContaining(offered.filter((name) => name.includes("."))));
});

test.each(EXAMPLES)(
  "%s is the same instance as tables, with no talk of the command",
  async (name) => {
    const problem = await readProblem(example(name));
    const input = await inputOf(problem);
    expect(input.sheets.length).toBeGreaterThan(1);
    expect(dataOf(await problemOfInput(input, name))).toEqual(dataOf(problem));
    expect(JSON.stringify([input, (await guideOf(problem.model)).tables])).not.toMatch(
      /haulwise |--\w/,
    );
  },
);

test.each([
  ["drayage.yaml", "Periods", "periods", [2, 9]],
  ["drayage-laws.yaml", "Periods", "periods", [2, 9]],
  // One of its bids lists departures in the last stage.
  ["procurement.yaml", "Stages", "stages", [5, 9]],
  ["procurement-laws.yaml", "Stages", "stages", [2, 9]],
])("the horizon of %s can be changed", async (name, setting, field, counts) => {
  const input = await inputOf(await readProblem(example(name)));
  const [settings] = input.sheets;
  const row = settings.rows.findIndex(([first]) => first === setting);
  for (const count of counts) {
    const rows = withBlock(settings.rows, row, 1, [[`${count}`]]);
    const changed = withSheets(input, input.sheets.with(0, { ...settings, rows })).input;
    expect((await problemOfInput(changed, name)).document[field]).toBe(count);
  }
});

test("a fitted forecast goes beside the tables, and comes back whole", async () => {
  const fitted = await fit(example("history/flows.csv"), { holdout: 0 });
  const bytes = Buffer.from(JSON.stringify(fitted.uncertainty));
  const files = [
    dropped("a/plan.yaml", example("history/plan.yaml").bytes),
    dropped("a/flows.json", bytes),
  ];
  const { projects, unread } = await sortOut(files.reverse());
  expect([projects.length, unread]).toEqual([1, []]);
  const problem = await problemOfInput(projects[0].input, "plan");
  expect(problem.document.uncertainty.series).toEqual(
    expect.arrayContaining(fitted.uncertainty.series),
  );
  const again = await withForecast(await problemFrom(problem.document), fitted);
  expect(dataOf(await problemOfInput(await inputOf(again), "plan"))).toEqual(dataOf(problem));
});

test("tables with a fault open, so that they can be mended", async () => {
  const { projects } = await sortOut([
    dropped("Bids.csv", "Carrier;From;To;Rate\nAlder;A;B;dear"),
    dropped("Shipments.csv", "Date;From;To;Rate\n2024-01-01;A;B;92,5"),
  ]);
  expect(projects[0].model).toBe("tender");
  await expect(problemOfInput(projects[0].input, "mine")).rejects.toThrow(/"Bids", row 2, "Rate"/);
});

test("settings are read as people type them, or questioned", async () => {
  const typed = { timeLimit: "92,5", gap: "1%", seed: " ", ruleCosts: "true" };
  expect(await settingsIn("tender", typed)).toEqual({
    timeLimit: 92.5,
    gap: 0.01,
    ruleCosts: true,
  });
  await expect(settingsIn("tender", { timeLimit: "1,234" })).rejects.toThrow(/could be 1234 or/);
});

test("a log that needs its columns picked says where to pick them", async () => {
  const rows = Array.from(
    { length: 200 },
    (_, k) => `2024-01-${10 + (k % 20)},C${k % 3},${900 + k}`,
  );
  const log = { name: "log.csv", bytes: Buffer.from(["Date,Carrier,Rate", ...rows].join("\n")) };
  const { faults } = await fit(log).catch(refusalOf);
  expect(faults[0].text).toMatch(/is a log.*under History\.$/);
});

const text = (name, content) => ({ name, bytes: Buffer.from(content) });
const withSeries = async (name) => {
  const { document } = await readProblem(example("drayage-laws.yaml"));
  const series = [{ ...document.uncertainty.series[0], name }];
  return problemFrom({ ...document, uncertainty: { kind: "laws", series } });
};
const generated = async (model) => problemFrom(await generate(model));

test.each([
  [() => readProblem(text("a.csv", "A,B\n1,2")), "Drop the folder that holds all its tables"],
  [() => readProblem(text("a.csv", "A,B\n1,2")), "for past flows use the History tab."],
  [() => readProblem(text("a.csv", "Length,Quantity\n1,2")), "or start from an example."],
  [
    () => readProblem({ name: "a", files: [text("a.csv", "A,B\n1,2")] }),
    ". Start from an example.",
  ],
  [() => readProblem(text("a.json", '{"status":"optimal","plan":1}')), /not an instance\.$/],
  [() => readProblem(example("history/plan.yaml")), /Drop both files together, or their folder\.$/],
  [() => withSeries("Elsewhere"), /The forecast has no .* as in your tables\. It has only "/],
  [() => withSeries("Nort"), /The forecast has no .* as in your tables\. Did you mean "Nort"/],
  [
    async () => solve(await generated("consolidation"), { accuracy: true }),
    "Set “All states” to Yes, under “More settings”.",
  ],
])("the packages' advice is put in the page's words: %$", async (act, words) => {
  const { faults } = await act().catch(refusalOf);
  expect(faults[0].text).toMatch(words);
  expect(faults[0].text).not.toMatch(/haulwise |--\w/);
});

test("a tender's note names the control for its rules' costs", async () => {
  const problem = await readProblem(example("tender.yaml"));
  const { details } = await solve(problem, { workers: 1, details: true });
  const notes = details.figures.map(({ note }) => inPageWords(note ?? ""));
  expect(notes.join()).toContain("with “Rule costs” set to Yes, under “More settings”.");
});

test("a flag is named as its control, and a user's own text is left alone", () => {
  expect(inPageWords('"--x" needs --time-limit.')).toBe('"--x" needs “Time limit (seconds)”.');
});
