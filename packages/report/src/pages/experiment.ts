import { sum } from "@haulwise/core";
import { counted, histogramBins, type Figure, type TableFigure } from "@haulwise/figures";
import type { ExperimentResults, ExperimentRow } from "@haulwise/planner/experiment";
import { refuseNewer } from "@haulwise/schema";
import { group as groupBy } from "d3-array";
import { formatNumber, headingOf } from "../format.js";
import { distinct, extent } from "../lists.js";
import { renderPage } from "../page.js";
import { ENDINGS } from "./certainty.js";
import { factorFigures } from "./factors.js";
import { methodGlossary } from "./methods.js";

// Fewer runs than this make no shape worth drawing.
const FEWEST_FOR_A_HISTOGRAM = 4;
const LOG_RANGE = 20;

const methodOf = ({ levels }: ExperimentRow): string => String(levels.method ?? "default");
const endingOf = (status: string): string => (ENDINGS as Record<string, string>)[status] ?? status;

function distributions(priced: readonly ExperimentRow[]): Figure[] {
  const series = [...groupBy(priced, methodOf)]
    .filter(([, rows]) => rows.length >= FEWEST_FOR_A_HISTOGRAM)
    .map(([name, rows]) => ({ name, bins: histogramBins(rows.map((row) => row.objective!)) }));
  if (series.length === 0) return [];
  const note = "Each run counts once, whatever its instance and seed.";
  return [
    { kind: "histogram", title: "Distribution over runs", note, x: { label: "Objective" }, series },
  ];
}

function timeAgainstSize({ rows, sizeLabel }: ExperimentResults): Figure[] {
  const timed = rows.filter(({ size, seconds }) => size !== null && seconds !== null);
  if (timed.length === 0) return [];
  const wide = (key: "size" | "seconds"): boolean => {
    const [least, most] = extent(timed.map((row) => row[key]!));
    return most > LOG_RANGE * least;
  };
  const series = Array.from(groupBy(timed, methodOf), ([name, group]) => ({
    name,
    scatter: true,
    points: group.map(({ size, seconds }) => ({ x: size!, y: seconds! })),
  }));
  const x = { label: headingOf(sizeLabel), log: wide("size") };
  const y = { label: "Time", unit: "s", log: wide("seconds") };
  return [{ kind: "lines", title: "Time against size", note: "A dot is a run.", x, y, series }];
}

function runsTable({ factors, rows }: ExperimentResults): TableFigure {
  const varying = factors.filter(
    (name) => name === "method" || distinct(rows.map(({ levels }) => levels[name])).length > 1,
  );
  const labels = [...varying.map(headingOf), "Seed", "Status", "Objective", "± 95%"];
  return {
    kind: "table",
    title: "Runs",
    columns: [
      ...labels.map((label) => ({ label })),
      { label: "Gap", unit: "%" },
      { label: "Time", unit: "s" },
    ],
    rows: rows.map(({ levels, seed, status, objective, halfWidth, gap, seconds }) => [
      ...varying.map((name) => String(levels[name] ?? "")),
      ...[String(seed), endingOf(status), objective, halfWidth, gap, seconds],
    ]),
  };
}

function troubles(unpriced: readonly ExperimentRow[]): TableFigure[] {
  if (unpriced.length === 0) return [];
  const alike = groupBy(unpriced, (row) =>
    JSON.stringify([methodOf(row), row.status, row.message]),
  );
  return [
    {
      kind: "table",
      title: "Runs without an objective",
      columns: ["Runs", "Method", "Status", "Why"].map((label) => ({ label })),
      rows: Array.from(alike.values(), (rows) => {
        const [first] = rows;
        return [rows.length, methodOf(first), endingOf(first.status), first.message];
      }),
    },
  ];
}

/** The page of a sweep: means by factor, paired differences, distributions, and time against size. */
export function experimentReport(results: ExperimentResults): string {
  refuseNewer(results, 1);
  const { name, rows, machines } = results;
  const priced = rows.filter(({ objective }) => objective !== null);
  const unpriced = rows.filter(({ objective }) => objective === null);
  const seeds = distinct(rows.map(({ seed }) => seed)).length;
  const mixed = distinct(priced.map(({ model, sense }) => `${model} ${sense}`)).length > 1;
  const places = machines.map(
    ({ host, processor, cores, system, node, haulwise }) =>
      `${host} (${processor}, ${counted(cores, "core")}, ${system}, Node ${node}, Haulwise ${haulwise})`,
  );
  return renderPage({
    subject: "Experiment",
    title: name,
    keyFacts: [
      {
        label: "Runs with an objective",
        value: `${formatNumber(priced.length)} of ${formatNumber(rows.length)}`,
      },
      { label: "Seeds", value: seeds },
      { label: "Time in all runs", value: sum(rows.map(({ seconds }) => seconds ?? 0)), unit: "s" },
    ],
    paragraphs: [
      seeds > 1
        ? "Intervals are 95% intervals over the seeds."
        : "With one seed, intervals show only the runs’ own simulation error.",
    ],
    warnings: [
      unpriced.length > 0 &&
        "Some runs have no objective, so means may cover different cases. Trust the paired differences.",
      mixed && "The runs are of different models or senses, so a mean over them mixes units.",
    ].filter((warning) => warning !== false),
    figures: [
      ...factorFigures(results),
      ...distributions(priced),
      ...timeAgainstSize(results),
      ...troubles(unpriced),
      runsTable(results),
    ],
    glossary: methodGlossary(rows.map(methodOf)),
    footer: places.length > 0 ? `Run on ${places.join("; ")}.` : undefined,
  });
}
