import type { Option, Stop } from "./options.js";

const least = (values: number[]): number => values.reduce((a, b) => Math.min(a, b));
const most = (values: number[]): number => values.reduce((a, b) => Math.max(a, b));

/**
 * Splits a priced product, terminals × freights of one class, into a part that adds up over the
 * terminals and a remainder |price| × U × V. That is McCormick's underestimate and its error.
 * U and V add up shares that are never negative, so the remainder only grows as a search goes deeper.
 *
 * Adds the first part to each option's cost, less a constant, and the shares to its `excess`.
 */
export function linearise(
  stops: readonly Stop[],
  freightClass: "must" | "may",
  price: number,
): void {
  const left = ({ delivery, pickup }: Option): number =>
    delivery[freightClass] + pickup[freightClass];
  const ranges = stops.map(({ idle, calls }) => {
    const options = [idle, ...calls];
    const counts = options.map(left);
    const fewest = least(counts);
    return { options, fewest, anchor: Math.sign(price > 0 ? fewest : most(counts)) };
  });
  const places = ranges.reduce((sum, { anchor }) => sum + anchor, 0);
  const freights = ranges.reduce((sum, { fewest }) => sum + fewest, 0);
  for (const { options, fewest, anchor } of ranges) {
    for (const option of options) {
      const count = left(option);
      option.cost += price * (places * count + freights * Math.sign(count));
      option.excess = [
        ...option.excess,
        Math.abs(price * (Math.sign(count) - anchor)),
        count - fewest,
      ];
    }
  }
}
