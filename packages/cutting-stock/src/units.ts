/** Lengths as whole numbers of one common unit, each with its kerf added. */
export interface WholeUnits {
  capacity: number;
  /** Exact, or rounded down where the decimals have too many digits: bounds hold for these. */
  sizes: number[];
  /** Null where `sizes` are exact, or else rounded up: whatever fits with these truly fits. */
  roundedUp: number[] | null;
  /** Whether `counts[k]` pieces of each of `items[k]` fit in one bar, by the exact decimals. */
  fits(items: readonly number[], counts: readonly number[]): boolean;
}

/** Sums of a few lengths stay exact in a double. */
const LARGEST_CAPACITY = 10n ** 14n;

/** The shortest decimal that reads back as `value`, which is what a person wrote. */
function decimalOf(value: number): { digits: bigint; exponent: number } {
  const [mantissa, power = "0"] = String(value).split("e");
  const [whole, fraction = ""] = mantissa.split(".");
  return { digits: BigInt(whole + fraction), exponent: Number(power) - fraction.length };
}

function commonDivisor(a: bigint, b: bigint): bigint {
  while (b > 0n) [a, b] = [b, a % b];
  return a;
}

/** Scales decimal lengths to integers, so that 0.1 + 0.2 fits in 0.3. */
export function toWholeUnits(stockLength: number, sizes: readonly number[], kerf = 0): WholeUnits {
  const decimals = [stockLength, kerf, ...sizes].map(decimalOf);
  const finest = decimals.reduce((least, { exponent }) => Math.min(least, exponent), 0);
  const [stock, cut, ...pieces] = decimals.map(
    ({ digits, exponent }) => digits * 10n ** BigInt(exponent - finest),
  );
  // n pieces need n − 1 cuts, which is a kerf for each piece and one more on the bar.
  const lengths = pieces.map((piece) => piece + cut);
  const unit = lengths.reduce(commonDivisor, 0n) || 1n;
  const capacity = (stock + cut) / unit;
  const exact = lengths.map((length) => length / unit);
  const fits: WholeUnits["fits"] = (items, counts) =>
    items.reduce((load, item, k) => load + exact[item] * BigInt(counts[k]), 0n) <= capacity;
  if (capacity <= LARGEST_CAPACITY) {
    return { capacity: Number(capacity), sizes: exact.map(Number), roundedUp: null, fits };
  }
  const scaled = (extra: bigint): number[] =>
    exact.map((size) => Number((size * LARGEST_CAPACITY + extra) / capacity));
  const roundedUp = scaled(capacity - 1n);
  return { capacity: Number(LARGEST_CAPACITY), sizes: scaled(0n), roundedUp, fits };
}
