import { quote } from "@haulwise/core";
import { listWith, type Checks, type Ids } from "@haulwise/schema";
import type { ParsedFile } from "./schema.js";

type Rule = NonNullable<ParsedFile["visitRule"]>;

const MISSING_NAMED = 5;

/** The members of a set of terminals, which has a bit for each. */
export function members(set: number): number[] {
  const found: number[] = [];
  for (let terminal = 0; set >> terminal; terminal++) {
    if ((set >> terminal) & 1) found.push(terminal);
  }
  return found;
}

/** From each place to each other. The origin comes last. */
function distanceTable({ distances = [], origin }: Rule, ids: Ids, checks: Checks): number[][] {
  const places = [...ids.all, origin];
  const given = places.map((_, from) => places.map((__, to) => (from === to ? 0 : NaN)));
  if (ids.indexOf(origin) >= 0) {
    checks.fault(["visitRule", "origin"], `${quote(origin)} is a terminal. Give it another name.`);
    return given;
  }
  distances.forEach((leg, row) => {
    const path = ["visitRule", "distances", row];
    const [from, to] = (["from", "to"] as const).map((end) =>
      leg[end] === origin ? ids.all.length : ids.find(leg[end], [...path, end]),
    );
    if (from < 0 || to < 0 || from === to) return;
    if (!Number.isNaN(given[from][to])) checks.fault(path, "repeats a distance. Keep one.");
    given[from][to] = leg.distance;
  });
  return given.map((row, from) =>
    row.map((length, to) => {
      const either = Number.isNaN(length) ? given[to][from] : length;
      if (Number.isNaN(either) && from < to) {
        const pair = `${quote(places[from])} and ${quote(places[to])}`;
        checks.fault(["visitRule", "distances"], `has no distance between ${pair}. Add it.`);
      }
      return either || 0;
    }),
  );
}

/** The shortest round trip from the origin through each set, by Held and Karp's recursion. */
function shortestTours(distance: number[][]): Float64Array {
  const origin = distance.length - 1;
  const tours = new Float64Array(2 ** origin);
  const endingAt = new Float64Array(tours.length * origin);
  for (let set = 1; set < tours.length; set++) {
    const stops = members(set);
    tours[set] = Infinity;
    for (const last of stops) {
      const rest = set ^ (1 << last);
      let length = rest === 0 ? distance[origin][last] : Infinity;
      for (const before of stops) {
        if (before === last) continue;
        length = Math.min(length, endingAt[rest * origin + before] + distance[before][last]);
      }
      endingAt[set * origin + last] = length;
      tours[set] = Math.min(tours[set], length + distance[last][origin]);
    }
  }
  return tours;
}

function ruleCosts(file: ParsedFile, rule: Rule, ids: Ids, checks: Checks): Float64Array {
  const lengths = rule.distances
    ? shortestTours(distanceTable(rule, ids, checks))
    : new Float64Array(2 ** ids.all.length);
  const calls = file.terminals.map(({ callCost }) => callCost ?? rule.callCost);
  return lengths.map((length, set) =>
    members(set).reduce(
      (sum, stop) => sum + calls[stop],
      rule.fixedCost + rule.distanceCost * length,
    ),
  );
}

function reportMissing(costs: Float64Array, ids: Ids, checks: Checks): void {
  const missing = [...costs.keys()].filter((set) => Number.isNaN(costs[set]));
  for (const set of missing.slice(0, MISSING_NAMED)) {
    const names = listWith(
      "and",
      members(set).map((stop) => quote(ids.all[stop])),
    );
    checks.fault(["visitCosts"], `has no cost for a visit to ${names}. Add it, or a visitRule.`);
  }
  if (missing.length > MISSING_NAMED) {
    checks.fault(["visitCosts"], `lacks ${missing.length - MISSING_NAMED} more sets of terminals.`);
  }
}

/** The cost of a trip for each set of terminals, from the table and the rule. */
export function readVisitCosts(file: ParsedFile, ids: Ids, checks: Checks): Float64Array {
  const { visitRule, visitCosts } = file;
  const costs = visitRule
    ? ruleCosts(file, visitRule, ids, checks)
    : new Float64Array(2 ** ids.all.length).fill(NaN);
  costs[0] = 0;
  const listed = new Set<number>();
  visitCosts?.forEach(({ terminals, cost }, row) => {
    const path = ["visitCosts", row, "terminals"];
    const stops = terminals.map((id, position) => ids.find(id, [...path, position]));
    if (stops.includes(-1)) return;
    const set = stops.reduce((bits, stop) => bits | (1 << stop), 0);
    if (new Set(stops).size < stops.length)
      checks.fault(path, "names a terminal twice. Name it once.");
    else if (listed.has(set)) checks.fault(path, "repeats an earlier set of terminals. Keep one.");
    listed.add(set);
    costs[set] = cost;
  });
  if (!visitRule) {
    file.terminals.forEach(({ callCost }, row) => {
      if (callCost === undefined) return;
      checks.warn(["terminals", row, "callCost"], "is ignored, since there is no visitRule.");
    });
  }
  if (!visitRule && !visitCosts) {
    checks.fault(["visitCosts"], "is missing. List the cost of each trip, or give a visitRule.");
  } else if (new Set(ids.all).size === ids.all.length) reportMissing(costs, ids, checks);
  return costs;
}
