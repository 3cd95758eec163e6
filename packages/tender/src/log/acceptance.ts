import { sumOf } from "@haulwise/core";
import { foldName } from "@haulwise/tables";
import type { Load } from "./weeks.js";

/** With fewer tenders than this, a carrier's own record says less than everyone's. */
const FEWEST_TENDERS = 30;
/** Tenders are pooled by the market's premium over their rate, in steps of this. */
const PREMIUM_STEP = 0.02;
const SENSITIVITIES = Array.from({ length: 301 }, (_, k) => k / 100);
/** No answer is taken as impossible, so that one odd tender cannot decide a fit. */
const LEAST_CHANCE = 0.005;

/** How a carrier has answered its tenders. */
export interface Reliability {
  acceptance: number;
  sensitivity: number;
  /** The tenders of its own that this rests on; 0 where it is everyone's record. */
  tenders: number;
}

type Tallies = Map<number, { offered: number; accepted: number }>;

/** The likeliest sensitivity, each with the acceptance that matches the loads accepted. */
function fit(tallies: Tallies): Reliability {
  const accepted = sumOf(tallies.values(), (tally) => tally.accepted);
  const fits = SENSITIVITIES.map((sensitivity) => {
    const kept = (step: number): number => Math.max(0, 1 - sensitivity * step * PREMIUM_STEP);
    const acceptance = Math.min(
      1,
      accepted / sumOf(tallies, ([step, { offered }]) => offered * kept(step)) || 0,
    );
    const likelihood = sumOf(tallies, ([step, tally]) => {
      const chance = LEAST_CHANCE + (1 - 2 * LEAST_CHANCE) * acceptance * kept(step);
      return (
        tally.accepted * Math.log(chance) + (tally.offered - tally.accepted) * Math.log(1 - chance)
      );
    });
    return { acceptance, sensitivity, likelihood };
  });
  const { acceptance, sensitivity } = fits.reduce((best, one) =>
    one.likelihood > best.likelihood ? one : best,
  );
  return {
    acceptance: Number(acceptance.toFixed(3)),
    sensitivity,
    tenders: sumOf(tallies.values(), ({ offered }) => offered),
  };
}

/**
 * Each carrier's reliability by its name, or null if the log records no rejection. A newcomer gets
 * the record of all carriers together: taking it as perfect would hand it the tender.
 */
export function fitReliability(
  loads: readonly Load[],
  spotRateOf: (load: Load) => number | undefined,
): ((carrier: string) => Reliability) | null {
  if (!loads.some(({ status, rejectedBy }) => status === "rejected" || rejectedBy?.length))
    return null;
  const tenders = loads.filter(({ status, carrier }) => status !== "spot" && carrier !== undefined);
  // A rejection seldom gives the rate refused, so it is the last that its carrier was paid on the lane.
  const rates = new Map<string, { week: number; rate: number }[]>();
  for (const { carrier, lane, week, rate } of tenders) {
    if (rate === undefined) continue;
    for (const key of [`${lane} ${foldName(carrier!)}`, `${lane}`]) {
      const known = rates.get(key) ?? rates.set(key, []).get(key)!;
      if (known.at(-1)?.week !== week) known.push({ week, rate });
    }
  }
  const everyone: Tallies = new Map();
  const own = new Map<string, Tallies>();
  const record = (load: Load, name: string, accepted: boolean, given?: number): void => {
    const carrier = foldName(name);
    const known = rates.get(`${load.lane} ${carrier}`) ?? rates.get(`${load.lane}`);
    const nearest = (): { rate: number } | undefined =>
      known?.reduce((a, b) =>
        Math.abs(b.week - load.week) < Math.abs(a.week - load.week) ? b : a,
      );
    const step = Math.round(
      Math.max(0, spotRateOf(load)! / (given ?? nearest()?.rate ?? NaN) - 1) / PREMIUM_STEP,
    );
    if (Number.isNaN(step)) return;
    for (const tallies of [
      everyone,
      own.get(carrier) ?? own.set(carrier, new Map()).get(carrier)!,
    ]) {
      const tally = tallies.get(step) ?? tallies.set(step, { offered: 0, accepted: 0 }).get(step)!;
      tally.offered += load.loads;
      if (accepted) tally.accepted += load.loads;
    }
  };
  for (const load of tenders) record(load, load.carrier!, load.status === "contract", load.rate);
  for (const load of loads) for (const name of load.rejectedBy ?? []) record(load, name, false);
  if (everyone.size === 0) return null;
  const pooled = { ...fit(everyone), tenders: 0 };
  return (carrier) => {
    const found = fit(own.get(foldName(carrier)) ?? new Map());
    return found.tenders >= FEWEST_TENDERS ? found : pooled;
  };
}
