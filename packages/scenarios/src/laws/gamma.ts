const LOG_TWO_PI = 1.8378770664093453;
// From here up, the asymptotic series below are right to the last digit or two.
const ASYMPTOTIC_FROM = 15;

/** log(x!) less Stirling's formula. Small, so that sums of them do not cancel as log-gammas do. */
function stirlingError(x: number): number {
  let sum = 0;
  for (; x < ASYMPTOTIC_FROM; x++) sum += (x + 0.5) * Math.log1p(1 / x) - 1;
  const s = 1 / (x * x);
  return sum + (1 / 12 - s * (1 / 360 - s * (1 / 1260 - s * (1 / 1680 - s / 1188)))) / x;
}

function deviance(x: number, mean: number): number {
  const ratio = x / mean;
  return x * (ratio < 0.5 ? Math.log(ratio) : Math.log1p((x - mean) / mean)) - (x - mean);
}

/** The derivative of log-gamma. */
export function digamma(x: number): number {
  let sum = 0;
  for (; x < ASYMPTOTIC_FROM; x++) sum -= 1 / x;
  const s = 1 / (x * x);
  return sum + Math.log(x) - 0.5 / x - s * (1 / 12 - s * (1 / 120 - s * (1 / 252 - s / 240)));
}

/** Loader's saddle-point form, which keeps its digits at any mean. */
export function logPoisson(count: number, mean: number): number {
  if (count === 0) return -mean;
  return -stirlingError(count) - deviance(count, mean) - 0.5 * (LOG_TWO_PI + Math.log(count));
}

/** The law whose variance is mean + mean² / size, in the same form. */
export function logNegativeBinomial(count: number, mean: number, size: number): number {
  if (count === 0) return -size * Math.log1p(mean / size);
  const trials = size + count;
  const stretch = trials / (size + mean);
  return (
    stirlingError(trials) -
    stirlingError(size) -
    stirlingError(count) -
    deviance(size, size * stretch) -
    deviance(count, mean * stretch) -
    0.5 * (LOG_TWO_PI + Math.log((count * trials) / size))
  );
}

/** The continued fraction of the incomplete beta function, for x < (a + 1) / (a + b + 2). */
export function betaFraction(a: number, b: number, x: number): number {
  let upper = 1;
  let lower = 1 / (1 - ((a + b) * x) / (a + 1));
  let value = lower;
  for (let step = 2, change = 0; Math.abs(change - 1) > 1e-15 || step % 2 === 1; step++) {
    const m = step >> 1;
    const top = step % 2 === 0 ? m * (b - m) : -(a + m) * (a + b + m);
    const term = (top * x) / ((a + step - 1) * (a + step));
    lower = 1 / (1 + term * lower || Number.MIN_VALUE);
    upper = 1 + term / upper || Number.MIN_VALUE;
    change = lower * upper;
    value *= change;
  }
  return value;
}
