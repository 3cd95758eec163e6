import { createCopula, createStream, type Law } from "@haulwise/scenarios";
import { parse } from "@haulwise/schema";
import { InputError, sumOf } from "@haulwise/core";
import * as z from "zod";
import type { FleetFile, MixedFleetFile } from "./schema.js";

const MOST_REQUESTS = 2e6;
/** Durations are whole thousandths of a period, or of a day. */
const STEPS = 1000;

const shared = {
  periods: z.int().min(1).default(10).describe("Periods in the lease"),
  scenarios: z.int().min(1).default(10).describe("Scenarios a period"),
  costRatio: z
    .number()
    .positive()
    .default(2.4)
    .describe("Spot hire for all periods, over the cost of a lease"),
  loadFactor: z
    .number()
    .min(0)
    .optional()
    .describe("Spot assets on offer, as a share of a period's expected trips (default: no limit)"),
  probabilities: z.enum(["random", "equal"]).default("random").describe("The scenarios' weights"),
  durationVariation: z
    .number()
    .min(0)
    .max(3)
    .default(0.31)
    .describe("A duration's deviation over its mean"),
  durationLaw: z
    .enum(["lognormal", "uniform"])
    .default("lognormal")
    .describe("The law of a duration"),
};

/** What `generateFleet` takes. The defaults are the middle of the paper's factorial design. */
export const fleetParameters = z.strictObject({
  ...shared,
  customers: z.int().min(1).max(1000).default(4).describe("Customers"),
  meanTrips: z.number().min(0).max(1e6).default(20).describe("A customer's mean trips a period"),
  tripSpread: z
    .number()
    .min(0)
    .max(1)
    .default(0.6)
    .describe("Trips are uniform within this share of their mean"),
  meanDuration: z
    .number()
    .min(0.001)
    .max(1)
    .default(0.4)
    .describe("A trip's mean share of a period, before truncation at 1"),
  correlation: z
    .number()
    .min(-1)
    .max(1)
    .default(0)
    .describe("Between a customer's trips and their duration, as normal scores"),
});

/** What `generateMixedFleet` takes. */
export const mixedFleetParameters = fleetParameters.extend({
  types: z.int().min(1).max(12).default(3).describe("Types of asset"),
  seasons: z
    .int()
    .min(1)
    .max(12)
    .default(1)
    .describe("Parts of the horizon that have leases of their own"),
});

/** What `generateRoutedFleet` takes. */
export const routedFleetParameters = z.strictObject({
  ...shared,
  customers: z.int().min(1).max(30).default(6).describe("Customers"),
  days: z.int().min(1).max(31).default(5).describe("Days a period"),
  meanDuration: z
    .number()
    .min(0.001)
    .max(0.7)
    .default(0.3)
    .describe("A visit's mean share of a day, before truncation"),
  radius: z
    .number()
    .min(0)
    .max(0.14)
    .default(0.1)
    .describe("The longest drive from the depot, as a share of a day"),
});

type Shared = z.output<z.ZodObject<typeof shared>> & { customers: number; meanDuration: number };

function durationLaw(
  { meanDuration: mean, durationVariation, durationLaw: kind }: Shared,
  max: number,
): Law {
  const deviation = mean * durationVariation;
  if (deviation === 0) return { kind: "constant", value: mean };
  if (kind === "lognormal") return { kind, mean, deviation, max };
  const reach = Math.sqrt(3) * deviation;
  return { kind, min: Math.max(0, mean - reach), max: Math.min(max, mean + reach) };
}

/** Each scenario has a stream of its own, so instances that differ in a parameter share their luck. */
function generate(
  settings: Shared,
  laws: [trips: Law, duration: Law],
  correlation: number,
  seed: number,
): FleetFile {
  const { periods, scenarios, costRatio, loadFactor } = settings;
  if (periods * scenarios * settings.customers > MOST_REQUESTS) {
    const message = `periods × scenarios × customers may be at most ${MOST_REQUESTS}. Lower one of them.`;
    throw new InputError(message, { code: "limit-exceeded" });
  }
  const copula = createCopula({ laws, correlation, method: "gaussian" });
  const customers = Array.from({ length: settings.customers }, (_, c) => ({ id: `C${c + 1}` }));
  const drawPeriod = (period: number): FleetFile["periods"][number] => {
    const drawn = Array.from({ length: scenarios }, (_, scenario) => {
      const stream = createStream(seed, "fleet", period, scenario);
      const luck = stream.next();
      const requests = customers.map(({ id }) => {
        const [trips, duration] = copula.draw(stream);
        return { customer: id, trips, duration: Math.max(1, Math.round(duration * STEPS)) / STEPS };
      });
      return { weight: settings.probabilities === "random" ? luck : 1, requests };
    });
    const total = sumOf(drawn, ({ weight }) => weight);
    const trips =
      sumOf(drawn, ({ weight, requests }) => weight * sumOf(requests, (request) => request.trips)) /
      total;
    return {
      ...(loadFactor !== undefined && { spotAvailable: Math.round(loadFactor * trips) }),
      scenarios: drawn.map(({ weight, requests }) => ({ probability: weight / total, requests })),
    };
  };
  return {
    model: "fleet",
    version: 1,
    periodLength: 1,
    regularCost: periods / costRatio,
    spotCost: 1,
    customers,
    periods: Array.from({ length: periods }, (_, period) => drawPeriod(period)),
  };
}

/** An instance as in sections 6.1 and 7.1 of the paper: uniform trips of lognormal duration. */
export function generateFleet(
  parameters: z.input<typeof fleetParameters> = {},
  seed = 1,
): FleetFile {
  const settings = parse(fleetParameters, parameters);
  const [min, max] = [-1, 1].map((side) =>
    Math.round(settings.meanTrips * (1 + side * settings.tripSpread)),
  );
  const trips: Law = { kind: "uniform", min, max, whole: true };
  return generate(settings, [trips, durationLaw(settings, 1)], settings.correlation, seed);
}

/**
 * The same trips for several types, each dearer than the last and with fewer hours. Customers take
 * turns: one that any type may serve, one that needs at least the second, and so on.
 */
export function generateMixedFleet(
  parameters: z.input<typeof mixedFleetParameters> = {},
  seed = 1,
): MixedFleetFile {
  const { types, seasons, ...settings } = parse(mixedFleetParameters, parameters);
  const { regularCost, spotCost, ...file } = generateFleet(settings, seed);
  const { periods } = settings;
  const rounded = (value: number): number => Number(value.toPrecision(4));
  const assetTypes = Array.from({ length: types }, (_, k) => ({
    id: `T${k + 1}`,
    periodLength: rounded(1 + 0.05 * (types - 1 - k)),
    regularCost: rounded(regularCost * (1 + 0.15 * k)),
    spotCost: rounded(spotCost * (1 + 0.3 * k)),
  }));
  const parts = Math.min(seasons, periods);
  const leases = assetTypes.flatMap(({ id, regularCost: cost }) =>
    Array.from({ length: parts }, (_, s) => {
      const [from, to] = [
        Math.floor((s * periods) / parts) + 1,
        Math.floor(((s + 1) * periods) / parts),
      ];
      return {
        id: `${id} season ${s + 1}`,
        assetType: id,
        from,
        to,
        cost: rounded((1.1 * cost * (to - from + 1)) / periods),
      };
    }),
  );
  const customers = file.customers.map(({ id }, c) => ({
    id,
    ...(c % types > 0 && { assetTypes: assetTypes.slice(c % types).map((type) => type.id) }),
  }));
  return { ...file, assetTypes, ...(parts > 1 && { leases }), customers };
}

/** An instance with routing: customers in a disc round the depot, who need 1 to `days` visits. */
export function generateRoutedFleet(
  parameters: z.input<typeof routedFleetParameters> = {},
  seed = 1,
): FleetFile {
  const settings = parse(routedFleetParameters, parameters);
  const { days, radius } = settings;
  const visits: Law = { kind: "uniform", min: 1, max: days, whole: true };
  // Room for the longest drive there and back, and for rounding.
  const file = generate(
    settings,
    [visits, durationLaw(settings, 1 - 2 * radius - 4 / STEPS)],
    0,
    seed,
  );
  const stream = createStream(seed, "fleet", "locations");
  const customers = file.customers.map(({ id }) => {
    const [distance, angle] = [radius * Math.sqrt(stream.next()), 2 * Math.PI * stream.next()];
    const [x, y] = [Math.cos(angle), Math.sin(angle)].map(
      (share) => Math.round(share * distance * STEPS) / STEPS,
    );
    return { id, location: { x, y } };
  });
  return { ...file, periodLength: days, routing: { days }, customers };
}
