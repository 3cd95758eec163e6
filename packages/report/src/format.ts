import type { Axis } from "@haulwise/figures";

// A fixed locale, so that a report reads the same wherever it was made.
const formatter = (options: Intl.NumberFormatOptions): ((value: number) => string) => {
  const { format } = new Intl.NumberFormat("en-US", options);
  return (value) => format(value).replace("-", "−");
};
const whole = formatter({ maximumFractionDigits: 0 });
const fourDigits = formatter({ maximumSignificantDigits: 4 });
const threeDigits = formatter({ maximumSignificantDigits: 3 });
const everyDigit = formatter({ maximumSignificantDigits: 10 });
const compact = formatter({ notation: "compact", maximumSignificantDigits: 7 });

// Below this, a value is a solver's rounding.
const NOISE = 1e-9;

/** A value, or 0 where it is only a solver's rounding. */
export function withoutNoise(value: number, noise = NOISE): number {
  return Math.abs(value) < noise ? 0 : value;
}

/** A value for a sentence or a cell. With the unit `%`, it is a fraction. */
export function formatNumber(value: number | null, unit?: string): string {
  if (value === null || !Number.isFinite(value)) return "–";
  const clean = withoutNoise(value);
  if (unit === "%") return `${threeDigits(100 * clean)}%`;
  return Math.abs(clean) >= 1000 ? whole(clean) : fourDigits(clean);
}

/** A value that someone will measure out, so it is not rounded. */
export const formatExact = everyDigit;

/** A value followed by its unit. */
export function formatQuantity(value: number | null, unit?: string): string {
  return formatNumber(value, unit) + (unit && unit !== "%" ? ` ${unit}` : "");
}

/** A mean with its interval, if it has one. */
export function formatEstimate(mean: number, halfWidth: number, unit?: string): string {
  if (halfWidth === 0) return formatQuantity(mean, unit);
  // Too few paths give an infinite interval, which JSON stores as null.
  if (!Number.isFinite(halfWidth))
    return `${formatQuantity(mean, unit)} (too few paths for an interval)`;
  return `${formatNumber(mean, unit)} ± ${formatQuantity(halfWidth, unit)}`;
}

/** A tick of an axis that reaches `size`: short, with enough digits to tell it from the next. */
export function formatTick(value: number, size: number, unit?: string): string {
  const clean = withoutNoise(value, NOISE * size);
  if (unit === "%") return `${everyDigit(100 * clean)}%`;
  return size >= 1e5 ? compact(clean) : everyDigit(clean);
}

/** `Stock (containers)`. */
export function axisTitle({ label, unit }: Axis): string {
  return unit && unit !== "%" ? `${label} (${unit})` : label;
}

/** A name from code, in words: `timeLimit` is `time limit`. */
export function nameInWords(name: string): string {
  return name
    .replace(/(?<=[a-z])[A-Z](?=[a-z])/g, (capital) => ` ${capital.toLowerCase()}`)
    .replace(/(?<=[a-z])[._](?=[a-z])/g, " ");
}

/** The same, to head a column or an axis. */
export function headingOf(name: string): string {
  return nameInWords(name).replace(/^[a-z]/, (first) => first.toUpperCase());
}
