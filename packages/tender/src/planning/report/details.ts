import { sum, sumOf } from "@haulwise/core";
import { costSplit, counted, type Details, type Fact, type Figure } from "@haulwise/figures";
import { BASELINE_NAMES } from "../../baselines.js";
import type { TenderPlan } from "../../plan.js";
import type { TenderInstance } from "../../reading/read.js";
import type { Appraisal } from "../../solving/appraise.js";
import { derivedTables } from "../tables.js";
import { decision, loadsOf } from "../words.js";
import { comparison, heldOutWeeks, tightAndSlack } from "./costs.js";
import { lostBids } from "./lost-bids.js";

function facts({ lastSpend, currency: unit }: TenderInstance, plan: TenderPlan): Fact[] {
  const loads = loadsOf(plan);
  const costOf = (method: string): number | undefined =>
    plan.alternatives?.find((one) => one.method === method)?.objective;
  const all = [
    { label: "Last year's spend", value: lastSpend, unit },
    { label: "The forecast's award would cost", value: costOf("forecast"), unit },
    { label: "The lowest bids would cost", value: costOf("lowest-bid"), unit },

    { label: "Loads that will go to spot", value: loads.spot / loads.all || 0, unit: "%" },
  ];
  return all.filter((fact): fact is typeof fact & Fact => fact.value !== undefined);
}

function carrierFigures({ currency: unit }: TenderInstance, plan: TenderPlan): Figure[] {
  const loads = loadsOf(plan);
  const acceptance = (carrier: string): number | null => {
    const own = plan.awards.filter((award) => award.carrier === carrier && award.acceptance > 0);
    return (
      sumOf(own, (award) => award.loads) / sumOf(own, (award) => award.loads / award.acceptance) ||
      null
    );
  };
  return [
    {
      kind: "bars",
      title: "Each carrier's share",
      note: "Of the loads that are expected to move, after rejections.",
      category: "Carrier",
      value: { label: "Share of loads", unit: "%" },
      bars: [
        ...plan.carriers.map(({ carrier, loads: own }) => ({
          label: carrier,
          value: own / loads.all || 0,
          series: "Contract",
        })),
        { label: "Spot market", value: loads.spot / loads.all || 0, series: "Spot" },
      ],
    },
    {
      kind: "table",
      title: "The award by carrier",
      note: "Each cost includes the carrier's fixed cost and expected shortfall fees, so the column adds up to the total.",
      columns: [
        { label: "Carrier" },
        { label: "Lanes" },
        ...["Awarded", "Accepts", "Discount"].map((label) => ({ label, unit: "%" })),
        { label: "Expected loads" },
        { label: "Expected cost", unit },
      ],
      rows: [
        ...plan.carriers.map((one) => [
          one.carrier,
          one.lanes,
          one.share,
          acceptance(one.carrier),
          one.discount || null,
          Math.round(one.loads),
          one.spend + one.shortfallCost + one.fixedCost,
        ]),
        [
          "Spot market",
          null,
          Math.max(0, 1 - sumOf(plan.carriers, ({ share }) => share)),
          null,
          null,
          Math.round(loads.spot),
          plan.costs.spot,
        ],
      ],
    },
  ];
}

function rulesFigure({ currency: unit }: TenderInstance, { rules }: TenderPlan): Figure {
  const costed = rules.some(({ cost }) => cost !== undefined);
  return {
    kind: "table",
    title: "The rules",
    note: costed
      ? "A rule's cost is the saving of the best award found without it. No award without it can save more than the last column."
      : "To learn what each rule costs, solve with the option --rule-costs.",
    columns: [
      { label: "Rule" },
      { label: "Holds" },
      { label: "This award" },
      ...(costed
        ? [
            { label: "Cost", unit },
            { label: "At most", unit },
          ]
        : []),
    ],
    rows: rules.map(({ rule, holds, words, cost = null, mostCost = null }) => [
      rule,
      holds ? "Yes" : "No",
      words,
      ...(costed ? [cost, mostCost] : []),
    ]),
  };
}

function laneFigure({ lanes, currency: unit }: TenderInstance, plan: TenderPlan): Figure {
  const names = new Map(
    lanes.map(({ id, from, to }) => [
      id,
      from && to && id !== `${from} to ${to}` ? `${id}: ${from} to ${to}` : id,
    ]),
  );
  return {
    kind: "table",
    title: "The award by lane",
    note: "Each lane's carriers in the order of its routing guide.",
    columns: [
      { label: "Lane" },
      { label: "Order" },
      { label: "Carrier" },
      { label: "Share", unit: "%" },
      { label: "Rate", unit },
      { label: "Expected loads" },
      { label: "Expected spend", unit },
    ],
    rows: plan.awards.map(({ lane, order, carrier, share, rate, loads, spend }) => [
      names.get(lane)!,
      order,
      carrier,
      share,
      rate,
      Number(loads.toPrecision(3)),
      spend,
    ]),
  };
}

function logFigures(instance: TenderInstance): Figure[] {
  const { derived } = instance;
  if (!derived) return [];
  const { weeks, heldOut } = derived;
  const totals = weeks.map(({ volumes }) => sum(volumes));
  const mean = sum(totals) / weeks.length;
  const shown = derivedTables(instance).filter(({ name }) => name !== "derived weeks");
  return [
    {
      kind: "lines",
      title: "What the shipments show: the market",
      note: `${counted(weeks.length, "week")} from ${weeks[0].date}, each against its mean.`,
      x: { label: "Week" },
      y: { label: "Index", unit: "%" },
      series: [
        {
          name: "Spot rates",
          points: weeks.map(({ spotIndex }, week) => ({ x: week + 1, y: spotIndex })),
        },
        { name: "Loads", points: totals.map((total, week) => ({ x: week + 1, y: total / mean })) },
      ],
      markers: heldOut > 0 ? [{ at: weeks.length - heldOut + 0.5, label: "Held out" }] : [],
    },
    ...shown.map(({ name, columns, rows }): Figure => ({
      kind: "table",
      title: `What the shipments show: the ${name.replace("derived ", "")}`,
      note:
        name === "derived lanes"
          ? "A lane with few spot loads leans on its contract rates, times the usual premium. A value on the sheet Lanes takes the place of any of these."
          : "A value on the sheet Carriers takes the place of any of these.",
      columns: columns.map((label) => ({ label })),
      rows,
    })),
  ];
}

export function detailsOf(instance: TenderInstance, appraisal: Appraisal): Details {
  const { plan, rival } = appraisal;
  const { contracts, spot, shortfalls, fixed } = plan.costs;
  const figures = [
    comparison(instance, appraisal),
    tightAndSlack(instance, appraisal),
    heldOutWeeks(instance, appraisal),
    costSplit([
      ["Contract loads", contracts],
      ["Spot loads", spot],
      ["Shortfall fees", shortfalls],
      ["Carriers' fixed costs", fixed],
    ]),
    ...carrierFigures(instance, plan),
    plan.rules.length > 0 ? rulesFigure(instance, plan) : null,
    lostBids(instance, appraisal),
    plan.awards.length > 0 ? laneFigure(instance, plan) : null,
    ...logFigures(instance),
  ];
  return {
    headline: {
      decision: decision(instance, plan),
      ...(rival && {
        alternative: {
          name: BASELINE_NAMES[rival.method],
          objective: rival.objective,
          saving: { mean: rival.saving, halfWidth: rival.halfWidth },
        },
      }),
      facts: facts(instance, plan),
    },
    figures: figures.filter((figure) => figure !== null),
  };
}
