import type { Table } from "@haulwise/model-kit";
import type { AwardedBid, TenderPlan } from "../plan.js";
import type { TenderInstance } from "../reading/read.js";
import { meanSpotRates } from "../tender.js";

/** To a hundredth, or for a small number to four digits. */
function rounded(value: number): number {
  return Math.abs(value) >= 10 ? Number(value.toFixed(2)) : Number(value.toPrecision(4));
}

/** Each lane's winners, in the order in which they are asked. */
function awardsByLane({ awards }: TenderPlan): Map<string, AwardedBid[]> {
  const onLane = new Map<string, AwardedBid[]>();
  for (const award of awards) onLane.set(award.lane, [...(onLane.get(award.lane) ?? []), award]);
  return onLane;
}

function routingGuide(
  instance: TenderInstance,
  plan: TenderPlan,
  inMoney: (heading: string) => string,
): Table {
  const [onLane, spotRates] = [awardsByLane(plan), meanSpotRates(instance)];
  const capacities = new Map(
    instance.bids.map(({ id, capacity }) => [id, capacity < Infinity ? capacity : null]),
  );
  const rows = instance.lanes.flatMap(({ id, from, to, forecast }, l): Table["rows"] => {
    const own = onLane.get(id) ?? [];
    const { share: left } = plan.market[l];
    return [
      ...own.map(({ order, carrier, share, rate, bid }) => [
        id,
        from,
        to,
        order,
        carrier,
        share,
        rounded(share * forecast),
        capacities.get(bid)!,
        rounded(rate),
      ]),
      [
        id,
        from,
        to,
        own.length + 1,
        "Spot market",
        left,
        rounded(left * forecast),
        null,
        rounded(spotRates[l]),
      ],
    ];
  });
  return {
    name: "routing guide",
    columns: [
      "Lane",
      "From",
      "To",
      "Order",
      "Carrier",
      "Share",
      "Loads a period",
      "Most a period",
      inMoney("Rate"),
    ],
    rows,
  };
}

/** What the shipments said beside what was used, under the headings that override it. */
export function derivedTables(instance: TenderInstance): Table[] {
  const { derived, lanes, carriers, bids } = instance;
  if (!derived) return [];
  const training = derived.weeks.length - derived.heldOut;
  const spotRates = meanSpotRates(instance);
  const bidders = new Set(bids.map(({ carrier }) => carrier));
  const ofLanes: Table = {
    name: "derived lanes",
    columns: [
      "Lane",
      "Spot rate",
      "Spot loads behind it",
      "Incumbent",
      "Forecast used",
      "Mean spot rate used",
    ],
    rows: derived.lanes.map(({ spotRate, spotLoads, incumbent = null }, l) => [
      lanes[l].id,
      spotRate === undefined ? null : rounded(spotRate),
      rounded(spotLoads),
      incumbent,
      rounded(lanes[l].forecast),
      rounded(spotRates[l]),
    ]),
  };
  const ofCarriers: Table = {
    name: "derived carriers",
    columns: ["Carrier", "Acceptance", "Sensitivity", "Rests on"],
    rows: (derived.carriers ?? []).flatMap(({ acceptance, sensitivity, tenders }, c) =>
      bidders.has(c)
        ? [
            [
              carriers[c].id,
              acceptance,
              sensitivity,
              tenders > 0 ? `${Math.round(tenders)} tenders` : "all carriers' record",
            ],
          ]
        : [],
    ),
  };
  const ofWeeks: Table = {
    name: "derived weeks",
    columns: ["Date", "Held out", "Spend", "Spot index", ...lanes.map(({ id }) => id)],
    rows: derived.weeks.map(({ date, spend, spotIndex, volumes }, week) => [
      date,
      week < training ? "no" : "yes",
      rounded(spend),
      rounded(spotIndex),
      ...volumes,
    ]),
  };
  return [ofLanes, ofCarriers, ofWeeks].filter(({ rows }) => rows.length > 0);
}

export function tables(instance: TenderInstance, plan: TenderPlan): Table[] {
  const inMoney = (heading: string): string =>
    instance.currency ? `${heading} (${instance.currency})` : heading;
  const costed = plan.rules.some(({ cost }) => cost !== undefined);
  const optional = (value?: number | null): number | null =>
    typeof value === "number" ? rounded(value) : null;
  return [
    {
      name: "awards",
      columns: [
        "Lane",
        "Carrier",
        "Bid",
        "Share",
        inMoney("Rate"),
        "Expected loads",
        inMoney("Expected spend"),
      ],
      rows: plan.awards.map(({ lane, carrier, bid, share, rate, loads, spend }) => [
        lane,
        carrier,
        bid,
        share,
        rounded(rate),
        rounded(loads),
        rounded(spend),
      ]),
    },
    routingGuide(instance, plan, inMoney),
    {
      name: "carriers",
      columns: [
        "Carrier",
        "Lanes",
        "Share",
        "Awarded a period",
        "Discount",
        "Expected loads",
        ...["Expected spend", "Shortfall fees", "Fixed cost"].map(inMoney),
      ],
      rows: plan.carriers.map(
        ({ carrier, lanes, share, awarded, discount, loads, spend, shortfallCost, fixedCost }) => [
          carrier,
          lanes,
          ...[share, awarded, discount, loads, spend, shortfallCost, fixedCost].map(rounded),
        ],
      ),
    },
    {
      name: "market",
      columns: ["Lane", "Share not awarded", "Expected loads", inMoney("Expected spend")],
      rows: plan.market.map(({ lane, share, loads, spend }) => [
        lane,
        share,
        rounded(loads),
        rounded(spend),
      ]),
    },
    {
      name: "rules",
      columns: [
        "Rule",
        "Holds",
        "Standing",
        "Value",
        "Slack",
        ...(costed ? ["Cost", "Cost at most"].map(inMoney) : []),
      ],
      rows: plan.rules.map(({ rule, holds, words, value, slack, cost, mostCost }) => [
        rule,
        holds ? "yes" : "no",
        words,
        ...[value, slack, ...(costed ? [cost, mostCost] : [])].map(optional),
      ]),
    },
    ...derivedTables(instance),
  ];
}
