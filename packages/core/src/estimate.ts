/** A mean with the half-width of its 95% confidence interval. */
export interface Estimate {
  mean: number;
  /** 0 where the mean is exact; infinite for a single sample. */
  halfWidth: number;
}

const NORMAL_975 = 1.959963984540054;
// The series below is accurate to four digits only from five degrees of freedom up.
const STUDENT_975 = [Infinity, 12.7062, 4.3027, 3.1824, 2.7764];

/** The 97.5% point of Student's t, by the Cornish–Fisher series. */
function studentQuantile(freedom: number): number {
  if (freedom < STUDENT_975.length) return STUDENT_975[freedom];
  const z = NORMAL_975;
  const terms = [
    z,
    (z ** 3 + z) / 4,
    (5 * z ** 5 + 16 * z ** 3 + 3 * z) / 96,
    (3 * z ** 7 + 19 * z ** 5 + 17 * z ** 3 - 15 * z) / 384,
    (79 * z ** 9 + 776 * z ** 7 + 1482 * z ** 5 - 1920 * z ** 3 - 945 * z) / 92160,
  ];
  return terms.reduce((sum, term, power) => sum + term / freedom ** power, 0);
}

/** The mean of one or more independent samples, with its Student interval. */
export function estimateMean(samples: ArrayLike<number>): Estimate {
  const count = samples.length;
  if (count === 0) throw new RangeError("A mean needs at least one sample.");
  let mean = 0;
  let squares = 0;
  for (let i = 0; i < count; i++) {
    const step = samples[i] - mean;
    mean += step / (i + 1);
    squares += step * (samples[i] - mean);
  }
  if (count === 1) return { mean, halfWidth: Infinity };
  return { mean, halfWidth: studentQuantile(count - 1) * Math.sqrt(squares / (count - 1) / count) };
}
