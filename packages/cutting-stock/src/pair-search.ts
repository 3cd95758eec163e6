import type { ColumnGeneration, Steps } from "./column-generation.js";
import { INTEGRALITY, type Incumbent } from "./incumbent.js";
import type { Batch, Instance, Pattern } from "./instance.js";
import { violatedTriples } from "./subset-rows.js";
import { Ties } from "./ties.js";

const ROOT_CUT_ROUNDS = +(globalThis.process.env.RR ?? 10);
const NODE_CUT_ROUNDS = +(globalThis.process.env.NR ?? 1);
const MOST_CUTS = +(globalThis.process.env.MC ?? 80);
const HI = +(globalThis.process.env.HI ?? 0);
const nameOf = (pair, ties) => pair.map((a) => ties.bundles[a].size).join();
const RULE = +(globalThis.process.env.RULE ?? 0);

/** The same problem with each piece as an item of its own. */
export function singlePieces({ capacity, sizes, demands }: Instance): Instance {
  const pieces = sizes.flatMap((size, item) => new Array<number>(demands[item]).fill(size));
  return { capacity, sizes: pieces, demands: pieces.map(() => 1) };
}

/** Two bundles that share a bar in part of the relaxation, long and often together by choice. */
function choosePair(batches: readonly Batch[], ties: Ties, history: Map<string, number>): [number, number] | null {
  const { bundles, bundleOf } = ties;
  const twins = ties.twins();
  const shares = new Map<number, { pair: [number, number]; bars: number }>();
  for (const { pattern, bars } of batches) {
    const held = [...new Set(pattern.items.map((piece) => bundleOf[piece]))].sort((a, b) => a - b);
    held.forEach((a, k) => {
      for (const b of held.slice(k + 1)) {
        const key = twins[a] * bundles.length + twins[b];
        shares.set(key, { pair: [a, b], bars: bars + (shares.get(key)?.bars ?? 0) });
      }
    });
  }
  let chosen: [number, number] | null = null;
  let highest = -Infinity;
  for (const { pair, bars } of shares.values()) {
    const fraction = bars - Math.floor(bars + INTEGRALITY);
    const size = bundles[pair[0]].size + bundles[pair[1]].size;
    const small = bundles[pair[1]].size, bal = Math.min(fraction, 1 - fraction);
    const score = fraction < INTEGRALITY ? -1 : [size * bal, small, small * bal, small * small * bal, small * bundles[pair[0]].size * bal][RULE] * (1 + HI * (history.get(nameOf(pair, ties)) ?? 0));
    if (score > highest) [chosen, highest] = [pair, score];
  }
  return chosen;
}

/**
 * Branch-cut-and-price on single pieces, with Ryan and Foster's rule: two pieces share a bar, or
 * they do not. Both branches move the bound, so it proves what diving cannot. `generation` must be
 * of `singlePieces(best.instance)`.
 */
export function* searchPairs(generation: ColumnGeneration, best: Incumbent): Steps<void> {
  const { master } = generation;
  const history = new Map<string, number>();
  const itemOf = best.instance.demands.flatMap((n, item) => new Array<number>(n).fill(item));
  const byItem = ({ items: pieces }: Pattern): Pattern => {
    const all = pieces.map((piece) => itemOf[piece]);
    const items = [...new Set(all)];
    return { items, counts: items.map((item) => all.lastIndexOf(item) - all.indexOf(item) + 1) };
  };

  /** Whether it is proven that nothing below this node beats the incumbent. */
  function* visit(ties: Ties, cutRounds: number): Steps<boolean> {
    best.nodes++;
    const relaxed = yield* generation.relax(ties, best.bars - 1, best.bound);
    const pruned = (): boolean => Math.max(best.bound, relaxed.bars) >= best.bars;
    if (pruned()) return true;
    best.round(relaxed.batches.map(({ pattern, bars }) => ({ pattern: byItem(pattern), bars })));
    if (pruned()) return true;

    const cuts = cutRounds > 0 ? violatedTriples(relaxed.batches, ties) : [];
    if (master.cuts.length + cuts.length > MOST_CUTS) master.dropIdleCuts();
    if (cuts.length > 0 && master.cuts.length < MOST_CUTS) {
      for (const cut of cuts) master.addCut(cut);
      return yield* visit(ties, cutRounds - 1);
    }

    const pair = choosePair(relaxed.batches, ties, history);
 if (globalThis.process.env.T) console.log(ties.demands.length - ties.bundles.length, relaxed.objective.toFixed(5), master.cuts.length, pair?.map(a=>ties.bundles[a].size).join());
    if (!pair) return false;
    const from = best.nodes;
    const joined = yield* visit(ties.join(...pair), NODE_CUT_ROUNDS);
    if (pruned()) return true;
    const parted = yield* visit(ties.part(...pair), NODE_CUT_ROUNDS);
    history.set(nameOf(pair, ties), (history.get(nameOf(pair, ties)) ?? 0) + 1 / (best.nodes - from) ** 2);
    return parted && joined;
  }

  const root = Ties.loose(itemOf.map((item) => best.instance.sizes[item]));
  if (yield* visit(root, ROOT_CUT_ROUNDS)) best.bound = best.bars;
}
