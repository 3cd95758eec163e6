import { describe, expect, it } from "vitest";
import {
  type Cell,
  type HistoryOptions,
  readHistory,
  readSheets,
  writeXlsx,
} from "../src/index.js";

const NAMES = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");
const GERMAN =
  "Januar Februar März April Mai Juni Juli August September Oktober November Dezember".split(" ");
const two = (number: number) => String(number).padStart(2, "0");
const months = Array.from({ length: 26 }, (_, i) => ({
  y: 2022 + Math.floor(i / 12),
  m: (i % 12) + 1,
  name: NAMES[i % 12],
  flow: 900 + 17 * i,
}));
const flows = months.map(({ flow }) => flow);
type Month = (typeof months)[number];

const lines = (heading: string, line: (month: Month) => string, some = months) =>
  [heading, ...some.map(line)].join("\n");
const dated = (date: (month: Month) => string, some = months) =>
  lines("Date,TEU", (month) => `"${date(month)}",${month.flow}`, some);
const iso = ({ y, m }: Month) => `${y}-${two(m)}`;

async function history(content: string | Uint8Array, options?: HistoryOptions) {
  const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
  return readHistory(await readSheets({ name: "flows.csv", bytes }), options);
}

async function expectMonths(content: string | Uint8Array, options?: HistoryOptions) {
  const found = await history(content, options);
  expect([
    found.frequency,
    found.label(0),
    found.label(26),
    found.series.map(({ values }) => values),
  ]).toEqual(["month", "2022-01", "2024-03", [flows]]);
  return found;
}

it.each<(month: Month) => string>([
  iso,
  ({ y, m }) => `${y}-${two(m)}-01T00:00:00Z`,
  ({ y, m }) => `${y}/${m}`,
  ({ y, m }) => `${y}${two(m)}`,
  ({ y, m }) => `${y}${two(m)}15`,
  ({ y, m }) => `${y}M${two(m)}`,
  ({ y, m }) => `${y}.${two(m)}`,
  ({ y, m }) => `${y}年${m}月`,
  ({ y, m }) => `${m}/${y}`,
  ({ y, m }) => `28.${two(m)}.${y}`,
  ({ y, m }) => `${m}/28/${y % 100}`,
  ({ y, m }) => `01/${two(m)}/${y}`,
  ({ y, m }) => `${m}/1/${y} 12:00:00 AM`,
  ({ y, name }) => `${name}-${y % 100}`,
  ({ y, name }) => `${name} 1st, ${y}`,
  ({ y, name }) => `01-${name.toUpperCase()}-${y}`,
  ({ y, m }) => `${GERMAN[m - 1]} ${y}`,
  ({ y, m }) => String(Date.UTC(y, m, 0) / 864e5 + 25569),
])("reads dates spelt as %s", (date) => expectMonths(dated(date)));

describe("layouts", () => {
  const byYear = [2022, 2023, 2024].map((year) => months.filter(({ y }) => y === year));
  it.each([
    ["newest first", dated(iso, months.toReversed())],
    [
      "a year written once, and months by number",
      lines(
        "Jahr;Monat;TEU",
        ({ y, m, flow }) => `${m === 1 ? y : ""};${m};${flow.toLocaleString("de")}`,
      ),
    ],
    [
      "a fiscal year beside the calendar's",
      lines(
        "Fiscal year,Year,Month,TEU",
        ({ y, m, name, flow }) => `${m > 6 ? y + 1 : y},${y},${name},${flow}`,
      ),
    ],
    [
      "fiscal years alone",
      lines("Year,Month,TEU", ({ y, m, name, flow }) => `FY${m > 6 ? y + 1 : y},${name},${flow}`),
    ],
    [
      "years down and months across",
      [
        `Year,${NAMES},Total`,
        ...byYear.map((some) => `${some[0].y},${NAMES.map((_, i) => some[i]?.flow ?? "")},9999`),
      ].join("\n"),
    ],
    [
      "months down and years across",
      [
        "TEU by month",
        "Month,2022,2023,2024",
        ...NAMES.map((name, i) => `${name},${byYear.map((some) => some[i]?.flow ?? "")}`),
        "Total,1,2,3",
      ].join("\n"),
    ],
    [
      "flows whose heading has a word of time in it",
      lines("Year,Month,Maritime TEU per month", ({ y, name, flow }) => `${y},${name},${flow}`),
    ],
    ["an empty first period", dated(iso).replace("\n", "\n2021-12,n/a\n")],
    ["periods across", `Port,${months.map(iso)}\nOslo,${flows}`],
    ["a row of units", lines("Date,Moves\n,TEU", (month) => `${iso(month)},${month.flow}`)],
    [
      "an index and a percentage",
      lines(
        ",Date,TEU,Change (%)",
        (month) => `${month.flow - 900},${iso(month)},${month.flow},1.5`,
      ),
    ],
    ["no headings", months.map((month) => `${iso(month)},${month.flow}`).join("\n")],
  ])("reads %s", (_, text) => expectMonths(text));

  it("leaves out and reports a title, totals, empty rows and notes", async () => {
    const line = ({ y, m, name, flow }: Month) =>
      `${y},${name},"${flow.toLocaleString("en")}"${m === 12 ? `\n${y},All,99999\n,,` : ""}`;
    const { notes } = await expectMonths(
      `Port statistics\nExported:,2025-01-05\n\n${lines("Year,Month,TEU", line)}\n\nSource: the port`,
    );
    expect(notes.slice(0, 3)).toEqual([
      "Left out as a title: rows 1–2.",
      'Left out 2 rows that are not for one month, such as "2022 All": rows 17, 31.',
      "Left out as notes: row 36.",
    ]);
  });

  it("splits a long table by its labels, however they are typed", async () => {
    const long = lines(
      "Date,Site,Unit,Value",
      (month) =>
        `${iso(month)},${month.m === 5 ? "OSLO " : "Oslo"},TEU,${month.flow}\n${iso(month)},__proto__,TEU,${month.m}`,
    );
    expect((await history(long)).series.map(({ name }) => name)).toEqual(["Oslo", "__proto__"]);
    await expectMonths(long, { columns: ["oslo"] });
  });

  it("takes T1 and T2 for terminals, not quarters", async () => {
    await expectMonths(
      lines("Date,Terminal,TEU", (month) => `${iso(month)},T1,${month.flow}\n${iso(month)},T2,5`),
      { columns: ["T1"] },
    );
  });

  it("joins headings that stand in two rows, and lets series end early", async () => {
    const { series } = await history(
      lines(
        ",In,,Out,\nDate,Full,Empty,Full,Empty",
        (month) => `${iso(month)},1,2,3,${month.y === 2023 ? 4 : ""}`,
      ),
    );
    expect(series.map(({ name, first, values }) => [name, first, values.length])).toEqual([
      ["In Full", 0, 26],
      ["In Empty", 0, 26],
      ["Out Full", 0, 26],
      ["Out Empty", 12, 12],
    ]);
  });

  it("finds the sheet in a workbook, with real dates", async () => {
    const rows: Cell[][] = [
      ["Month", "TEU"],
      ...months.map(({ y, m, flow }) => [new Date(Date.UTC(y, m - 1)), flow]),
    ];
    const { notes } = await expectMonths(
      await writeXlsx([
        { name: "About", rows: [["Edition", 3]] },
        { name: "Data", rows },
      ]),
    );
    expect(notes).toEqual(['Read sheet "Data", and left out "About".']);
  });
});

describe("calendars", () => {
  const days = (count: number, step: number) =>
    Array.from({ length: count }, (_, i) => new Date(Date.UTC(2024, 0, 1 + i * step)));
  const of = (dates: (Date | string)[], heading = "Date") =>
    history(
      [
        `${heading},TEU`,
        ...dates.map((date) => `${date instanceof Date ? date.toJSON().slice(0, 10) : date},5`),
      ].join("\n"),
    );
  it.each<[string, () => ReturnType<typeof of>, unknown[]]>([
    ["days", () => of(days(30, 1)), ["day", 7, "2024-01-31"]],
    [
      "working days",
      () => of(days(26, 1).filter((day) => day.getUTCDay() % 6 !== 0)),
      ["day", 5, "2024-01-29"],
    ],
    ["weeks", () => of(days(10, 7)), ["week", 52, "2024-03-11"]],
    ["ISO weeks", () => of(["2020-W52", "2020-W53", "2021-W01"]), ["week", 52, "2021-01-11"]],
    [
      "a year and a week",
      () => of(["2023,51", "2023,52", "2024,1"], "Year,Week"),
      ["week", 52, "2024-01-08"],
    ],
    ["quarters", () => of(["Q3 2023", "Q4 2023", "Q1 2024"]), ["quarter", 4, "2024-Q2"]],
    ["years", () => of(["2021", "2022", "2023"], "Year"), ["year", 1, "2024"]],
    ["numbered periods", () => of(["1", "2", "3"], "Period"), ["period", 1, "4"]],
  ])("knows %s", async (_, read, wanted) => {
    const { frequency, seasonLength, label, series } = await read();
    expect([frequency, seasonLength, label(series[0].values.length)]).toEqual(wanted);
  });
});

describe("never guesses", () => {
  it.each([
    [
      "a missing month",
      dated(iso, months.toSpliced(4, 1)),
      "row 6: 2022-05 is missing before this row",
    ],
    [
      "a missing month among dates",
      dated((month) => `${iso(month)}-01`, months.toSpliced(4, 2)),
      "2022-05 to 2022-06 are missing",
    ],
    [
      "a repeated month",
      dated(iso, months.toSpliced(4, 0, months[3])),
      "row 6: 2022-04 is also in row 5",
    ],
    [
      "a misspelt month",
      dated(({ y, name }) => `${name} ${y}`).replace("Jun 2022", "Jnu 2022"),
      "Mend the date in row 7",
    ],
    ["an empty cell", dated(iso).replace(",934", ","), 'row 4, "TEU": has no value for 2022-03'],
    [
      "a word for a number",
      dated(iso).replace(",934", ",strike"),
      'must be a number, not "strike"',
    ],
    [
      "an error in the first row",
      dated(iso).replace(",900", ",#REF!"),
      'row 2, "TEU": holds the error',
    ],
    ["an unquoted thousand", dated(iso).replace(",1002", ",1,002"), "row 8: has more cells"],
    [
      "months without years",
      lines("Month,TEU", ({ name, flow }) => `${name},${flow}`),
      "is not a date with its year",
    ],
  ])("at %s", (_, text, message) => expect(history(text)).rejects.toThrow(message));

  it("which is the day and which the month", async () => {
    const text = dated(({ y, m }) => `01/${two(m)}/${y}`, months.slice(0, 12));
    await expect(history(text)).rejects.toThrow("day and month cannot be told apart");
    expect((await history(text, { dateOrder: "day-first" })).frequency).toBe("month");
    expect((await history(text, { dateOrder: "month-first" })).frequency).toBe("day");
  });

  it("which column was meant", () =>
    expect(history(dated(iso), { columns: ["FEU"] })).rejects.toThrow('Choose from "TEU"'));
});
