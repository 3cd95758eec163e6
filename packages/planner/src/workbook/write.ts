import { InputError, quote } from "@haulwise/core";
import { listWith } from "@haulwise/schema";
import { writeCsv, writeXlsx, type Cell, type SheetToWrite } from "@haulwise/tables";
import { jsonSchemaOf } from "../generate.js";
import type { InputFile } from "../reading/source.js";
import { isContainer, keysOf, listAt, valueAt } from "./layout.js";
import type { Field, Layout, SheetLayout, Step } from "./layout.js";
import { LAYOUTS } from "./layouts/index.js";
import { inSheetWords } from "./locate.js";
import { cellOf, rowsOf } from "./rows.js";
import { HEADER, READING, SETTINGS } from "./settings.js";

type Describe = (field: Field, sheet?: SheetLayout) => string;

const HOW_TO = [
  "Replace the example with your own figures, then run: haulwise solve FILE.xlsx --out run",
  "Keep the names of sheets and columns. You may reorder columns, add your own, put a title above a table and use formulas.",
  "An empty cell takes its default. A sheet that is listed below but absent can be added, with the columns given.",
  "Money is in any one currency. Where a cell takes several values, put semicolons between them.",
];

/** The description of the deepest field on a path through a JSON Schema that has one. */
function descriptionAt(schema: unknown, steps: readonly Step[]): string {
  const branches = (node: unknown): unknown[] => [
    node,
    ...["anyOf", "oneOf"].flatMap((union) => listAt(node, [union]).flatMap(branches)),
  ];
  let nodes = [schema];
  let description = "";
  for (const step of steps) {
    const all = nodes.flatMap(branches);
    nodes =
      typeof step === "string"
        ? all.map((node) => valueAt(node, ["properties", step]))
        : all.flatMap((node) => [
            node,
            valueAt(node, ["items"]),
            valueAt(node, ["additionalProperties"]),
          ]);
    nodes = nodes.filter(isContainer);
    if (typeof step === "string")
      description = (valueAt(nodes[0], ["description"]) as string) ?? description;
  }
  return description;
}

function instructions(layout: Layout, describe: Describe): Cell[][] {
  const sheets = layout.sheets.flatMap((sheet): Cell[][] => [
    [],
    [sheet.name, null, sheet.required ? "yes" : null, sheet.about],
    ...keysOf(sheet).flatMap((key) =>
      key.kind === "row"
        ? []
        : [[null, key.headings.join(", "), key.blank ? null : "yes", key.about]],
    ),
    ...sheet.fields.map((field) => [
      null,
      field.heading,
      field.required ? "yes" : null,
      describe(field, sheet),
    ]),
  ]);
  return [
    ["Sheet", "Column", "Needed", "What it holds"],
    ...[layout.about, ...HOW_TO].map((line, i) => [
      i === 0 ? "Read first" : null,
      null,
      null,
      line,
    ]),
    [],
    [SETTINGS, null, "yes", "One value a row, each explained beside it."],
    ...sheets,
    [],
    ["History", null, null, layout.history.about],
  ];
}

/** An instance as sheets: the instructions, the settings and a sheet a table. */
async function sheetsOf(document: unknown): Promise<SheetToWrite[]> {
  const model = String(valueAt(document, ["model"]));
  const layout = LAYOUTS.get(model);
  if (!layout) {
    throw new InputError(
      `${quote(model)} has no workbook. Only ${listWith("and", [...LAYOUTS.keys()])} do.`,
      { code: "unsupported" },
    );
  }
  const uncertainty = valueAt(document, ["uncertainty"]);
  const laws = listAt(uncertainty, ["series"]).map((series) => valueAt(series, ["law", "kind"]));
  if (laws.includes("intensity") || valueAt(uncertainty, ["use"])) {
    const message =
      'A workbook cannot hold an intensity or "use". Give the history as a sheet, or keep the instance as JSON or YAML.';
    throw new InputError(message, { code: "unsupported" });
  }
  const schema = await jsonSchemaOf(model);
  const describe: Describe = ({ about, path, words, type }, sheet) => {
    const text =
      about ?? inSheetWords(descriptionAt(schema, [...(sheet?.path ?? []), ...path]), layout);
    const choices = type === "flag" ? ["yes", "no"] : type === "text" ? words : undefined;
    return choices ? `${text} Write ${listWith("or", choices)}.` : text;
  };
  const settings = [...HEADER, ...layout.settings, ...READING].map((field) => {
    const value = valueAt(document, field.path);
    return [
      field.heading,
      Array.isArray(value) && field.type !== "numbers" ? null : cellOf(value, field),
      field.unit,
      describe(field),
    ];
  });
  const tables = layout.sheets.map((sheet) => ({
    sheet,
    name: sheet.name,
    rows: rowsOf(document, sheet),
  }));
  const wanted = tables.filter(
    ({ sheet: { rare, kind }, rows }) =>
      rows.length > 1 || !(rare || (kind && kind !== valueAt(uncertainty, ["kind"]))),
  );
  return [
    { name: "Instructions", rows: instructions(layout, describe) },
    { name: SETTINGS, rows: [["Setting", "Value", "Unit", "Meaning"], ...settings] },
    ...wanted,
    { name: "History", rows: [layout.history.headings(document)] },
  ];
}

export async function workbookOf(document: unknown): Promise<Uint8Array> {
  return writeXlsx(await sheetsOf(document));
}

export async function folderOf(document: unknown): Promise<InputFile[]> {
  const sheets = await sheetsOf(document);
  return sheets.map(({ name, rows }) => ({
    name: `${name}.csv`,
    bytes: new TextEncoder().encode(writeCsv(rows)),
  }));
}
