import { sumOf } from "@haulwise/core";
import {
  haulRange,
  meanSpotRates,
  packagesOf,
  canWin,
  type Award,
  type Bid,
  type Tender,
} from "./tender.js";

/** The cheapest bids first, each taking all that it can, with no thought of rules or rejections. */
function cheapestFirst(tender: Tender, eligible: (bid: Bid) => boolean): Award {
  const { lanes, carriers, bids } = tender;
  const open = lanes.map(() => 1);
  const room = carriers.map(({ capacity }) => capacity);
  const pairs = new Set<string>();
  const award = new Map<number, number>();
  for (const b of [...bids.keys()].sort((x, y) => bids[x].rate - bids[y].rate)) {
    const { lane, carrier, leastShare, mostShare } = bids[b];
    const share = Math.min(open[lane], mostShare, room[carrier] / lanes[lane].forecast || 0);
    if (!eligible(bids[b]) || !canWin(tender, bids[b]) || pairs.has(`${lane} ${carrier}`)) continue;
    if (share < Math.max(leastShare, 1e-9)) continue;
    award.set(b, share);
    pairs.add(`${lane} ${carrier}`);
    open[lane] -= share;
    room[carrier] -= share * lanes[lane].forecast;
  }
  // A package's price holds only if all of it wins.
  const split = [...packagesOf(tender)].filter(
    ([, own]) => own.some((b) => award.has(b)) && !own.every((b) => award.has(b)),
  );
  const names = new Set<string | undefined>(split.map(([name]) => name));
  return names.size === 0
    ? award
    : cheapestFirst(tender, (bid) => eligible(bid) && !names.has(bid.package));
}

/** The awards that need no solver, and may break rules. */
export const RULES_OF_THUMB = {
  "lowest-bid": (tender: Tender): Award => cheapestFirst(tender, () => true),
  incumbent: (tender: Tender): Award =>
    cheapestFirst(tender, ({ lane, carrier }) => tender.lanes[lane].incumbent === carrier),
  "no-contract": (): Award => new Map(),
};

/** One sure period, in which every tender is accepted. */
function onPaper(tender: Tender, spotRates: number[], rateOf: (bid: Bid) => number): Tender {
  return {
    ...tender,
    carriers: tender.carriers.map((carrier) => ({ ...carrier, sensitivity: 0 })),
    bids: tender.bids.map((bid) => ({ ...bid, acceptance: 1, rate: rateOf(bid) })),
    outcomes: [
      { probability: 1, volumes: tender.lanes.map(({ forecast }) => forecast), spotRates },
    ],
  };
}

/** The mean over a lane's loads, which weighs busy periods more. Its plain mean if it has none. */
function meanPerLoad(
  { outcomes }: Tender,
  lane: number,
  of: (outcome: Tender["outcomes"][number]) => number,
): number {
  const loads = sumOf(outcomes, (o) => o.probability * o.volumes[lane]);
  return sumOf(outcomes, (o) => o.probability * (loads > 0 ? o.volumes[lane] / loads : 1) * of(o));
}

/** What a load tendered to a bid comes to, with the rejected ones going at the spot rate of their period. */
export function rateWithRejections(tender: Tender, bid: Bid, rate = bid.rate): number {
  return meanPerLoad(tender, bid.lane, (outcome) => {
    const { accepted } = haulRange(tender, bid, outcome);
    return accepted * rate + (1 - accepted) * outcome.spotRates[bid.lane];
  });
}

export function spotRatePerLoad(tender: Tender, lane: number): number {
  return meanPerLoad(tender, lane, ({ spotRates }) => spotRates[lane]);
}

/** The sure problems that sourcing tools solve in place of the real one. Their awards keep every rule. */
export const FORECASTS = {
  forecast: (tender: Tender): Tender => onPaper(tender, meanSpotRates(tender), ({ rate }) => rate),
  scorecard: (tender: Tender): Tender =>
    onPaper(
      tender,
      tender.lanes.map((_, lane) => spotRatePerLoad(tender, lane)),
      (bid) => rateWithRejections(tender, bid),
    ),
};

/** A simple way to award a tender. */
export type Baseline = keyof typeof FORECASTS | keyof typeof RULES_OF_THUMB;

/** Each baseline, to complete "saves 1,200 over …". */
export const BASELINE_NAMES: Record<Baseline, string> = {
  forecast: "the forecast's award",
  scorecard: "the scorecard's award",
  "lowest-bid": "the lowest bids",
  incumbent: "the incumbents",
  "no-contract": "the market alone",
};
