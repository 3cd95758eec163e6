import type { Instance } from "./instance.js";

/** The quotient rounded up, and 0 for a negative one. */
export function divideUp(dividend: bigint, divisor: bigint): number {
  return dividend <= 0n ? 0 : Number((dividend + divisor - 1n) / divisor);
}

/**
 * Martello and Toth's bound L2. Each piece longer than half a bar needs a bar of its own. For each
 * threshold, the short pieces at least that long fill the room beside those, and then new bars.
 */
export function martelloTothBound({ capacity, sizes, demands }: Instance): number {
  let long = 0;
  let longPieces = 0;
  for (; long < sizes.length && 2 * sizes[long] > capacity; long++) longPieces += demands[long];
  let best = longPieces;
  // As the threshold falls, more short pieces count and more of the room can be used.
  let overflow = 0n;
  let roomy = long - 1;
  for (let item = long; item < sizes.length; item++) {
    overflow += BigInt(sizes[item]) * BigInt(demands[item]);
    for (; roomy >= 0 && capacity - sizes[roomy] >= sizes[item]; roomy--) {
      overflow -= BigInt(capacity - sizes[roomy]) * BigInt(demands[roomy]);
    }
    best = Math.max(best, longPieces + divideUp(overflow, BigInt(capacity)));
  }
  return best;
}

/** No bar holds more of the longest pieces than it has room for of the shortest among them. */
function countingBound({ capacity, sizes, demands }: Instance): number {
  let pieces = 0;
  let best = 0;
  sizes.forEach((size, item) => {
    pieces += demands[item];
    best = Math.max(best, Math.ceil(pieces / Math.floor(capacity / size)));
  });
  return best;
}

/** The best bound that needs no linear program. */
export function quickBound(instance: Instance): number {
  return Math.max(martelloTothBound(instance), countingBound(instance));
}
