import { sum } from "@haulwise/core";
import { counted, type Figure, type TableFigure } from "@haulwise/figures";
import type { FitResult } from "@haulwise/planner";
import { refuseNewer } from "@haulwise/schema";
import { formatNumber } from "../format.js";
import { extent } from "../lists.js";
import { renderPage, type KeyFact } from "../page.js";

type Series = FitResult["series"][number];

type Holdout = NonNullable<NonNullable<Series["diagnostics"]>["holdout"]> & { name: string };

const tested = (series: readonly Series[]): Holdout[] =>
  series.flatMap(({ name, diagnostics }) =>
    diagnostics?.holdout ? { name, ...diagnostics.holdout } : [],
  );

function keyFacts(series: readonly Series[]): KeyFact[] {
  const tests = tested(series);
  if (tests.length === 0) return [];
  const held = sum(tests.map(({ periods }) => periods));
  const inside = sum(tests.map(({ periods, model }) => periods * model.coverage80));
  const wins = tests.filter((t) => t.model.meanAbsoluteError < t.seasonalNaive.meanAbsoluteError);
  return [
    {
      label: "Inside the 80% range",
      value: inside / held,
      unit: "%",
      remark: `of ${counted(held, "value")} held out of the fit`,
    },
    {
      label: "Better than a naive forecast",
      value: `${formatNumber(wins.length)} of ${formatNumber(tests.length)} series`,
      remark: "the naive one repeats the season before",
    },
  ];
}

function modelsTable(series: readonly Series[]): TableFigure {
  const labels = ["Series", "Periods", "Mean", "Model", "Variance ÷ mean", "Pattern left (p)"];
  return {
    kind: "table",
    title: "The chosen models",
    note: "Variance ÷ mean is 1 for Poisson counts. With p below 0.05, the model misses some pattern.",
    columns: labels.map((label) => ({ label })),
    rows: series.map(({ name, periods, total, model, diagnostics: d }) => [
      ...[name, periods, total / periods, model],
      ...[d?.poissonDispersion ?? null, d && Number(d.autocorrelationPValue.toFixed(3))],
    ]),
  };
}

function holdoutTable(series: readonly Series[]): TableFigure[] {
  const rows = tested(series).map(({ name, periods, model, seasonalNaive }) => [
    ...[name, periods, model.coverage80, model.coverage95],
    ...[model.meanAbsoluteError, seasonalNaive.meanAbsoluteError],
  ]);
  if (rows.length === 0) return [];
  const columns = [
    ...["Series", "Periods"].map((label) => ({ label })),
    ...["In the 80% range", "In the 95% range"].map((label) => ({ label, unit: "%" })),
    ...["Mean error", "Naive mean error"].map((label) => ({ label })),
  ];
  const note = "The last periods, each forecast a period ahead by a model fitted without them.";
  return [{ kind: "table", title: "Tested on periods held out", note, columns, rows }];
}

function correlations({ uncertainty: { correlation, series = [] } }: FitResult): Figure[] {
  if (!Array.isArray(correlation) || series.length < 2) return [];
  const cells = correlation.flatMap((values, i) =>
    values.map((value, j) => ({
      row: series[i].name,
      column: series[j].name,
      value: Number(value.toFixed(2)),
    })),
  );
  return [
    {
      kind: "heatmap",
      title: "Which series move together",
      note: "Of their surprises, once season, trend and memory are taken out.",
      row: "Series",
      column: "Series",
      value: { label: "Correlation" },
      cells,
    },
  ];
}

/** The page of a fit: each series beside its model and forecast, and how the model fared unseen. */
export function fitReport(result: FitResult): string {
  refuseNewer(result, 1);
  const { series, labels } = result;
  const [first, last] = extent(
    series.flatMap(({ trace }) => [trace.first, trace.first + trace.observed.length - 1]),
  );
  return renderPage({
    subject: `${result.name.replace(/^.*[/\\]/, "")} · fit`,
    title: `A model of ${formatNumber(series.length)} series, from ${labels[first]} to ${labels[last]}.`,
    keyFacts: keyFacts(series),
    paragraphs: result.notes,
    warnings: result.warnings,
    figures: [
      {
        kind: "history",
        title: "History and forecast",
        labels,
        // A series may be a flow or a price, and its heading need not say which.
        y: { label: "Value", unit: "in the file’s unit" },
        series: series.map(({ name, model, trace, forecast }) => ({
          name,
          remark: model,
          ...trace,
          forecast,
        })),
      },
      modelsTable(series),
      ...holdoutTable(series),
      ...correlations(result),
    ],
  });
}
