import { sumOf } from "@haulwise/core";
import { median } from "../reading/bids.js";
import { groupBy, type Load } from "./weeks.js";

const SWEEPS = 25;
/** A week's index leans on its neighbours as much as on this many loads of its own. */
const NEIGHBOUR_LOADS = 0.5;
/** A lane's spot rate leans on its contract rates as much as on this many spot loads. */
const CONTRACT_LOADS = 2;

/** The spot market in a log: a load costs its lane's rate times its week's index. */
export interface Market {
  /** The mean over the training weeks is 1. */
  index: number[];
  /** Undefined for a lane with no price at all. */
  spotRates: (number | undefined)[];
  /** The spot loads that each lane's rate rests on. With none, it comes from the lane's contract rates. */
  spotLoads: number[];
}

function meanOf(loads: readonly Load[], value: (load: Load) => number): number {
  return sumOf(loads, (load) => load.loads * value(load)) / sumOf(loads, (load) => load.loads);
}

/**
 * Fits lanes and weeks together, by alternating means of log prices. A plain mean would overstate
 * a lane's rate, since most spot loads move in tight weeks. Lanes' rates rest on training weeks alone.
 */
export function fitMarket(
  loads: readonly Load[],
  isSpot: (load: Load) => boolean,
  lanes: number,
  weeks: number,
  training: number,
): Market {
  const priced = loads.filter(({ rate, status }) => rate !== undefined && status !== "rejected");
  const spot = priced.filter(isSpot);
  const early = ({ week }: Load): boolean => week < training;
  const onLane = groupBy(spot.filter(early), lanes, ({ lane }) => lane);
  const inWeek = groupBy(
    spot.filter(({ lane }) => onLane[lane].length > 0),
    weeks,
    ({ week }) => week,
  );
  const levels = new Array<number>(weeks).fill(0);
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    const bases = onLane.map((own) =>
      meanOf(own, ({ rate, week }) => Math.log(rate!) - levels[week]),
    );
    inWeek.forEach((own, week) => {
      const next = week + 1 === training ? [] : levels.slice(week + 1, week + 2);
      const neighbours = [...levels.slice(Math.max(0, week - 1), week), ...next];
      const leaning = NEIGHBOUR_LOADS * sumOf(neighbours, (level) => level / neighbours.length);
      // Counted by row, so that the unit of volume does not matter.
      levels[week] =
        (sumOf(own, ({ rate, lane }) => Math.log(rate!) - bases[lane]) + leaning) /
        (own.length + NEIGHBOUR_LOADS);
    });
  }
  const mean = sumOf(levels.slice(0, training), Math.exp) / training;
  const index = levels.map((level) => Math.exp(level) / mean);
  const own = onLane.map((rows) => meanOf(rows, ({ rate, week }) => rate! / index[week]));
  const contractRates = groupBy(priced, lanes, ({ lane }) => lane).map((rows) =>
    // A lane that began in the held-out weeks has nothing else to go by.
    meanOf(
      rows.some(early) ? rows.filter(early) : rows,
      (load) => load.rate! / (isSpot(load) ? index[load.week] : 1),
    ),
  );
  const premium =
    median(own.map((rate, lane) => rate / contractRates[lane]).filter(Number.isFinite)) || 1;
  return {
    index,
    spotRates: own.map((rate, lane) => {
      const trust = onLane[lane].length / (onLane[lane].length + CONTRACT_LOADS);
      return trust * (rate || 0) + (1 - trust) * premium * contractRates[lane] || undefined;
    }),
    spotLoads: onLane.map((rows) => sumOf(rows, (load) => load.loads)),
  };
}
