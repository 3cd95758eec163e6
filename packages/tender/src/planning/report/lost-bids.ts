import { sumOf } from "@haulwise/core";
import { amount, percent, type Axis, type TableFigure } from "@haulwise/figures";
import { carrierStandings, ruleStandings } from "../../award.js";
import { rateWithRejections, spotRatePerLoad } from "../../baselines.js";
import type { TenderInstance } from "../../reading/read.js";
import type { Appraisal } from "../../solving/appraise.js";
import { bidsBy, canWin, haulRange, packagesOf, type Bid } from "../../tender.js";

const LANES_SHOWN = 15;
const short = (value: number): number => Number(value.toPrecision(4));

/** On the lanes where it seems to matter most: the lowest bid that lost, and what stands against it. */
export function lostBids(
  instance: TenderInstance,
  { award, ledger }: Appraisal,
): TableFigure | null {
  const { lanes, carriers, bids, periods, currency } = instance;
  const standings = carrierStandings(instance, award);
  const paid = new Map(ledger.winners.map(({ bid, rate }) => [bid, rate]));
  const packages = packagesOf(instance);
  const cases = bidsBy(instance, "lane").flatMap((own, lane) => {
    const winners = own.filter((b) => award.has(b)).sort((a, b) => bids[b].rate - bids[a].rate);
    const [lowest] = own.toSorted((a, b) => bids[a].rate - bids[b].rate);
    const [dearest] = winners;
    if (dearest === undefined || award.has(lowest) || bids[lowest].rate >= bids[dearest].rate)
      return [];
    const share = Math.min(award.get(dearest)!, bids[lowest].mostShare);
    return [
      {
        lowest,
        dearest,
        share,
        onPaper: periods * share * lanes[lane].forecast * (bids[dearest].rate - bids[lowest].rate),
      },
    ];
  });
  if (cases.length === 0) return null;

  const obstacle = (b: number, dearest: number, share: number): string => {
    const bid: Bid = bids[b];
    const { id, capacity, fixedCost, commitment } = carriers[bid.carrier];
    const { wins, loads } = standings[bid.carrier];
    if (bid.package !== undefined)
      return `It wins only with the ${packages.get(bid.package)!.length - 1} other bids of its package`;
    const swapped = new Map(award).set(b, Math.max(share, bid.leastShare));
    const left = award.get(dearest)! - swapped.get(b)!;
    if (left >= Math.max(1e-9, bids[dearest].leastShare)) swapped.set(dearest, left);
    else swapped.delete(dearest);
    const before = ruleStandings(instance, award);
    const broken = ruleStandings(instance, swapped).find(
      ({ holds }, r) => !holds && before[r].holds,
    );
    if (broken) return `Rule: ${broken.rule}`;
    if (loads + share * lanes[bid.lane].forecast > capacity)
      return `${id}'s capacity is used on other lanes`;
    if (wins === 0 && (fixedCost > 0 || commitment))
      return `${id} wins nothing, and using it brings a ${commitment ? "commitment" : "fixed cost"}`;
    const winner = carriers[bids[dearest].carrier];
    if (standings[bids[dearest].carrier].discount)
      return `These loads count towards ${winner.id}'s discount`;
    if (winner.commitment) return `These loads count towards the commitment to ${winner.id}`;
    return bid.capacity < bids[dearest].capacity || winner.surge > carriers[bid.carrier].surge
      ? "The winner can take more in a busy period"
      : "No single cause: a smaller gap may bring it in";
  };
  const rows = cases
    .sort((a, b) => b.onPaper - a.onPaper)
    .slice(0, LANES_SHOWN)
    .map(({ lowest, dearest, share }) => {
      const [bid, winner] = [bids[lowest], bids[dearest]];
      const own = rateWithRejections(
        instance,
        bid,
        bid.rate * (1 - (standings[bid.carrier].discount?.fraction ?? 0)),
      );
      const theirs = rateWithRejections(instance, winner, paid.get(dearest));
      const rejected =
        1 - sumOf(instance.outcomes, (o) => o.probability * haulRange(instance, bid, o).accepted);
      let why =
        rejected > 0
          ? `It rejects ${percent(rejected)} of loads`
          : "The winner's discount makes it cheaper";
      if (!canWin(instance, bid))
        why =
          bid.leastShare > bid.mostShare
            ? "Its least share is more than its capacity"
            : "It is barred";
      else if (own >= spotRatePerLoad(instance, bid.lane) && own < theirs)
        why = `The market is cheaper, at ${amount(short(spotRatePerLoad(instance, bid.lane)))}`;
      else if (own < theirs) why = obstacle(lowest, dearest, share);
      return [
        lanes[bid.lane].id,
        carriers[bid.carrier].id,
        bid.rate,
        short(own),
        carriers[winner.carrier].id,
        winner.rate,
        short(theirs),
        why,
      ];
    });
  const money = (label: string): Axis => ({ label, unit: currency });
  return {
    kind: "table",
    title: "Why the lowest bid lost",
    note: `The lowest bid lost on ${amount(cases.length)} of ${amount(lanes.length)} lanes${cases.length > rows.length ? `; these ${rows.length} matter most on paper` : ""}. A real cost is a load's after any discount, with rejected loads bought at the spot rate of their period.`,
    columns: [
      { label: "Lane" },
      { label: "Lowest bid" },
      money("Rate"),
      money("Real cost"),
      { label: "Dearest winner" },
      money("Rate"),
      money("Real cost"),
      { label: "Why" },
    ],
    rows,
  };
}
