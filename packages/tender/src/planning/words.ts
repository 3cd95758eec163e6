import { sumOf } from "@haulwise/core";
import { amount, counted, money, percent } from "@haulwise/figures";
import { shareInWords } from "../award.js";
import { type TenderPlan } from "../plan.js";
import type { TenderInstance } from "../reading/read.js";

export function totalOf({ costs }: TenderPlan): number {
  return sumOf(Object.values(costs), (cost) => cost);
}

/** The expected loads under contract and on the market, over the whole contract. */
export function loadsOf({ awards, market }: TenderPlan): {
  contract: number;
  spot: number;
  all: number;
} {
  const [contract, spot] = [
    sumOf(awards, ({ loads }) => loads),
    sumOf(market, ({ loads }) => loads),
  ];
  return { contract, spot, all: contract + spot };
}

export function decision({ lanes }: TenderInstance, plan: TenderPlan): string {
  if (plan.awards.length === 0) return "Award nothing, and leave every lane to the spot market.";
  const covered = new Set(plan.awards.map(({ lane }) => lane)).size;
  const which =
    covered < lanes.length
      ? `${amount(covered)} of ${counted(lanes.length, "lane")}`
      : `${covered > 1 ? "all " : ""}${counted(covered, "lane")}`;
  return `Award ${which} to ${counted(plan.carriers.length, "carrier")}.`;
}

/** What a cost rests on, where the award was chosen and priced on the same weeks of a log. */
export function weeksCaveat({ fromWeeks, outcomes }: TenderInstance): string | undefined {
  if (!fromWeeks) return undefined;
  return (
    `The cost, the bound and the savings hold if next year is like the log's ${counted(outcomes.length, "week")}. ` +
    "An award that was chosen on those weeks looks a little better on them than it will on others."
  );
}

function moreOrLess(cost: number, than: number): string {
  return `${percent(Math.abs(cost / than - 1))} ${cost > than ? "more" : "less"}`;
}

export function describe(instance: TenderInstance, plan: TenderPlan): string[] {
  const { lastSpend, derived, periods, currency } = instance;
  const lastLoads = derived && periods * derived.weeklyLoads;
  const { promised, heldOut } = plan;
  const loads = loadsOf(plan);
  const awarded = sumOf(plan.carriers, ({ share }) => share);
  return [
    decision(instance, plan),
    plan.awards.length > 0 &&
      `${shareInWords(Number(awarded.toFixed(3)))} of the forecast is under contract. With rejections and peaks, ${percent(loads.spot / loads.all || 0)} of the loads will go to the spot market.`,
    promised !== undefined && `On paper it costs ${money(promised, currency)}.`,
    lastSpend !== undefined &&
      `It costs ${moreOrLess(totalOf(plan), lastSpend)} than last year's ${money(lastSpend, currency)}${lastLoads ? `, for ${moreOrLess(loads.all, lastLoads)} freight` : ""}.`,
    weeksCaveat(instance),
    heldOut &&
      heldOut.paid > 0 &&
      `In the ${counted(heldOut.weeks, "week")} from ${heldOut.from}, which it was not chosen on, it would have cost ${money(heldOut.cost, currency)}: ${moreOrLess(heldOut.cost, heldOut.paid)} than was paid.`,
  ].filter((sentence) => typeof sentence === "string");
}
