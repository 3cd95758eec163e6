import { sum, sumOf } from "@haulwise/core";
import {
  amount,
  counted,
  estimateInWords,
  percent,
  type Figure,
  type Axis,
  type TableFigure,
} from "@haulwise/figures";
import { BASELINE_NAMES, type Baseline } from "../../baselines.js";
import type { TenderInstance } from "../../reading/read.js";
import type { Appraisal } from "../../solving/appraise.js";
import { marketCost, meanSpotRates } from "../../tender.js";
import { loadsOf, totalOf, weeksCaveat } from "../words.js";

/** A tight or slack year is made of this part of the periods, from one end. */
const EXTREME = 0.25;

const capital = (words: string): string => words[0].toUpperCase() + words.slice(1);

/** The award's cost beside last year's and the simple awards'. */
export function comparison(
  instance: TenderInstance,
  { plan, ledger }: Appraisal,
): TableFigure | null {
  const { lastSpend, derived, periods, growth, spotFactor, currency } = instance;
  const { alternatives = [] } = plan;
  if (alternatives.length === 0 && lastSpend === undefined) return null;
  const [total, loads] = [totalOf(plan), loadsOf(plan).all];
  const perLoad = (cost: number, count?: number): number | null =>
    count ? Number((cost / count).toPrecision(4)) : null;
  const verdict = (broken: string[]): string =>
    broken.length > 0 ? `${broken.length}\u00a0broken` : "Kept";
  const lastLoads = derived && periods * derived.weeklyLoads;
  const rows: TableFigure["rows"] = [
    [
      "This award",
      total,
      perLoad(total, loads),
      plan.promised ?? null,
      null,
      null,
      verdict(plan.broken),
    ],
    ...(lastSpend === undefined
      ? []
      : [
          [
            "Last year's spend",
            lastSpend,
            perLoad(lastSpend, lastLoads),
            null,
            lastSpend - total,
            1 - total / lastSpend,
            "",
          ],
        ]),
    ...alternatives.map(({ method, objective, promised = null, saving, halfWidth, broken }) => [
      capital(BASELINE_NAMES[method]),
      objective,
      perLoad(objective, loads),
      promised,
      halfWidth > 0 ? estimateInWords({ mean: saving, halfWidth }) : saving,
      saving / objective || 0,
      verdict(broken),
    ]),
  ];
  const notes = [
    alternatives.length > 0 &&
      `Every award is priced on the same ${counted(ledger.totals.length, ledger.trial.sampled ? "fresh draw" : "outcome")}, with rejections. ` +
        "The forecast's award takes mean volumes and every tender as accepted. The scorecard's first marks each bid up for its rejections.",
    weeksCaveat(instance),
    lastSpend !== undefined &&
      `Last year had its own rates, market and volume${lastLoads ? ` (${amount(Math.round(lastLoads))} loads, against ${amount(Math.round(loads))} expected)` : ""}, so that difference is not the award's doing alone.`,
    (growth !== 1 || spotFactor !== 1) &&
      `Volumes are taken at ${percent(growth)} of the data's, and spot rates at ${percent(spotFactor)}.`,
  ];
  const money = (label: string): Axis => ({ label, unit: currency });
  return {
    kind: "table",
    title: "Against the alternatives",
    note: notes.filter(Boolean).join(" "),
    columns: [
      { label: "" },
      money("Total cost"),
      money("A load"),
      money("On paper"),
      money("This award saves"),
      { label: "Saving", unit: "%" },
      { label: "Rules" },
    ],
    rows,
  };
}

/** What a whole contract would cost if it were all like the slackest periods, or all like the tightest. */
export function tightAndSlack(
  instance: TenderInstance,
  { ledger, others, rival }: Appraisal,
): TableFigure | null {
  const { outcomes } = ledger.trial;
  const usual = meanSpotRates({ ...instance, outcomes });
  const volumes = instance.lanes.map(({ forecast }) => forecast);
  const base = marketCost({ probability: 1, volumes, spotRates: usual });
  const indices = outcomes.map((outcome) => marketCost({ ...outcome, volumes }) / base);
  const order = [...outcomes.keys()].sort((a, b) => indices[a] - indices[b]);
  if (!(indices[order.at(-1)!] - indices[order[0]] > 1e-9)) return null;
  const shown = [
    ...new Set<Baseline | undefined>([rival?.method, "forecast", "no-contract"]),
  ].filter((method) => method && others.has(method)) as Baseline[];
  const row = (label: string, from: number[], part: number): TableFigure["rows"][number] => {
    let left = part;
    const weights = from.map((s) => {
      const taken = Math.min(left, outcomes[s].probability);
      left -= taken;
      return taken / part;
    });
    const mean = (values: readonly number[]): number =>
      sumOf(from, (s, k) => weights[k] * values[s]);
    const loads = instance.periods * mean(outcomes.map((o) => sum(o.volumes)));
    return [
      label,
      mean(indices),
      Math.round(loads),
      mean(ledger.spotVolumes) / loads || 0,
      mean(ledger.totals),
      ...shown.map((method) => mean(others.get(method)!)),
    ];
  };
  const money = (label: string): Axis => ({ label, unit: instance.currency });
  return {
    kind: "table",
    title: "A slack year and a tight one",
    note: "A slack year is made wholly of the quarter of periods with the lowest spot rates, and a tight year of the quarter with the highest. They are stress tests, not forecasts.",
    columns: [
      { label: "" },
      { label: "Spot rates", unit: "%" },
      { label: "Loads" },
      { label: "Sent to spot", unit: "%" },
      money("This award"),
      ...shown.map((method) => money(capital(BASELINE_NAMES[method]))),
    ],
    rows: [
      row("Slack", order, EXTREME),
      row("Expected", order, 1),
      row("Tight", order.toReversed(), EXTREME),
    ],
  };
}

export function heldOutWeeks(
  { currency }: TenderInstance,
  { plan: { heldOut }, rival }: Appraisal,
): Figure | null {
  if (!heldOut) return null;
  const costs: [string, number | undefined][] = [
    ["This award", heldOut.cost],
    [rival ? capital(BASELINE_NAMES[rival.method]) : "", heldOut.rivalCost],
    ["What was paid", heldOut.paid || undefined],
  ];
  return {
    kind: "bars",
    title: `The latest ${counted(heldOut.weeks, "week")}, held out`,
    note: `No award was chosen on the weeks from ${heldOut.from}. Each is run on their volumes and spot rates, with the modelled rejections and their part of its fixed costs. So few weeks show one kind of market.`,
    category: "",
    value: { label: "Cost", unit: currency },
    bars: costs.flatMap(([label, value]) => (value === undefined ? [] : [{ label, value }])),
  };
}
