import { listWith, Run, sumOf, type RunOptions } from "@haulwise/core";
import type { AwardRule } from "@haulwise/freight";
import type { Solver } from "@haulwise/lp";
import { ruleStandings, shareInWords } from "./award.js";
import { anyAward } from "./decomposition/repair.js";
import type { Award, Tender } from "./tender.js";

/** How many smaller sets are looked at, once an irreducible one is known. */
const MOST_SETS = 20_000;
const SUBJECTS_NAMED = 5;

/** A rule or a hold: something that the buyer asked for, and can drop. */
interface Demand {
  words: string;
  keptBy(award: Award): boolean;
  /** A rule's position, or the bid or carrier that is held. */
  source: number | object;
}

function demandsOf(tender: Tender): Demand[] {
  const rules = tender.rules.map((rule, r): Demand => ({
    words: `rule ${r + 1} (${rule.words})`,
    keptBy: (award) => ruleStandings({ ...tender, rules: [rule] }, award)[0].holds,
    source: r,
  }));
  const held = <Item extends Tender["bids" | "carriers"][number]>(
    items: Item[],
    noun: string,
    wins: (award: Award, at: number) => boolean,
  ): Demand[] =>
    items.flatMap((item, at) =>
      item.hold
        ? [
            {
              words: `the ${item.hold === "locked" ? "lock" : "bar"} on ${noun} ${item.id}`,
              keptBy: (award: Award) => wins(award, at) === (item.hold === "locked"),
              source: item,
            },
          ]
        : [],
    );
  return [
    ...rules,
    ...held(tender.carriers, "carrier", (award, c) =>
      [...award.keys()].some((b) => tender.bids[b].carrier === c),
    ),
    ...held(tender.bids, "bid", (award, b) => award.has(b)),
  ];
}

function withOnly(tender: Tender, demands: readonly Demand[]): Tender {
  const kept = new Set(demands.map(({ source }) => source));
  const freed = <Item extends object>(item: Item): Item =>
    kept.has(item) ? item : { ...item, hold: undefined };
  return {
    ...tender,
    rules: tender.rules.filter((_, r) => kept.has(r)),
    bids: tender.bids.map(freed),
    carriers: tender.carriers.map(freed),
  };
}

function* subsets<Item>(items: readonly Item[], size: number): Generator<Item[]> {
  if (size === 0) return yield [];
  for (const [k, item] of items.entries())
    for (const rest of subsets(items.slice(k + 1), size - 1)) yield [item, ...rest];
}

/** Why a rule fails on its own, where the bids alone show it. */
function shortOfBids({ bids, lanes }: Tender, { min, limits }: AwardRule): string {
  const reaches = limits.map(({ subject, bids: own, whole }) => {
    const able = own
      .map((b) => bids[b])
      .filter(({ leastShare, mostShare }) => leastShare <= mostShare);
    if (whole === undefined)
      return { subject, most: new Set(able.map(({ carrier }) => carrier)).size, shown: String };
    const onLane = new Map<number, number>();
    for (const { lane, mostShare } of able)
      onLane.set(lane, Math.min(1, (onLane.get(lane) ?? 0) + mostShare));
    return {
      subject,
      most: sumOf(onLane, ([lane, share]) => share * lanes[lane].forecast) / whole,
      shown: shareInWords,
    };
  });
  const short = reaches.filter(({ most }) => most < min);
  if (short.length === 0) return "The bids' capacities, least shares and packages do not allow it.";
  const named = short
    .slice(0, SUBJECTS_NAMED)
    .map(({ subject, most, shown }) => shown(most) + (subject ? ` for ${subject}` : ""));
  if (short.length > named.length) named.push(`too few for ${short.length - named.length} more`);
  return `The bids allow only ${listWith("and", named)}.`;
}

/** For a tender that no award satisfies: a smallest set of its rules and holds that conflict, in words. */
export async function explainConflict(
  tender: Tender,
  solver: Solver,
  options: RunOptions,
): Promise<string> {
  const run = new Run(options);
  const all = demandsOf(tender);
  /** For each award found, the demands that it keeps: no set within one of these can conflict. */
  const satisfiable: Set<Demand>[] = [new Set(all.filter(({ keptBy }) => keptBy(new Map())))];
  let proven = true;
  const conflicts = async (demands: Demand[]): Promise<boolean> => {
    if (satisfiable.some((kept) => demands.every((demand) => kept.has(demand)))) return false;
    const award = run.stopped
      ? undefined
      : await anyAward(withOnly(tender, demands), solver, run.share("half"));
    if (award)
      satisfiable.push(new Set([...demands, ...all.filter(({ keptBy }) => keptBy(award))]));
    proven &&= award !== undefined;
    return award === null;
  };
  let found = all;
  for (const demand of all) {
    const rest = found.filter((other) => other !== demand);
    if (await conflicts(rest)) found = rest;
  }
  let looked = 0;
  for (let size = 1; size < found.length; size++) {
    for (const demands of subsets(all, size)) {
      if (size >= found.length || ++looked > MOST_SETS) break;
      if (await conflicts(demands)) found = demands;
    }
  }
  const words = listWith(
    "and",
    found.map((demand) => demand.words),
  );
  if (found.length > 1) {
    const mend = proven
      ? "Loosen or drop one: any fewer of them can hold together."
      : "Time ran out before fewer could be tried.";
    return `No award keeps all of these: ${words}. ${mend}`;
  }
  const { source } = found[0];
  const why =
    typeof source === "number"
      ? shortOfBids(tender, tender.rules[source])
      : "The bids' own terms do not allow it.";
  return `No award keeps ${words}. ${why}`;
}
