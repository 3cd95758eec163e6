import type { ColumnGeneration, Steps } from "./column-generation.js";
import { INTEGRALITY, type Incumbent } from "./incumbent.js";
import type { Batch, Instance, Pattern } from "./instance.js";
import { violatedTriples } from "./subset-rows.js";
import { Ties } from "./ties.js";

// Each cut is a row of the dense inverse, so they are kept few.
const ROOT_CUT_ROUNDS = 10;
const NODE_CUT_ROUNDS = 1;
const MOST_CUTS = 80;

/** The same problem with each piece as an item of its own. */
export function singlePieces({ capacity, sizes, demands }: Instance): Instance {
  const pieces = sizes.flatMap((size, item) => new Array<number>(demands[item]).fill(size));
  return { capacity, sizes: pieces, demands: pieces.map(() => 1) };
}

/**
 * Two bundles that share a bar in about half of the relaxation, the shorter of them as long as can
 * be. Short pieces fit anywhere, so where they go decides little.
 */
function choosePair(batches: readonly Batch[], ties: Ties): [number, number] | null {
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
    const score = bundles[pair[1]].size * Math.min(fraction, 1 - fraction);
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

    const pair = choosePair(relaxed.batches, ties);
    if (!pair) return false;
    const joined = yield* visit(ties.join(...pair), NODE_CUT_ROUNDS);
    if (pruned()) return true;
    const parted = yield* visit(ties.part(...pair), NODE_CUT_ROUNDS);
    return parted && joined;
  }

  const root = Ties.loose(itemOf.map((item) => best.instance.sizes[item]));
  if (yield* visit(root, ROOT_CUT_ROUNDS)) best.bound = best.bars;
}
