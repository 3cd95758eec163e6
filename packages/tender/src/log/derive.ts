import { quote, sum, sumOf } from "@haulwise/core";
import { counted } from "@haulwise/figures";
import type { Checks } from "@haulwise/schema";
import { foldName } from "@haulwise/tables";
import { median } from "../reading/bids.js";
import type { Parties } from "../reading/parties.js";
import type { Fields } from "../schema.js";
import { fitReliability, type Reliability } from "./acceptance.js";
import { fitMarket } from "./market.js";
import { groupBy, readWeeks, type Load } from "./weeks.js";

const HELD_OUT_WEEKS = 8;
const WEEKS_A_YEAR = 52;
/** A lane's incumbent is whoever hauled most under contract in this many latest weeks. */
const INCUMBENT_WEEKS = 26;
const FEW_WEEKS = 26;

/** What a shipment log says. The lists go by week, by lane or by carrier. */
export interface Derived {
  weeks: { date: string; volumes: number[]; spotIndex: number; spend: number }[];
  /** How many of the latest weeks are kept aside to test the award. */
  heldOut: number;
  lanes: { spotRate?: number; spotLoads: number; incumbent?: string }[];
  /** Null where the log records no rejection. */
  carriers: Reliability[] | null;
  /** The mean spend and loads a week, over the latest year. */
  weeklySpend: number;
  weeklyLoads: number;
}

function incumbentOf(loads: readonly Load[], since: number): string | undefined {
  const contracted = loads.filter(
    ({ status, carrier }) => status === "contract" && carrier !== undefined,
  );
  const recent = contracted.filter(({ week }) => week >= since);
  const hauled = new Map<string, { name: string; loads: number }>();
  for (const { carrier, loads: count } of recent.length > 0 ? recent : contracted) {
    const key = foldName(carrier!);
    hauled.set(key, { name: carrier!, loads: count + (hauled.get(key)?.loads ?? 0) });
  }
  return [...hauled.values()].sort((a, b) => b.loads - a.loads)[0]?.name;
}

export function deriveFromLog(fields: Fields, parties: Parties, checks: Checks): Derived {
  const { dates, loads } = readWeeks(fields.shipments!, parties, checks);
  const note = (message: string): void => checks.warn(["shipments"], message);
  const heldOut = fields.uncertainty
    ? 0
    : (fields.heldOutWeeks ?? Math.min(HELD_OUT_WEEKS, Math.floor(dates.length / 5)));
  const training = dates.length - heldOut;
  if (training < 1)
    checks.fault(
      ["heldOutWeeks"],
      `must be fewer than the ${counted(dates.length, "week")} of shipments.`,
    );
  if (loads.length === 0)
    checks.fault(
      ["shipments"],
      "has no load on any of the tender's lanes. Name lanes as the bids do.",
    );
  checks.finish();
  if (training < FEW_WEEKS && !fields.uncertainty) {
    note(
      `The award rests on only ${counted(training, "week")}, which may miss a tight market. A year or two is better.`,
    );
  }

  const marksSpot = loads.some(({ status }) => status === "spot");
  if (!marksSpot)
    note(
      "No row is marked as spot, so all prices paid stand in for the market, which understates its swings. Add a status.",
    );
  const market = fitMarket(
    loads,
    ({ status }) => !marksSpot || status === "spot",
    parties.lanes.length,
    dates.length,
    training,
  );
  // A one-off lane that nobody bids on must not hold up a tender for want of a price.
  const unpriced = [...parties.lanes.keys()].filter(
    (lane) => parties.lanes[lane].path[0] === "shipments" && !market.spotRates[lane],
  );
  const typical = median(market.spotRates.flatMap((rate) => rate ?? []));
  if (unpriced.length > 0 && typical > 0) {
    for (const lane of unpriced) market.spotRates[lane] = typical;
    note(
      `No price is known on ${counted(unpriced.length, "lane")} without bids, such as ${quote(parties.lanes[unpriced[0]].id)}. The median lane's is used.`,
    );
  }
  const spotRateOf = ({ lane, week }: Load): number =>
    (parties.lanes[lane].spotRate ?? market.spotRates[lane] ?? NaN) * market.index[week];
  const reliability = fitReliability(
    loads.filter(({ week }) => week < training),
    spotRateOf,
  );
  if (!reliability && parties.carriers.some(({ acceptance }) => acceptance === undefined)) {
    note(
      "It records no rejections, so a carrier that has no acceptance is taken to accept every load.",
    );
  }

  const moved = loads.filter(({ status }) => status !== "rejected");
  const onLane = groupBy(moved, parties.lanes.length, ({ lane }) => lane);
  const usualRates = onLane.map((own, lane) => {
    const priced = own.filter(({ rate }) => rate !== undefined);
    return (
      sumOf(priced, ({ rate }) => rate! / priced.length) || (parties.lanes[lane].spotRate ?? 0)
    );
  });
  const weeks = groupBy(moved, dates.length, ({ week }) => week).map((own, week) => {
    const volumes = parties.lanes.map(() => 0);
    for (const load of own) volumes[load.lane] += load.loads;
    const spend = sumOf(own, (load) => load.loads * (load.rate ?? usualRates[load.lane]));
    return { date: dates[week], volumes, spotIndex: market.index[week], spend };
  });
  const year = weeks.slice(-WEEKS_A_YEAR);
  const anyPrice = moved.some(({ rate }) => rate !== undefined);
  return {
    weeks,
    heldOut,
    lanes: onLane.map((own, lane) => ({
      spotRate: market.spotRates[lane],
      spotLoads: marksSpot ? market.spotLoads[lane] : 0,
      incumbent: incumbentOf(own, dates.length - INCUMBENT_WEEKS),
    })),
    carriers: reliability && parties.carriers.map(({ id }) => reliability(id)),
    weeklySpend: anyPrice ? sumOf(year, ({ spend }) => spend) / year.length : 0,
    weeklyLoads: sumOf(year, ({ volumes }) => sum(volumes)) / year.length,
  };
}
