import { sum, sumOf } from "@haulwise/core";
import { carrierStandings } from "../award.js";
import { haulRange, type Award, type Outcome, type Tender } from "../tender.js";
import { Circulation, HUB, type Arc } from "./circulation.js";

/** Loads below this part of a period's volume are rounding. */
const NEGLIGIBLE = 1e-13;

/** One period under an award. `hauls` and `accepted` go by winner, and the other lists by lane or carrier. */
export interface Period {
  hauls: number[];
  accepted: number[];
  spotLoads: number[];
  shortfallCosts: number[];
  spotCost: number;
  cost: number;
}

/**
 * Runs periods under one award, exactly. Each winner first hauls what it is owed. The rest is a
 * circulation from the market, through lanes and bids to carriers, and back.
 */
export class Dispatcher {
  /** The winning bids' positions, their shares, and their rates after any discount. */
  readonly winners: { bid: number; share: number; rate: number }[];
  readonly fixedCost: number;
  private readonly used: boolean[];
  private readonly arcs: Record<"lanes" | "hauls" | "committed" | "further", Arc[]>;
  private readonly circulation: Circulation;

  constructor(
    private readonly tender: Tender,
    award: Award,
  ) {
    const { lanes, carriers, bids } = tender;
    const standings = carrierStandings(tender, award);
    this.used = standings.map(({ wins }) => wins > 0);
    this.fixedCost = sumOf(carriers, ({ fixedCost }, c) => (this.used[c] ? fixedCost : 0));
    this.winners = [...award].map(([bid, share]) => ({
      bid,
      share,
      rate: bids[bid].rate * (1 - (standings[bids[bid].carrier].discount?.fraction ?? 0)),
    }));
    const arc = (from: number, to: number, cost = 0): Arc => ({
      from,
      to,
      cost,
      capacity: 0,
      flow: 0,
    });
    const carrierNode = (c: number): number => 1 + lanes.length + c;
    this.arcs = {
      lanes: lanes.map((_, lane) => arc(HUB, 1 + lane)),
      hauls: this.winners.map(({ bid }) => arc(1 + bids[bid].lane, carrierNode(bids[bid].carrier))),
      committed: carriers.map(({ commitment }, c) =>
        arc(carrierNode(c), HUB, -(commitment?.shortfallCost ?? 0)),
      ),
      further: carriers.map((_, c) => arc(carrierNode(c), HUB)),
    };
    this.circulation = new Circulation(
      carrierNode(carriers.length),
      Object.values(this.arcs).flat(),
    );
  }

  run(outcome: Outcome): Period {
    const { tender, arcs, winners } = this;
    const spotLoads = [...outcome.volumes];
    const hauled = tender.carriers.map(() => 0);
    const haul = (winner: number, loads: number): number => {
      const { lane, carrier } = tender.bids[winners[winner].bid];
      spotLoads[lane] -= loads;
      hauled[carrier] += loads;
      return loads;
    };
    const accepted: number[] = [];
    const owed = winners.map(({ bid: b, share, rate }, winner) => {
      const bid = tender.bids[b];
      const range = haulRange(tender, bid, outcome);
      // An award that is priced although it is too large still moves no load twice.
      const room = Math.min(
        spotLoads[bid.lane],
        tender.carriers[bid.carrier].capacity - hauled[bid.carrier],
      );
      const least = Math.max(0, Math.min(range.least * share, range.ceiling, room));
      arcs.hauls[winner].capacity = Math.max(
        0,
        Math.min(range.most * share, range.ceiling) - least,
      );
      arcs.hauls[winner].cost = rate - outcome.spotRates[bid.lane];
      accepted.push(range.accepted);
      return haul(winner, least);
    });
    arcs.lanes.forEach((arc, lane) => (arc.capacity = Math.max(0, spotLoads[lane])));
    const committed = tender.carriers.map(({ commitment }, c) =>
      this.used[c] ? (commitment?.loads ?? 0) : 0,
    );
    tender.carriers.forEach(({ capacity }, c) => {
      arcs.committed[c].capacity = Math.max(0, Math.min(committed[c], capacity) - hauled[c]);
      arcs.further[c].capacity = Math.max(0, capacity - hauled[c] - arcs.committed[c].capacity);
    });
    this.circulation.solve(NEGLIGIBLE * sum(outcome.volumes));

    const hauls = owed.map((least, winner) => least + haul(winner, arcs.hauls[winner].flow));
    const shortfallCosts = tender.carriers.map(
      ({ commitment }, c) =>
        Math.max(0, committed[c] - hauled[c]) * (commitment?.shortfallCost ?? 0),
    );
    const contractCost = sumOf(hauls, (loads, winner) => loads * winners[winner].rate);
    const spotCost = sumOf(spotLoads, (loads, lane) => loads * outcome.spotRates[lane]);
    const cost = contractCost + spotCost + sum(shortfallCosts);
    return { hauls, accepted, spotLoads, shortfallCosts, spotCost, cost };
  }
}

/** The whole contract's cost if every period were this outcome, for each outcome. */
export function totalsOf(tender: Tender, award: Award, outcomes = tender.outcomes): number[] {
  const dispatcher = new Dispatcher(tender, award);
  return outcomes.map(
    (outcome) => dispatcher.fixedCost + tender.periods * dispatcher.run(outcome).cost,
  );
}
