import { quote, sum } from "@haulwise/core";
import { meanTotal, readTerms, signingOf, termFields, Terms, tidy } from "@haulwise/freight";
import type { TermData, Weighted } from "@haulwise/freight";
import type { NodeBuilder, StateVariable, Variable } from "@haulwise/multistage";
import type { Checks } from "@haulwise/schema";
import { isExit, type Capacities, type Drayage } from "./instance.js";
import type { ParsedFile } from "./reading/schema.js";

// Drayage as the contract terms see it: each source is a contract, each that is no spot market is
// also a carrier, and a lane is a pair of hubs, whoever serves it.

/** The source of each carrier. */
export function carrierSources({ sources }: Pick<Drayage, "sources">): number[] {
  return sources.flatMap(({ kind }, source) => (kind === "contract" ? source : []));
}

function refuseMisplaced(
  { sources, entries, exits, wholeUnits }: ParsedFile,
  checks: Checks,
): void {
  const contractual = Object.keys({ ...termFields("carrier"), ...termFields("contract") });
  sources.forEach((source, k) => {
    for (const name of source.kind === "spot" ? contractual.filter((key) => key in source) : []) {
      const message =
        "is a contract's term, and this is a spot market. Remove it, or change the kind.";
      checks.fault(["sources", k, name], message);
    }
    if (wholeUnits && ![source.capacity].flat().every(Number.isInteger)) {
      checks.fault(["sources", k, "capacity"], "must be whole, since wholeUnits is set. Round it.");
    }
  });
  for (const [list, hubs] of Object.entries({ entries, exits })) {
    hubs.forEach(({ initialStock, closingValue }, k) => {
      if (initialStock !== "free" || !closingValue) return;
      const message =
        "would pay for stock that a free initialStock makes from nothing. Give that stock.";
      checks.fault([list, k, "closingValue"], message);
    });
  }
}

/** The terms of a file whose network has been read. */
export function termsIn(file: ParsedFile, instance: Drayage, checks: Checks): { terms?: TermData } {
  const { hubs, sources, randomRates, uncertainty, periods } = instance;
  refuseMisplaced(file, checks);
  const keyOf = ({ from, to }: { from: string; to: string }): string => JSON.stringify([from, to]);
  const pairs = new Map(file.sources.flatMap(({ lanes }) => lanes).map((one) => [keyOf(one), one]));
  const described = new Map<string, number>();
  file.lanes?.forEach((lane, k) => {
    const ends = `from ${quote(lane.from)} to ${quote(lane.to)}`;
    if (!pairs.has(keyOf(lane))) checks.fault(["lanes", k], `no source serves a lane ${ends}.`);
    if (described.has(keyOf(lane)))
      checks.fault(["lanes", k], `repeats the lane ${ends}. List it once.`);
    described.set(keyOf(lane), k);
  });
  const flows = uncertainty.kind === "laws" ? uncertainty.process : uncertainty.periods;
  const width = hubs.length + randomRates.length;
  const demands = new Map(hubs.map(({ id }, h) => [id, meanTotal(flows, h, width)]));
  const leadingTo = new Map<string, number>();
  for (const { to } of pairs.values()) leadingTo.set(to, (leadingTo.get(to) ?? 0) + 1);
  const lanes = [...pairs].map(([key, { from, to }]) => {
    const k = described.get(key) ?? -1;
    const given = file.lanes?.[k];
    const demand = demands.get(to)! / leadingTo.get(to)!;
    return { id: given?.id ?? `${from}-${to}`, path: ["lanes", k], given: given ?? {}, demand };
  });
  const positions = new Map([...pairs.keys()].map((key, lane) => [key, lane]));
  const carriers = carrierSources(instance);
  const contracts = sources.map(({ id, kind }, k) => ({
    ...{ id, path: ["sources", k], given: file.sources[k], carrier: carriers.indexOf(k) },
    lanes: kind === "spot" ? [] : file.sources[k].lanes.map((one) => positions.get(keyOf(one))!),
  }));
  const sites = (["entries", "exits"] as const).flatMap((list) =>
    file[list].map((given, k) => ({ id: given.id, path: [list, k], given })),
  );
  return readTerms(
    { given: file, periods, carriers: carriers.map((k) => contracts[k]), contracts, lanes, sites },
    checks,
  );
}

/** Draws from a law can far exceed its mean. */
const BEYOND_MEAN = 100;

/** More containers than any period can have to move. */
function mostToMove({ hubs, randomRates, uncertainty }: Drayage): number {
  const inflow = (h: number): number =>
    uncertainty.kind === "laws"
      ? BEYOND_MEAN * meanTotal(uncertainty.process, h, hubs.length + randomRates.length)
      : sum(
          uncertainty.periods.map((all) => all.reduce((top, o) => Math.max(top, o.values[h]), 0)),
        );
  return sum(
    hubs.map((hub, h) => {
      if (isExit(hub)) return 0;
      return inflow(h) + (hub.initialStock === "free" ? hub.limit : hub.initialStock);
    }),
  );
}

/** Adds the terms to the start. A source's volume is a number where it is not being chosen. */
export function signTerms(
  instance: Drayage,
  node: NodeBuilder,
  { chosen, volumes }: { chosen: Variable[] | null; volumes: (Weighted[] | number)[] },
  states: readonly StateVariable[],
): void {
  if (!instance.terms) return;
  const all = Terms.of(instance);
  const { periods } = instance;
  const movable = mostToMove(instance);
  const contracts = instance.sources.map(({ id, maxCapacity }, source) => {
    // Under a stated limit of 1e8, a binary that a solver takes for 0 would let loads through.
    const most = Math.min(sum(maxCapacity), periods * all.useful(source, movable, periods));
    return { id, volume: volumes[source], least: Math.min(1, most), most };
  });
  const terms = chosen ? all : Terms.of({ terms: all.afterSigning() });
  const opened = states.map((state) => node.outgoing(state));
  terms.sign(signingOf(node, chosen ?? [], contracts), opened);
}

/** The most that a source hauls in a period. */
export function usableCapacity(instance: Drayage, source: number, period: number): number {
  const part = Terms.of(instance).usable(source);
  const capacity = instance.sources[source].capacity[period];
  return part === 1 ? capacity : tidy(part * capacity);
}

/** The terms' states once the instance's own capacities are signed. */
export function openingTerms(instance: Drayage): number[] {
  return Terms.of(instance).opening(instance.sources.map(({ capacity }) => sum(capacity)));
}

/** A sentence on each rule or package that these capacities break. */
export function termsBroken(instance: Drayage, capacities: Capacities): string[] {
  return Terms.of(instance).broken(capacities.map(sum));
}
