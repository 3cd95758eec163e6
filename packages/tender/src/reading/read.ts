import { InputError, sumOf, type Fault } from "@haulwise/core";
import { amount } from "@haulwise/figures";
import { readAwardRules } from "@haulwise/freight";
import { Checks, parse } from "@haulwise/schema";
import { deriveFromLog, type Derived } from "../log/derive.js";
import { tenderSchema, type Fields } from "../schema.js";
import type { Carrier, Discount, Lane, Outcome, Tender } from "../tender.js";
import { readBids, warnOfOddBids } from "./bids.js";
import { readParties, type Parties } from "./parties.js";
import { lacksSpotRate, listedOutcomes, readLaws, withOutlook, type Laws } from "./uncertainty.js";

const WEEKS_A_YEAR = 52;
/** Bids times outcomes. At this many, a solve takes about 2 GB. */
const MOST_OFFERS = 20_000_000;

/** A valid tender file. With laws, its `outcomes` are one sample of them. */
export interface TenderInstance extends Tender {
  name?: string;
  currency?: string;
  /** What as many periods last cost. */
  lastSpend?: number;
  /** The factors that were applied to every volume and every spot rate. */
  growth: number;
  spotFactor: number;
  laws?: Laws;
  /** What the shipments said, whether or not the file overrides it. */
  derived?: Derived;
  /** Whether the outcomes are the log's own weeks. */
  fromWeeks?: boolean;
  /** The log's latest weeks as they happened, on which no award is chosen. */
  heldOut: Outcome[];
  warnings: Fault[];
}

/** In rising order, without those that a lower threshold beats. */
function usefulDiscounts(discounts: readonly Discount[]): Discount[] {
  const sorted = discounts.toSorted((a, b) => a.loads - b.loads || b.fraction - a.fraction);
  return sorted.filter(
    ({ fraction }, k) => fraction > Math.max(0, ...sorted.slice(0, k).map((one) => one.fraction)),
  );
}

function readCarriers({ carriers }: Parties, derived?: Derived): Carrier[] {
  return carriers.map((carrier, c) => {
    const {
      id,
      fixedCost = 0,
      capacity = Infinity,
      surge = 0,
      commitment,
      discounts = [],
      hold,
      tags = [],
    } = carrier;
    return {
      id,
      fixedCost,
      capacity,
      sensitivity: carrier.sensitivity ?? derived?.carriers?.[c]?.sensitivity ?? 0,
      surge,
      commitment:
        commitment && commitment.loads * commitment.shortfallCost > 0 ? commitment : undefined,
      discounts: usefulDiscounts(discounts),
      hold,
      tags,
    };
  });
}

function readOutcomes(
  fields: Fields,
  parties: Parties,
  periods: number,
  derived: Derived | undefined,
  checks: Checks,
): Pick<TenderInstance, "outcomes" | "heldOut" | "laws"> {
  const { uncertainty } = fields;
  const known = parties.lanes.map(({ spotRate }, l) => spotRate ?? derived?.lanes[l].spotRate);
  if (uncertainty?.kind === "outcomes") {
    const listed = listedOutcomes(uncertainty.outcomes, parties, known, checks);
    return { outcomes: listed.map((outcome) => withOutlook(fields, outcome)), heldOut: [] };
  }
  const spotRates = known.map((rate, l) => rate ?? lacksSpotRate(parties.lanes[l], checks));
  if (!uncertainty && !derived)
    checks.fault(["uncertainty"], "is missing. List outcomes, or give laws or shipments.");
  checks.finish();
  if (uncertainty) {
    const laws = readLaws(
      uncertainty,
      fields,
      periods,
      parties.lanes.map(({ id }) => id),
      spotRates,
      checks,
    );
    refuseTooLarge(fields.bids.length, laws.samples);
    return { outcomes: laws.draw(laws.samples, 1, "training"), heldOut: [], laws };
  }
  const { weeks, heldOut } = derived!;
  const asOutcomes = (some: Derived["weeks"]): Outcome[] =>
    some.map(({ volumes, spotIndex }) => ({
      probability: 1 / some.length,
      volumes,
      spotRates: spotRates.map((rate) => rate * spotIndex),
    }));
  const training = weeks.length - heldOut;
  return {
    outcomes: asOutcomes(weeks.slice(0, training)).map((outcome) => withOutlook(fields, outcome)),
    heldOut: asOutcomes(weeks.slice(training)),
  };
}

export function refuseTooLarge(bids: number, outcomes: number): void {
  if (bids * outcomes <= MOST_OFFERS) return;
  throw new InputError(
    `has ${amount(bids)} bids and ${amount(outcomes)} outcomes, and their product may be at most ${amount(MOST_OFFERS)}. Use fewer outcomes, or split the tender by region.`,
    { code: "limit-exceeded" },
  );
}

/** Checks a tender's file and fills in its defaults. Throws one `InputError` with its faults. */
export function readTender(document: unknown): TenderInstance {
  const fields = parse(tenderSchema, document);
  const checks = new Checks();
  const logged = Boolean(fields.shipments?.length);
  if (fields.periods === undefined && !logged)
    checks.fault(["periods"], "is missing. Say how many periods the contract runs.");
  const { name, currency, periods = WEEKS_A_YEAR, growth = 1, spotFactor = 1 } = fields;
  const parties = readParties(fields, checks);
  checks.finish();
  const derived = logged ? deriveFromLog(fields, parties, checks) : undefined;
  const uncertain = readOutcomes(fields, parties, periods, derived, checks);
  const { outcomes, laws } = uncertain;
  refuseTooLarge(fields.bids.length, outcomes.length);

  const lanes = parties.lanes.map(({ id, from = "", to = "", tags = [], ...lane }, l): Lane => {
    const holder = lane.incumbent ?? derived?.lanes[l].incumbent;
    // An incumbent that does not bid still had the lane.
    if (holder !== undefined && parties.carrierNames.indexOf(holder) < 0) {
      parties.carriers.push({ id: holder });
      parties.carrierNames.add(holder);
    }
    const forecast =
      lane.forecast ?? laws?.means[l] ?? sumOf(outcomes, (o) => o.probability * o.volumes[l]);
    return {
      id,
      from,
      to,
      forecast,
      tags,
      incumbent: holder === undefined ? undefined : parties.carrierNames.indexOf(holder),
    };
  });
  const carriers = readCarriers(parties, derived);
  const acceptances = parties.carriers.map(
    ({ acceptance }, c) => acceptance ?? derived?.carriers?.[c]?.acceptance ?? 1,
  );
  const bids = readBids(fields, parties, lanes, acceptances, checks);
  const rules = readAwardRules(fields.rules ?? [], { lanes, carriers, bids }, checks);
  checks.finish();
  const tender = { periods, lanes, carriers, bids, rules, outcomes };
  warnOfOddBids(tender, fields, checks);
  const lastSpend = fields.lastSpend ?? (periods * (derived?.weeklySpend ?? 0) || undefined);
  return {
    ...tender,
    ...uncertain,
    name,
    currency,
    lastSpend,
    growth,
    spotFactor,
    derived,
    fromWeeks: !fields.uncertainty,
    warnings: checks.warnings,
  };
}
